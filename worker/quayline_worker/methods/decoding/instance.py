"""A problem made ready for the decoders, and the range of each call's genes."""

import math

import numpy as np

from quayline.planning.errors import NoPlanError
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline_worker.engine.core import layout
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import Port, Row, rows
from quayline_worker.engine.core.plans import PlanWriter
from quayline_worker.engine.core.prices import TARIFF, kinds_of, tariff_for
from quayline_worker.engine.core.timing import steps_for
from quayline_worker.jit import kernel
from quayline_worker.methods.archive import Ints
from quayline_worker.methods.decoding import plan


class Instance:
    def __init__(self, problem: Problem, objectives: tuple[str, ...]) -> None:
        self.port = port = build_port(problem)
        self._writer = PlanWriter(problem, port)
        self.size = len(problem.calls)
        self.earliest: Ints = port.calls["earliest"]
        self.places = [port.places[call["first_place"] : call["end_place"]] for call in port.calls]
        for call, places in zip(problem.calls, self.places, strict=True):
            if not len(places):
                raise NoPlanError(f"{call.label} has nowhere to lie")
        longest_rails = [port.lanes["cranes"][places["lane"]].max() for places in self.places]
        self.fewest_cranes: Ints = port.calls["min_cranes"]
        self.most_cranes: Ints = np.minimum(port.calls["max_cranes"], longest_rails)
        self.plan = _empty_plan(problem, port, objectives)
        self._steps = _steps_by_cranes(port)

    def handling(self, cranes: Ints) -> Ints:
        """Steps of work at each call's first place. The last axis runs over the calls."""
        return self._steps[np.arange(self.size), cranes]

    def handling_range(self) -> tuple[Ints, Ints]:
        counts = np.arange(self.most_cranes.max() + 1)[:, None]
        handling = self.handling(counts.clip(self.fewest_cranes, self.most_cranes))
        return handling.min(axis=0), handling.max(axis=0)

    def position_range(self) -> tuple[Ints, Ints]:
        lowest = np.array([places["min_position"].min() for places in self.places])
        return lowest, np.array([places["max_position"].max() for places in self.places])

    def full_buffers(self) -> Ints:
        return np.array([math.ceil(places["full_buffer"].max()) for places in self.places])

    def write_plan(self) -> Plan:
        """The plan that was decoded last."""
        return self._writer.write(self.plan.stays)


@kernel
def _steps_by_cranes(port: Port) -> Ints:
    steps = np.empty(port.speeds.shape, np.int64)
    for number, call in enumerate(port.calls):
        for cranes, speed in enumerate(port.speeds[number]):
            steps[number, cranes] = steps_for(port.places[call.first_place].work, speed)
    return steps


def _empty_plan(problem: Problem, port: Port, objectives: tuple[str, ...]) -> plan.PartialPlan:
    size, arrivals = len(problem.calls), _arrivals(problem, port)
    quay_lengths = np.array([quay.length_m for quay in problem.terminal.quays], np.int64)
    return plan.PartialPlan(
        port=port,
        lane_lengths=quay_lengths[port.lanes["quay"]],
        kinds=kinds_of(objectives),
        tariffs=np.array([tariff_for(problem, name) for name in objectives], TARIFF),
        arrivals=arrivals,
        state=_state(port),
        requests=np.zeros(size, plan.REQUEST),
        stays=layout.unplaced_stays(size + 1),
        jobs=np.zeros(size, plan.JOB),
        order=arrivals.copy(),
        timeline=np.zeros(size, np.int64),
        concurrent=np.zeros(size, np.int64),
        waiting=np.zeros(size, np.int64),
        working=np.zeros(size, np.int64),
    )


def _arrivals(problem: Problem, port: Port) -> Ints:
    def turn(number: int) -> tuple[int, ...]:
        call = problem.calls[number]
        if port.calls[number]["time_is_fixed"]:
            # Up the quay, so that they can take their cranes up the rail.
            return 0, call.pinned.position_m is None, call.pinned.position_m or 0
        return 1, problem.minute(call.eta), -(call.moves or 0)

    return np.array(sorted(range(len(problem.calls)), key=turn), np.int64)


def _state(port: Port) -> Row:
    mode = port.rules["crane_mode"]
    # Counting cranes is enough only while any crane can stand in for any other.
    cranes_are_alike = not len(port.outages) and not port.lanes["has_short_reach"].any()
    can_pool = cranes_are_alike and mode != layout.DEDICATED
    steady_rule = plan.POOL if can_pool else plan.BLOCKS
    fields = {
        "steady_rule": steady_rule,
        "crane_rule": steady_rule,
        "cranes_can_vary": can_pool and mode == layout.FLEXIBLE,
        "fixed_calls": port.calls["time_is_fixed"].sum(),
    }
    return rows(plan.STATE, [fields])[0]
