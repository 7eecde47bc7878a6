"""Where a call may lie, taken alone."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quayline.planning.call import Call
from quayline.planning.problem import EPSILON
from quayline.planning.terminal import Berth, Quay
from quayline_worker.exact.port import AxisQuay, Port

Positions = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Place:
    """One berth of a discrete quay, or the whole of a continuous one."""

    quay: AxisQuay
    berth: Berth | None
    # Where on the axis the hull's low end may lie, in rising order.
    positions: Positions
    # The metres that the call takes below and above that end.
    below: int
    above: int


def places_for(port: Port, call: Call) -> list[Place]:
    cranes_needed = 0 if call.moves == 0 else port.problem.crane_range(call)[0]
    return [
        place
        for quay in port.problem.quays_for(call)
        if len(quay.cranes) >= cranes_needed
        for place in (_berths if quay.is_discrete else _stretch)(port, call, port.quays[quay.id])
        if len(place.positions)
    ]


def _berths(_: Port, call: Call, at: AxisQuay) -> Iterator[Place]:
    for berth in at.quay.berths:
        length = berth.to_m - berth.from_m
        is_listed = not call.handling_min_by_berth or berth.id in call.handling_min_by_berth
        if is_listed and call.hull_m <= length and call.pinned.position_m in (None, berth.from_m):
            positions = _deep_enough(call, at.quay, np.array([berth.from_m]))
            yield Place(at, berth, at.zero + positions, 0, length)


def _stretch(port: Port, call: Call, at: AxisQuay) -> Iterator[Place]:
    if call.handling_min_by_berth:
        return
    margin, last = port.problem.margin_m(call), at.quay.length_m - call.hull_m
    if (pinned := call.pinned.position_m) is not None:
        positions = np.arange(pinned, min(pinned, last) + 1)
    else:
        grid = port.rules.position_step_m
        positions = np.arange(-(-margin // grid) * grid, last - margin + 1, grid)
    positions = _deep_enough(call, at.quay, positions)
    yield Place(at, None, at.zero + positions, margin, call.hull_m + margin)


def _deep_enough(call: Call, quay: Quay, positions: Positions) -> Positions:
    if call.status == "alongside":
        return positions
    for berth in quay.berths:
        if berth.depth_m is not None and call.deepest_draft_m > berth.depth_m + EPSILON:
            is_clear = (positions + call.hull_m <= berth.from_m) | (positions >= berth.to_m)
            positions = positions[is_clear]
    return positions
