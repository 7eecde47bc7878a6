"""Why a problem cannot be planned. Every reason is a proof: a plannable problem gets none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from quayline.planning.calendar import NO_LIMIT
from quayline.planning.crane_assignment import cranes_free, turning_points
from quayline.planning.empty_port import (
    earliest_berthing,
    most_side_by_side,
    options,
    places,
    quickest_at,
    quickest_stay,
)
from quayline.planning.handling import steady_stay, unnamed
from quayline.planning.prepared import Prepared, Visit, prepare
from quayline.planning.problem import EPSILON, Problem
from quayline.planning.rules import passage
from quayline.planning.rules import place as place_rules
from quayline.planning.rules.labour import gang_shortages, gangs_in_words
from quayline.planning.rules.work import cranes_in_words
from quayline.planning.stays import Berthing, alongside_together

MAX_REASONS = 50


def why_unplannable(problem: Problem | Prepared) -> list[str]:
    """Sentences that name the calls at fault. An empty list does not promise a plan."""
    prepared = prepare(problem)
    reasons = chain(_each_alone(prepared), _pins_collide(prepared), _pins_lack_gangs(prepared))
    return list(islice(reasons, MAX_REASONS))


def _each_alone(prepared: Prepared) -> Iterator[str]:
    for visit in prepared.visits.values():
        stay = quickest_stay(prepared, visit)
        if visit.pinned_at is not None and visit.pinned_at % prepared.step:
            when = prepared.clock(visit.pinned_at)
            reason: str | None = f"is pinned to {when}, off the {prepared.step}-minute grid"
        elif stay is None:
            reason = _no_place(prepared, visit) or _no_way_in(prepared, visit)
        else:
            reason = (
                _never_enough_gangs(prepared, visit)
                or _no_way_out(prepared, stay)
                or _pinned_in_closure(prepared, visit)
            )
        if reason:
            yield f"{visit.call.label} {reason}."


def _no_place(prepared: Prepared, visit: Visit) -> str | None:
    call = visit.call
    if any(options(prepared, visit)):
        return None
    if not visit.quays:
        return f"is pinned to quay {call.pinned.quay}, which it may not use"
    if found := list(places(prepared, visit)):
        cranes = [crane for quay in visit.quays for crane in quay.cranes]
        if cranes and not any(crane.can_work(call.length_m) for crane in cranes):
            largest = max(crane.max_vessel_m or 0 for crane in cranes)
            return (
                f"is {call.length_m:g} m long, too large for every crane that it could use: "
                f"the largest takes up to {largest:g} m"
            )
        most = max(most_side_by_side(prepared, visit, at) for at in found)
        do_all_fit = all(crane.can_work(call.length_m) for crane in cranes)
        size = "" if do_all_fit else " and are large enough, side by side"
        needs = f"needs {cranes_in_words(visit.fewest_cranes)}"
        return f"{needs}, but no more than {most} can reach it{size}"
    if any(places(prepared, visit, any_depth=True)):
        where = "its pinned place" if visit.is_place_pinned else "every berth that it could use"
        return f"draws {call.deepest_draft_m:g} m, too deep for {where}"
    if visit.is_place_pinned:
        where = " or ".join(quay.id for quay in visit.quays)
        return (
            f"is pinned at {call.pinned.position_m} m, where quay {where} has no berth that it may "
            f"use with room for its {visit.hull_m} m"
        )
    if call.handling_min_by_berth:
        return (
            f"can be worked only at {', '.join(call.handling_min_by_berth)}, and none is a berth "
            f"for its {visit.hull_m} m on a discrete quay that it may use"
        )
    has_margins = visit.margin_m and not all(quay.is_discrete for quay in visit.quays)
    margins = f" with {visit.margin_m} m free at each end" if has_margins else ""
    return f"is too long for every berth that it may use: it needs {visit.hull_m} m{margins}"


def _no_way_in(prepared: Prepared, visit: Visit) -> str:
    draft = visit.call.draft_m
    if visit.pinned_at is None:
        return _no_water(prepared, draft, max(visit.eta, 0), "enter")
    place, counts = next(options(prepared, visit))
    stay = steady_stay(prepared, visit, place, visit.pinned_at, counts[0])
    faults = chain(passage.way_in_faults(prepared, stay), passage.water_faults(prepared, stay))
    return f"is pinned to {prepared.clock(stay.start)}, but {next(faults)}"


def _never_enough_gangs(prepared: Prepared, visit: Visit) -> str | None:
    problem = prepared.problem
    most = max((shift.gangs or NO_LIMIT for shift in problem.terminal.shifts), default=NO_LIMIT)
    if not visit.has_work or visit.fewest_cranes <= most:
        return None
    if any(limit.gangs >= visit.fewest_cranes for limit in problem.gang_limits):
        return None
    needs = cranes_in_words(visit.fewest_cranes)
    return f"needs {needs} at once, but no shift has more than {gangs_in_words(most)}"


def _pins_lack_gangs(prepared: Prepared) -> Iterator[str]:
    """Calls that are pinned in time and may not idle are at work for at least their quickest."""
    forced = []
    for visit in prepared.visits.values() if prepared.calendar.limits_gangs else ():
        stopped_alone = any(
            quay.id in prepared.calendar.quays_stopped_alone for quay in visit.quays
        )
        if visit.pinned_at is None or visit.may_idle or (stopped_alone and visit.quays[1:]):
            continue
        if (stay := quickest_stay(prepared, visit)) and stay.work:
            spell = unnamed(stay.work_start, stay.work_end, visit.fewest_cranes)
            forced.append(replace(stay, work=(spell,)))
    for _, shortage in gang_shortages(prepared, forced):
        yield f"Pinned calls cannot wait for gangs: even at their fewest, {shortage}."


def _no_way_out(prepared: Prepared, quickest: Berthing) -> str | None:
    draft, deadline = quickest.visit.call.leaving_draft_m, quickest.visit.deadline
    if prepared.water.next_transit(draft, quickest.end) is None:
        return _no_water(prepared, draft, quickest.end, "sail")
    if deadline is not None and quickest.end > deadline:
        return (
            f"cannot meet its deadline of {prepared.clock(deadline)}: even with the port to itself "
            f"it leaves at {prepared.clock(quickest.end)}"
        )
    return None


def _no_water(prepared: Prepared, draft_m: float | None, ready: int, verb: str) -> str:
    water = prepared.water
    needed = water.tide_needed_m(draft_m) or 0
    needs = f"needs {needed:.2f} m of tide to {verb} with its {draft_m:g} m draft"
    if water.table is None:
        return f"{needs}, and there is no tide table"
    if needed > water.highest_m + EPSILON:
        return f"{needs}, and no tide is high enough: the highest is {water.highest_m:.2f} m"
    if all(last - first < prepared.transit for first, last in water.afloat(draft_m)):
        return f"{needs}, and no tide stays high enough for the {prepared.transit} min it takes"
    return (
        f"{needs}, and has no chance between {prepared.clock(ready)} and the end of the tide "
        f"table: the table ends too early, at {prepared.clock(water.table[1])}"
    )


def _forced_stays(prepared: Prepared, visit: Visit) -> list[Berthing]:
    """For a call pinned in time, the shortest stay at each place left to it, if those are few."""
    start = visit.pinned_at
    is_listed = visit.is_place_pinned or all(quay.is_discrete for quay in visit.quays)
    if start is None or not is_listed or earliest_berthing(prepared, visit) is None:
        return []
    counts = range(visit.fewest_cranes, visit.most_cranes + 1)
    return [quickest_at(prepared, visit, start, at, counts) for at in places(prepared, visit)]


def _pinned_in_closure(prepared: Prepared, visit: Visit) -> str | None:
    stays = _forced_stays(prepared, visit)
    faults = [next(place_rules.closure_faults(prepared, stay), None) for stay in stays]
    return f"is pinned so that it {faults[0]}" if faults and all(faults) else None


def _pins_collide(prepared: Prepared) -> Iterator[str]:
    choices = (_forced_stays(prepared, visit) for visit in prepared.visits.values())
    earlier: dict[Berthing, list[Berthing]] = {stays[0]: [] for stays in choices if len(stays) == 1}
    for first, second in alongside_together(earlier):
        if collision := place_rules.collision(prepared, first, second):
            yield f"Two pins collide, however fast the work: {collision}."
        else:
            earlier[second].append(first)
    for stay, others in earlier.items():
        if shortage := _crane_shortage(prepared, stay, others):
            yield shortage


def _crane_shortage(prepared: Prepared, stay: Berthing, others: Sequence[Berthing]) -> str | None:
    """Work cannot wait for cranes, so a call that is pinned in time must find its fewest."""
    fewest = stay.visit.fewest_cranes
    if not fewest or not stay.work or stay.visit.may_idle:
        return None
    for time in turning_points(prepared, [stay]):
        if not stay.work[0].start <= time < stay.work_end:
            continue
        own, *rivals = (_at_its_fewest(each, time, prepared.step) for each in (stay, *others))
        rivals = [rival for rival in rivals if rival.most_cranes]
        if cranes_free(prepared, own, rivals) < fewest:
            beside = f" beside {' and '.join(rival.label for rival in rivals)}" if rivals else ""
            return (
                f"{stay.label} cannot wait and needs {cranes_in_words(fewest)} at "
                f"{prepared.clock(time)}, but too few are in service and in reach{beside}."
            )
    return None


def _at_its_fewest(stay: Berthing, time: int, step: int) -> Berthing:
    is_worked = not stay.visit.may_idle and stay.work_start <= time < stay.work_end
    spell = unnamed(time, time + step, stay.visit.fewest_cranes)
    return replace(stay, work=(spell,) if is_worked else ())
