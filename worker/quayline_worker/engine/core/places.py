"""Where each call may lie, and the lanes into which the quays divide."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple

from quayline.planning.call import Call
from quayline.planning.problem import EPSILON, Problem
from quayline.planning.terminal import Berth, Quay
from quayline_worker.engine.core.layout import NOWHERE


class Lane(NamedTuple):
    quay: int
    low: int
    high: int


def split_into_lanes(problem: Problem) -> list[Lane]:
    lanes = []
    for number, quay in enumerate(problem.terminal.quays):
        berths = sorted((berth.from_m, berth.to_m) for berth in quay.berths)
        berths_are_apart = all(lower[1] <= upper[0] for lower, upper in pairwise(berths))
        if quay.is_discrete and not quay.cranes and berths_are_apart:
            lanes += [Lane(number, low, high) for low, high in berths]
        else:
            lanes.append(Lane(number, 0, quay.length_m))
    return lanes


def places_for(problem: Problem, call: Call, lanes: list[Lane]) -> list[dict[str, Any]]:
    """The call's rows of `Port.places`, lane by lane."""
    allowed = {quay.id for quay in problem.quays_for(call)}
    cranes_needed = 0 if call.moves == 0 else problem.crane_range(call)[0]
    places = []
    for number, lane in enumerate(lanes):
        quay = problem.terminal.quays[lane.quay]
        large_enough = sum(crane.can_work(call.length_m) for crane in quay.cranes)
        if quay.id in allowed and cranes_needed <= large_enough:
            found = _berths if quay.is_discrete else _stretches
            places += [
                {"lane": number, "quay": lane.quay} | place
                for place in found(problem, call, quay, lane)
            ]
    return places


def _berths(problem: Problem, call: Call, quay: Quay, lane: Lane) -> Iterator[dict[str, Any]]:
    shoals = _shoals(call, quay)
    for number, berth in enumerate(quay.berths):
        low, high = berth.from_m, berth.from_m + call.hull_m
        if (
            lane.low <= low < lane.high
            and high <= berth.to_m
            and call.pinned.position_m in (None, low)
            and (call.handling_min_by_berth is None or berth.id in call.handling_min_by_berth)
            and not any(shoal.from_m < high and low < shoal.to_m for shoal in shoals)
        ):
            span = {"min_position": low, "max_position": low, "above": berth.to_m - low}
            yield {"berth": number} | span | _work(problem, call, berth.id)


def _stretches(problem: Problem, call: Call, quay: Quay, lane: Lane) -> Iterator[dict[str, Any]]:
    if call.handling_min_by_berth:
        return
    margin, pin = problem.margin_m(call), call.pinned.position_m
    if pin is None:
        grid = problem.terminal.rules.position_step_m
        low, highest = margin, lane.high - call.hull_m - margin
    else:
        grid, low, highest = 1, pin, min(pin, lane.high - call.hull_m)
    walls = sorted((shoal.from_m, shoal.to_m) for shoal in _shoals(call, quay))
    for wall_from, wall_to in [*walls, (lane.high, lane.high)]:
        first = -(-low // grid) * grid
        last = min(highest, wall_from - call.hull_m) // grid * grid
        if first <= last:
            span = {"min_position": first, "max_position": last}
            space = {"below": margin, "above": call.hull_m + margin}
            yield {"berth": NOWHERE} | span | space | _work(problem, call, "")
        low = max(low, wall_to)


def _shoals(call: Call, quay: Quay) -> list[Berth]:
    if call.status == "alongside":
        return []
    draft = call.deepest_draft_m
    return [b for b in quay.berths if b.depth_m is not None and draft > b.depth_m + EPSILON]


def _work(problem: Problem, call: Call, berth: str) -> dict[str, float]:
    work: float
    if call.moves is not None:
        work = call.moves
        usual = 60 * work / (problem.crane_rate(call) * fmean(problem.crane_range(call)))
    elif call.handling_min_by_cranes:
        work, usual = 1, fmean(call.handling_min_by_cranes.values())
    else:
        work = usual = call.handling_min or (call.handling_min_by_berth or {})[berth]
    return {"work": work, "full_buffer": call.risk * usual / problem.terminal.rules.time_step_min}
