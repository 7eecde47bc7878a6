"""The engine, set up for one problem."""

from functools import cached_property

from numpy.random import default_rng

from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline_worker.engine.aims import Aim, Goals
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import Rows, unplaced_stays
from quayline_worker.engine.core.plans import PlanWriter
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.faults import faults, no_plan
from quayline_worker.engine.first_come import first_come_first_served
from quayline_worker.engine.search import search
from quayline_worker.engine.sketching import Sketch
from quayline_worker.engine.warm_start import from_plan
from quayline_worker.task import Limit, Monitor, Outcome, Task


class Engine:
    def __init__(self, prepared: Prepared) -> None:
        self._prepared, self._problem = prepared, prepared.problem
        self._port = build_port(prepared.problem)

    @cached_property
    def _first_come(self) -> Rows:
        return first_come_first_served(self._problem, self._port)

    def baseline(self) -> list[Plan]:
        """The first-come-first-served plan, or none where that order gives no valid plan."""
        if faults(self._problem, self._port, self._first_come):
            return []
        return [PlanWriter(self._problem, self._port).write(self._first_come)]

    def serve_in_order(self) -> Outcome:
        if found := faults(self._problem, self._port, self._first_come):
            raise no_plan("First come, first served gives no valid plan:", found)
        return Outcome(self.baseline())

    def search(self, task: Task) -> Outcome:
        given = [from_plan(self._prepared, self._port, plan) for plan in task.start_from]
        return search(task, self._port, [self._first_come, *given])


def load_kernels() -> None:
    """Run every kernel once, on the smallest problem there is."""
    now = "2000-01-01T00:00Z"
    problem = Problem.model_validate(
        {
            "start": now,
            "terminal": {"name": "-", "time_zone": "UTC", "quays": [{"id": "-", "length_m": 1}]},
            "calls": [{"id": "-", "vessel": "-", "eta": now, "length_m": 1, "handling_min": 1}],
        }
    )
    task = Task(problem, ("port_time",), Monitor(Limit(iterations=2)), threads=2)
    Engine(Prepared(problem)).search(task)
    annealer = Annealer(Goals(problem, build_port(problem), task.objectives), 1, default_rng(0))
    annealer.aim(Aim(1 / annealer.goals.units))
    annealer.start_from(unplaced_stays(1))
    Sketch(annealer).iterate(Episode(1, 0, 1), 0, 1)
