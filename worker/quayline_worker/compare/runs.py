"""Running each method on a problem with each seed, and what is kept of a run."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.objectives import minimised
from quayline.planning.problem import Problem
from quayline_worker.methods import has_published_length
from quayline_worker.solve import solve
from quayline_worker.task import PUBLISHED_LENGTH, Limit, Progress

# A row a plan and a column an objective, signed so that less is better.
Points = NDArray[np.float64]


@dataclass(frozen=True)
class Budget:
    """With `published`, the limit is only for the methods that have no published length."""

    limit: Limit
    published: bool = False

    def limit_for(self, method: str) -> Limit:
        return PUBLISHED_LENGTH if self.published and has_published_length(method) else self.limit

    @property
    def unit(self) -> str:
        return "seconds" if self.limit.seconds else "iterations"

    def __str__(self) -> str:
        usual = f"{getattr(self.limit, self.unit):,.10g} {self.unit}"
        return f"its published length, or else {usual}" if self.published else usual


@dataclass(frozen=True)
class Run:
    method: str
    seed: int
    points: Points
    # The front at each report of progress, with how much of the budget was used by then.
    history: list[tuple[float, Points]] = field(default_factory=list)
    # Why there are no points: the method refused the problem, or found no plan.
    failure: str | None = None
    iterations: int = 0
    seconds: float = 0


def run_once(
    problem: Problem, objectives: tuple[str, ...], budget: Budget, method: str, seed: int
) -> Run:
    """One run on one thread, since the papers' methods use no more."""
    history, limit = [], budget.limit_for(method)

    def as_points(plans: Iterable[Mapping[str, float]]) -> Points:
        rows = [minimised(values, objectives) for values in plans]
        return np.array(rows, dtype=float).reshape(-1, len(objectives))

    def record(progress: Progress) -> None:
        if progress.points:
            history.append((getattr(progress, budget.unit), as_points(progress.points)))

    try:
        front = solve(problem, objectives, limit, seed, method, threads=1, on_progress=record)
    except (InputError, NoPlanError) as error:
        return Run(method, seed, as_points([]), failure=str(error))
    points = as_points(plan.objectives for plan in front.plans)
    assert front.search is not None, "solve says how it searched"
    history.append((getattr(front.search, budget.unit), points))
    return Run(method, seed, points, history, None, front.search.iterations, front.search.seconds)


def run_all(
    problem: Problem,
    objectives: tuple[str, ...],
    budget: Budget,
    methods: Sequence[str],
    seeds: int,
) -> Iterator[Run]:
    """The methods take turns, so that a busy spell on the machine slows them all alike."""
    for seed in range(seeds):
        for method in methods:
            yield run_once(problem, objectives, budget, method, seed)
