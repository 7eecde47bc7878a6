"""Holding calls to as much as can be kept: their berthing, the freeze, pins and deadlines.

A demand is kept only once a stay has been found for it beside all those kept before. So the problem
that results is known to have a plan.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import islice
from typing import NamedTuple

from quayline.desk.crane_counts import making_do
from quayline.desk.insertion import LAST_RESORT, fit_as_it_is, fit_nearby
from quayline.planning.call import Call
from quayline.planning.check import violations
from quayline.planning.empty_port import crane_counts, quickest_stay
from quayline.planning.handling import steady_stay
from quayline.planning.prepared import Prepared, visit_of
from quayline.planning.rules.work import work_faults
from quayline.planning.stays import Berthing, replaced

# How many stays are tried in sharing the cranes out anew for one call's sake.
_MOST_TRIES = 150


class Claim(IntEnum):
    """In order of precedence. A call that is `FREE` can always go after the others."""

    ALONGSIDE = 0
    INBOUND = 1
    PINNED = 2
    FROZEN = 3
    DEADLINE = 4
    FREE = 5


class Demand(NamedTuple):
    call: Call
    claim: Claim


class Held(NamedTuple):
    """By call, the demand that was met, if any was. `stays` are for those that are not free."""

    demands: dict[str, Demand]
    stays: list[Berthing]


def hold(
    prepared: Prepared, ladders: Sequence[Sequence[Demand]], before: Mapping[str, Berthing]
) -> Held:
    """Each ladder has one call's demands, the most wanted first. `before` are stays to resemble."""
    held = _hold(prepared, ladders, before, {})
    if lost := _lost_deadlines(ladders, held):
        # A deadline is a rule, and the freeze only a courtesy.
        again = _hold(prepared, ladders, before, dict.fromkeys(lost, Claim.PINNED))
        return again if len(_lost_deadlines(ladders, again)) < len(lost) else held
    return held


def _lost_deadlines(ladders: Sequence[Sequence[Demand]], held: Held) -> list[str]:
    wanted = (ladder[0].call.id for ladder in ladders if ladder[0].call.deadline)
    return [name for name in wanted if name in held.demands and not held.demands[name][0].deadline]


def _hold(
    prepared: Prepared,
    ladders: Sequence[Sequence[Demand]],
    before: Mapping[str, Berthing],
    promoted: Mapping[str, Claim],
) -> Held:
    def turn(index: int, rung: int) -> tuple[int, float, int, int]:
        call, claim = ladders[index][rung]
        claim = promoted.get(call.id, claim) if claim == Claim.DEADLINE else claim
        time = call.pinned.berth_at or call.deadline or call.due or call.eta
        return claim, time.timestamp(), index, rung

    queue = sorted(turn(index, 0) for index in range(len(ladders)))
    demands: dict[str, Demand] = {}
    stays: list[Berthing] = []
    while queue:
        *_, index, rung = heapq.heappop(queue)
        demand, is_last = ladders[index][rung], rung + 1 == len(ladders[index])
        wish = _wish(prepared, demand.call, before.get(demand.call.id))
        if wish and demand.claim == Claim.FREE:
            demands[wish.id] = demand
        elif wish and (found := _fit(prepared, wish, stays)):
            demands[wish.id], stays = demand, found
        elif not is_last:
            heapq.heappush(queue, turn(index, rung + 1))
    return Held(demands, stays)


def _wish(prepared: Prepared, call: Call, before: Berthing | None) -> Berthing | None:
    """The stay that it had, or else its quickest. None if it has none even with the port empty."""
    visit = visit_of(prepared.problem, call)
    quickest = quickest_stay(prepared, visit)
    if quickest is None or any(
        fault.rule in ("water", "deadline", "grid") for fault in violations(prepared, [quickest])
    ):
        return None
    is_there = before and (
        before.quay in visit.quays
        and visit.pinned_at in (None, before.start)
        and call.pinned.position_m in (None, before.position_m)
    )
    wish = replace(before, visit=visit) if before and is_there else quickest
    if call.status != "alongside" or (
        wish is not quickest and not any(work_faults(prepared, wish))
    ):
        return wish
    # No more cranes than it needs to leave on time, as the others alongside want some too.
    leave_by = visit.due or (before.end if before else 0)
    counts = crane_counts(prepared, visit, quickest.place)
    ways = (steady_stay(prepared, visit, quickest.place, 0, count) for count in counts)
    return next((way for way in ways if way.end <= leave_by), quickest)


def _fit(prepared: Prepared, wish: Berthing, stays: list[Berthing]) -> list[Berthing] | None:
    if found := fit_as_it_is(prepared, wish, stays, wish) or fit_nearby(
        prepared, wish, stays, LAST_RESORT
    ):
        return replaced(stays, found)
    if not _is_fixed(wish):
        return None
    # Others may make way by working faster, or spare it a crane by working more slowly. Those
    # that are not held to both a place and a time may also go elsewhere.
    tied = prepared.calendar.limits_gangs
    near = [stay for stay in stays if (tied or stay.quay is wish.quay) and stay.start < wish.end]
    group = [*filter(_is_fixed, near), wish]
    movable = [stay for stay in near if not _is_fixed(stay) and stay.meets(wish)]
    others = [stay for stay in stays if stay not in group and stay not in movable]
    leave_by = {stay.id: _must_leave_by(stay, group) for stay in group}
    in_turn = sorted(group, key=lambda stay: (stay.start, leave_by[stay.id]))
    # Failing that, a ship whose place nobody needs waits for its cranes.
    patient_last = sorted(in_turn, key=lambda s: s.visit.may_idle and leave_by[s.id] == math.inf)
    for order in (in_turn, patient_last)[: 1 + (patient_last != in_turn)]:
        tries = islice(_arrangements(prepared, [*order, *movable], others), _MOST_TRIES)
        if found := next(filter(None, tries), None):
            return found
    return None


def _is_fixed(stay: Berthing) -> bool:
    return stay.visit.is_place_pinned and stay.visit.pinned_at is not None


def _must_leave_by(stay: Berthing, group: Sequence[Berthing]) -> float:
    behind = (each for each in group if each is not stay and each.start >= stay.start)
    return min((each.start for each in behind if each.is_in_way_of(stay)), default=math.inf)


def _arrangements(
    prepared: Prepared, group: Sequence[Berthing], placed: list[Berthing]
) -> Iterator[list[Berthing] | None]:
    """Depth first through the calls' numbers of cranes. Each dead end gives a None."""
    if not group:
        yield placed
        return
    stay, *rest = group
    for found in _ways(prepared, stay, placed, _must_leave_by(stay, [*filter(_is_fixed, rest)])):
        yield from _arrangements(prepared, rest, replaced(placed, found))
    yield None


def _ways(
    prepared: Prepared, stay: Berthing, placed: list[Berthing], leave_by: float
) -> Iterator[list[Berthing]]:
    """Each is the stay, and any others that it renames."""
    if not _is_fixed(stay):
        yield from filter(None, [fit_nearby(prepared, stay, placed, LAST_RESORT)])
        return
    counts = crane_counts(prepared, stay.visit, stay.place)
    steady = (steady_stay(prepared, stay.visit, stay.place, stay.start, count) for count in counts)
    short_of_cranes = []
    for way in sorted((w for w in steady if w.end <= leave_by), key=lambda w: w.most_cranes):
        if found := fit_as_it_is(prepared, way, placed, stay):
            yield found
        else:
            short_of_cranes.append(way)
    # It may yet wait for its cranes, or take them as they come free.
    for way in short_of_cranes:
        in_time = (w for w in making_do(prepared, way, placed, may_wait=True) if w.end <= leave_by)
        fits = (fit_as_it_is(prepared, each, placed, stay) for each in in_time)
        yield from islice(filter(None, fits), 1)
