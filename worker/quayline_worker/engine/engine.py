"""The engine, set up for one problem."""

from functools import cached_property

from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import Rows
from quayline_worker.engine.core.plans import PlanWriter
from quayline_worker.engine.faults import faults, no_plan
from quayline_worker.engine.first_come import first_come_first_served
from quayline_worker.engine.search import search
from quayline_worker.engine.warm_start import from_plan
from quayline_worker.task import Outcome, Task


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
