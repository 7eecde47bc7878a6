"""Rodriguez-Molins 2014: 500 generations, judged by hypervolume and by the delays absorbed."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
import typer

from benchmarks.cases import ROBUST_FRONT
from benchmarks.papers.running import Calls, Decodes, Instances, Runs, as_run, run_method, show
from quayline.analysis.stress import OVERRUNS, StressOptions, stress
from quayline.planning.measures import measure
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline_worker import generators
from quayline_worker.compare.comparison import Comparison
from quayline_worker.compare.indicators import Yardstick
from quayline_worker.exact.search import Search
from quayline_worker.solve import solve
from quayline_worker.task import PUBLISHED_LENGTH, Limit, Monitor, Task

METHODS = ("nsga2", "spea2", "moga-sa")


def ranking(instances: Instances = 5, runs: Runs = 1, calls: Calls = 50) -> None:
    """Tables 2 and 3: the three methods' hypervolumes. The tests need several runs."""
    volumes = []
    for number in range(instances):
        problem = generators.congested(calls, number)
        done = [
            as_run(m, problem, ROBUST_FRONT, seed, run_method(m, problem, ROBUST_FRONT, seed))
            for m in METHODS
            for seed in range(runs)
        ]
        comparison = Comparison("", ROBUST_FRONT, done)
        volumes.append([np.mean(comparison.scores[method]) for method in METHODS])
        if runs > 1:
            show(f"Table 3: problem {number}", *comparison.tests_table())
    labelled = [*enumerate(volumes), ("Mean", np.mean(volumes, axis=0))]
    rows = [[label, *(f"{volume:.3f}" for volume in each)] for label, each in labelled]
    show("Table 2: hypervolume", ["Problem", *METHODS], rows)


def incidents(instances: Instances = 1, calls: Calls = 100, decodes: Decodes = 50_000) -> None:
    """Tables 4 and 5. Equal decodes stand in for the 30 s of Table 5."""
    shares: dict[str, list[list[float]]] = {}
    for number in range(instances):
        problem, chosen = generators.congested(calls, number), {}
        plans = _by_objective(problem, "moga-sa", PUBLISHED_LENGTH)
        for name, front in plans.items():
            ends = {"least": front[0], "median": front[len(front) // 2], "most": front[-1]}
            chosen |= {f"{end} {name}": plan for end, plan in ends.items()}
        for method in ("nsga2", "moga-sa"):
            front = _by_objective(problem, method, Limit(iterations=decodes))["robustness"]
            chosen[f"most robustness, {method} after {decodes:,} decodes"] = front[-1]
        for label, plan in chosen.items():
            absorbed = stress(problem, plan, StressOptions(runs=2000)).absorbed
            shares.setdefault(label, []).append([100 * each.share for each in absorbed])
    rows = [[label, *(f"{s:.1f}" for s in np.mean(each, axis=0))] for label, each in shares.items()]
    show("Tables 4 and 5: per cent of overruns absorbed", ["Plan", *map(str, OVERRUNS)], rows)


def _by_objective(problem: Problem, method: str, limit: Limit) -> dict[str, Sequence[Plan]]:
    """The front in rising order of each objective."""
    plans = run_method(method, problem, ROBUST_FRONT, limit=limit).plans
    values = [measure(problem, plan) for plan in plans]
    return {
        name: [plans[index] for index in np.argsort([each[name] for each in values], kind="stable")]
        for name in ROBUST_FRONT
    }


def against_exact(
    iterations: Annotated[int, typer.Option(min=1, help="For the exact method.")] = 50_000,
) -> None:
    """Figure 9. The exact model starts from first come, first served, not from the engine."""
    objectives, rows = ("port_time", "robustness"), []
    for size in (10, 20, 40):
        problem = generators.congested(size)
        first = solve(problem, objectives, Limit(iterations=1), method="fcfs").plans
        task = Task(problem, objectives, Monitor(Limit(iterations=iterations)), start_from=first)
        outcomes = (Search(task).run(), run_method("moga-sa", problem, objectives))
        fronts = [as_run("", problem, objectives, 0, outcome).points for outcome in outcomes]
        volume = Yardstick(fronts).hypervolume
        rows.append([size, *(f"{volume(front):.3f} ({len(front)})" for front in fronts)])
    show("Figure 9: hypervolume (plans)", ["Calls", "exact", "moga-sa"], rows)
