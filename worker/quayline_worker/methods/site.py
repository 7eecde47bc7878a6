"""A problem made ready for the decoders, and the range of each call's genes."""

import numpy as np

from quayline.planning.errors import NoPlanError
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline_worker.engine.core import layout
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import Port, Row, rows
from quayline_worker.engine.core.plans import PlanWriter
from quayline_worker.engine.core.prices import TARIFF, kinds_of, tariff_for
from quayline_worker.engine.core.timing import WORK_TOLERANCE
from quayline_worker.methods import board
from quayline_worker.methods.archive import Ints


class Site:
    def __init__(self, problem: Problem, objectives: tuple[str, ...]) -> None:
        self.problem = problem
        self.port = port = build_port(problem)
        self._writer = PlanWriter(problem, port)
        self.size = len(problem.calls)
        self.hulls: Ints = port.calls["hull"]
        self.earliest: Ints = port.calls["earliest"]
        self.places = [port.places[call["first_place"] : call["end_place"]] for call in port.calls]
        for call, places in zip(problem.calls, self.places, strict=True):
            if not len(places):
                raise NoPlanError(f"{call.label} has nowhere to lie")
        longest_rails = [port.lanes["cranes"][places["lane"]].max() for places in self.places]
        self.fewest_cranes: Ints = port.calls["min_cranes"]
        self.most_cranes: Ints = np.minimum(port.calls["max_cranes"], longest_rails)
        self.board = _empty_board(problem, port, objectives)

    def handling(self, cranes: Ints) -> Ints:
        """Steps of work at each call's first place. The last axis runs over the calls."""
        work = self.port.places["work"][self.port.calls["first_place"]]
        speeds = self.port.speeds[np.arange(self.size), cranes]
        return np.asarray(np.ceil((work - WORK_TOLERANCE) / speeds), np.int64)

    def handling_range(self) -> tuple[Ints, Ints]:
        counts = np.arange(self.most_cranes.max() + 1)[:, None]
        handling = self.handling(counts.clip(self.fewest_cranes, self.most_cranes))
        return handling.min(axis=0), handling.max(axis=0)

    def plan(self) -> Plan:
        """The plan that is on the board."""
        return self._writer.write(self.board.stays)


def _empty_board(problem: Problem, port: Port, objectives: tuple[str, ...]) -> board.Board:
    size, arrivals = len(problem.calls), _arrivals(problem, port)
    quay_lengths = np.array([quay.length_m for quay in problem.terminal.quays], np.int64)
    return board.Board(
        port=port,
        lane_lengths=quay_lengths[port.lanes["quay"]],
        kinds=kinds_of(objectives),
        tariffs=np.array([tariff_for(problem, name) for name in objectives], TARIFF),
        arrivals=arrivals,
        state=_state(port),
        wishes=np.zeros(size, board.WISH),
        stays=layout.unplaced_stays(size + 1),
        gangs=np.zeros(size, board.GANG),
        order=arrivals.copy(),
        timeline=np.zeros(size, np.int64),
        rivals=np.zeros(size, np.int64),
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
    steady_rule = board.POOL if can_pool else board.BLOCKS
    fields = {
        "steady_rule": steady_rule,
        "crane_rule": steady_rule,
        "cranes_can_shift": can_pool and mode == layout.FLEXIBLE,
        "fixed_calls": port.calls["time_is_fixed"].sum(),
    }
    return rows(board.STATE, [fields])[0]
