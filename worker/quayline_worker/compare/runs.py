"""Running each method on a problem with each seed, and what is kept of a run."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.objectives import minimised
from quayline.planning.problem import Problem
from quayline_worker.solve import solve
from quayline_worker.task import Limit, Progress

# A row a plan and a column an objective, signed so that less is better.
Points = NDArray[np.float64]


@dataclass(frozen=True)
class Run:
    method: str
    seed: int
    points: Points
    # The front at each report of progress, with the seconds that had passed.
    history: list[tuple[float, Points]] = field(default_factory=list)
    # Why there are no points: the method refused the problem, or found no plan.
    failure: str | None = None


def run_once(
    problem: Problem, objectives: tuple[str, ...], limit: Limit, method: str, seed: int
) -> Run:
    """One run on one thread, since the papers' methods use no more."""
    history = []

    def as_points(plans: Iterable[Mapping[str, float]]) -> Points:
        rows = [minimised(values, objectives) for values in plans]
        return np.array(rows, dtype=float).reshape(-1, len(objectives))

    def record(progress: Progress) -> None:
        if progress.points:
            history.append((progress.seconds, as_points(progress.points)))

    try:
        front = solve(problem, objectives, limit, seed, method, threads=1, on_progress=record)
    except (InputError, NoPlanError) as error:
        return Run(method, seed, as_points([]), failure=str(error))
    points = as_points(plan.objectives for plan in front.plans)
    if front.search:
        history.append((front.search.seconds, points))
    return Run(method, seed, points, history)


def run_all(
    problem: Problem, objectives: tuple[str, ...], limit: Limit, methods: Sequence[str], seeds: int
) -> Iterator[Run]:
    """The methods take turns, so that a busy spell on the machine slows them all alike."""
    for seed in range(seeds):
        for method in methods:
            yield run_once(problem, objectives, limit, method, seed)
