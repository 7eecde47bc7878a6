"""What the experiments share. All but the engine's are bounded by work, not by time, so they give
the same figures on any machine."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from benchmarks.cases import read_problem
from benchmarks.command import note
from benchmarks.runs import checked_point
from benchmarks.tables import markdown
from quayline.planning.errors import NoPlanError
from quayline.planning.measures import measure
from quayline.planning.objectives import minimised
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline_worker import methods
from quayline_worker.compare.runs import Run
from quayline_worker.methods.search import Algorithm, Search
from quayline_worker.solve import solve
from quayline_worker.task import PUBLISHED_LENGTH, Limit, Monitor, Outcome, Task

EXAMPLES = Path(__file__).parents[2] / "examples"
# Of the exact method: a few minutes at most.
PROOF_LIMIT = Limit(iterations=300_000)

Objectives = tuple[str, ...]
Instances = Annotated[
    int, typer.Option(min=1, help="Generated problems of each kind, from seed 0.")
]
Runs = Annotated[int, typer.Option(min=1, help="Of each method on each problem, from seed 0.")]
Calls = Annotated[int, typer.Option(min=2, help="In each problem.")]
Decodes = Annotated[int, typer.Option(min=1, help="For each run.")]


def example_problem(name: str) -> Problem:
    return read_problem(EXAMPLES / f"{name}.json")


def run_method(
    method: str,
    problem: Problem,
    objectives: Objectives,
    seed: int = 0,
    limit: Limit = PUBLISHED_LENGTH,
) -> Outcome:
    note(f"{problem.terminal.name}: {method}, seed {seed}")
    return methods.run(method, Task(problem, objectives, Monitor(limit), seed))


def new_search(algorithm: Algorithm, problem: Problem, objectives: Objectives, seed: int) -> Search:
    """For an experiment that steps through the generations itself."""
    return Search(Task(problem, objectives, Monitor(PUBLISHED_LENGTH), seed), algorithm)


def best_plan(method: str, problem: Problem, objective: str, runs: int = 1) -> tuple[float, Plan]:
    """The best of so many runs of the published length, with its value."""
    plans = [run_method(method, problem, (objective,), seed).plans[0] for seed in range(runs)]
    values = [checked_point(problem, plan, (objective,))[objective] for plan in plans]
    return min(values), plans[values.index(min(values))]


def optimum(problem: Problem, objective: str) -> float:
    (plan,) = solve(problem, [objective], PROOF_LIMIT, method="exact", threads=1).plans
    if not plan.proved_optimal:
        raise NoPlanError(f"{problem.terminal.name}: no optimum was proved")
    return measure(problem, plan)[objective]


def as_run(
    method: str, problem: Problem, objectives: Objectives, seed: int, outcome: Outcome
) -> Run:
    prepared = Prepared(problem)
    points = [checked_point(prepared, plan, objectives) for plan in outcome.plans]
    rows = np.array([minimised(point, objectives) for point in points])
    return Run(method, seed, rows, iterations=outcome.iterations)


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"{title}\n\n{markdown(header, rows)}", flush=True)


def gap(value: float, base: float) -> str:
    return f"{100 * (value / base - 1):+.1f} %"
