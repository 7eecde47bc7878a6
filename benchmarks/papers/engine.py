"""The engine against each paper's methods in equal time. This one needs an idle machine."""

from concurrent.futures import ProcessPoolExecutor
from statistics import fmean

from benchmarks.cases import ROBUST_FRONT
from benchmarks.command import note
from benchmarks.papers.running import Runs, example_problem, gap, show
from quayline_worker.compare.comparison import Comparison
from quayline_worker.compare.runs import Budget, Run, run_once
from quayline_worker.task import Limit

CONTESTS = {
    "shanghai-18": (("cranes", "port_time"), ("aemohco", "mohco")),
    "congested-10": (ROBUST_FRONT, ("moga-sa", "spea2", "nsga2")),
    "shifting-15": (("cost",), ("mpso", "pso")),
    "tidal-40": (("port_time",), ("hsa", "hpso", "ga")),
    "service-30": (("dissatisfaction", "cost"), ("imocs", "mocs")),
}


def equal_time(runs: Runs = 2) -> None:
    """Each method runs for its published length, or else 1 s, and then the engine for as long."""
    rows = []
    with ProcessPoolExecutor(2) as pool:
        pairs = {
            (name, method): [pool.submit(_pair, name, method, seed) for seed in range(runs)]
            for name, (_, methods) in CONTESTS.items()
            for method in methods
        }
        for (name, method), futures in pairs.items():
            done = [run for future in futures for run in future.result()]
            comparison = Comparison(name, CONTESTS[name][0], done)
            theirs, ours = (fmean(comparison.scores[each]) for each in (method, "engine"))
            seconds = fmean(run.seconds for run in comparison.solved[method])
            values = (f"{value:,.{3 if value < 10 else 1}f}" for value in (theirs, ours))
            label = comparison.indicators[0].label
            rows.append([name, f"`{method}`", f"{seconds:.2f}", label, *values, gap(ours, theirs)])
    header = ["Problem", "Method", "Seconds", "Measure", "Its value", "Engine's", "Difference"]
    show("Equal time, on one thread", header, rows)


def _pair(name: str, method: str, seed: int) -> tuple[Run, Run]:
    note(f"{name}: {method}, seed {seed}")
    problem, objectives = example_problem(name), CONTESTS[name][0]
    theirs = run_once(problem, objectives, Budget(Limit(1), published=True), method, seed)
    return theirs, run_once(problem, objectives, Budget(Limit(theirs.seconds)), "engine", seed)
