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
    # Others may make way by working faster, or spare it a crane by working more slowly.
    tied = prepared.calendar.limits_gangs
    loose = [
        stay
        for stay in stays
        if _is_fixed(stay) and (tied or stay.quay is wish.quay) and stay.start < wish.end
    ]
    others = [stay for stay in stays if stay not in loose]
    group = [*loose, wish]
    leave_by = {stay.id: _must_leave_by(stay, group) for stay in group}
    in_turn = sorted(group, key=lambda stay: (stay.start, leave_by[stay.id]))
    # Failing that, a ship whose place nobody needs waits for its cranes.
    patient_last = sorted(in_turn, key=lambda s: s.visit.may_idle and leave_by[s.id] == math.inf)
    for order in (in_turn, patient_last)[: 1 + (patient_last != in_turn)]:
        tries = islice(_arrangements(prepared, order, others), _MOST_TRIES)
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
    leave_by = _must_leave_by(stay, group)
    counts = crane_counts(prepared, stay.visit, stay.place)
    steady = (steady_stay(prepared, stay.visit, stay.place, stay.start, count) for count in counts)
    in_time = sorted(
        (way for way in steady if way.end <= leave_by), key=lambda way: way.most_cranes
    )
    has_fitted = False
    for way in in_time:
        if found := fit_as_it_is(prepared, way, placed, stay):
            has_fitted = True
            yield from _arrangements(prepared, rest, replaced(placed, found))
    # It may yet wait for its cranes, or take them as they come free.
    found = None if has_fitted or not in_time else fit_nearby(prepared, stay, placed, LAST_RESORT)
    if found and found[0].end <= leave_by:
        yield from _arrangements(prepared, rest, replaced(placed, found))
    yield None
