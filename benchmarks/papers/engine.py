"""The engine against each paper's methods in equal time. This one needs an idle machine."""

from concurrent.futures import ProcessPoolExecutor
from statistics import fmean

from benchmarks.cases import ROBUST_FRONT
from benchmarks.command import note
from benchmarks.papers.running import example_problem, show
from quayline.planning.errors import NoPlanError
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


def equal_time(seeds: int, seconds: float | None) -> None:
    """Each method runs for `seconds`, or else its published length, or else 1 s. The engine then
    runs for as long."""
    budget = Budget(Limit(seconds or 1), published=seconds is None)
    with ProcessPoolExecutor(2) as pool:
        pairs = {
            (name, method): [pool.submit(_pair, name, method, budget, s) for s in range(seeds)]
            for name, (_, methods) in CONTESTS.items()
            for method in methods
        }
        rows = [
            row(name, method, [run for future in futures for run in future.result()])
            for (name, method), futures in pairs.items()
        ]
    header = ["Problem", "Method", "Seconds", "Its value", "Engine's", "Engine's lead"]
    show("Equal time, on one thread", header, rows)


def row(name: str, method: str, runs: list[Run]) -> list[str]:
    comparison = Comparison(name, CONTESTS[name][0], runs)
    if comparison.failures:
        raise NoPlanError(f"{name}: {comparison.failures}")
    theirs, ours = (fmean(comparison.scores[each]) for each in (method, "engine"))
    lead = (ours - theirs if comparison.indicators[0].maximised else theirs - ours) / theirs
    seconds = fmean(run.seconds for run in comparison.solved[method])
    values = (f"{value:,.{3 if value < 10 else 1}f}" for value in (theirs, ours))
    return [name, f"`{method}`", f"{seconds:.2f}", *values, f"{100 * lead:+.1f} %"]


def _pair(name: str, method: str, budget: Budget, seed: int) -> tuple[Run, Run]:
    note(f"{name}: {method}, seed {seed}")
    problem, objectives = example_problem(name), CONTESTS[name][0]
    theirs = run_once(problem, objectives, budget, method, seed)
    as_long = Budget(Limit(theirs.seconds or 1))
    return theirs, run_once(problem, objectives, as_long, "engine", seed)
