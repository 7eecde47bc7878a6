"""One timed run of a case, and the file in which runs are kept."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from benchmarks.cases import Case, read_problem
from quayline.planning.check import check_plan
from quayline.planning.errors import NoPlanError
from quayline.planning.measures import measure
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline_worker.solve import solve
from quayline_worker.task import Limit, Progress

Point = dict[str, float]


@dataclass(frozen=True)
class Settings:
    limit: Limit
    threads: int
    method: str = "engine"


class Run(BaseModel):
    name: str
    objectives: tuple[str, ...]
    seed: int
    settings: Settings
    # The chosen objectives of each plan; none if the run found no plan.
    points: list[Point] = []
    seconds: float = 0
    iterations: int = 0


def checked_point(problem: Problem, plan: Plan, objectives: tuple[str, ...]) -> Point:
    """A plan's figures, taking nothing on the solver's word."""
    if violations := check_plan(problem, plan):
        raise AssertionError(f"{problem.terminal.name}: {violations[0].message}")
    values = measure(problem, plan)
    return {name: values[name] for name in objectives}


def run_case(case: Case, seed: int, settings: Settings, *, stop_at_optimum: bool = False) -> Run:
    problem = read_problem(case.path)
    run = Run(name=case.name, objectives=case.objectives, seed=seed, settings=settings)
    watch = _OptimumWatch(case) if stop_at_optimum else None
    try:
        front = solve(
            problem,
            case.objectives,
            settings.limit,
            seed,
            settings.method,
            threads=settings.threads,
            on_progress=watch.look if watch else None,
            should_stop=watch.is_reached if watch else None,
        )
    except NoPlanError:
        return run
    run.points = [checked_point(problem, plan, case.objectives) for plan in front.plans]
    if front.search:
        run.seconds, run.iterations = front.search.seconds, front.search.iterations
    return run


class _OptimumWatch:
    """Notices when a run on one objective has reached its proved optimum."""

    def __init__(self, case: Case) -> None:
        is_single = len(case.objectives) == 1
        self._optima = [known for known in case.references if known.proved and is_single]
        self._reached = False

    def look(self, progress: Progress) -> None:
        self._reached |= any(
            optimum.gap(point[optimum.objective]) <= 0
            for optimum in self._optima
            for point in progress.points
        )

    def is_reached(self) -> bool:
        return self._reached


def append_run(path: Path, run: Run) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.write(run.model_dump_json() + "\n")


def read_runs(path: Path) -> list[Run]:
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return [Run.model_validate_json(line) for line in lines]
