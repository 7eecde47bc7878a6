"""Values that no plan can beat, from giving each call the port to itself."""

import math
from collections.abc import Collection, Iterable, Sequence

from quayline.planning import measures
from quayline.planning.empty_port import earliest_berthing, options, quickest_stay
from quayline.planning.prepared import Prepared, Visit, prepare
from quayline.planning.problem import EPSILON, Problem
from quayline.planning.shifts import DAY_MIN
from quayline.planning.stays import Berthing, Place


def simple_bounds(problem: Problem | Prepared, objectives: Iterable[str]) -> dict[str, float]:
    """A bound for each objective: from above for robustness, from below for the rest."""
    prepared, names = prepare(problem), tuple(objectives)
    quickest = (quickest_stay(prepared, visit) for visit in prepared.visits.values())
    stays = [stay for stay in quickest if stay is not None]
    fewest_gangs, gang_cost = _least_gangs(prepared, stays, names)
    # Each of these only grows as a call berths or leaves later.
    bounds = measures.measure_times(prepared, stays) | {
        "cranes": sum(stay.visit.fewest_cranes for stay in stays if stay.visit.has_work),
        "cost": sum(_least_cost(prepared, stay) for stay in stays if "cost" in names) + gang_cost,
        "robustness": 1,
        "robustness_spread": 0,
        "gang_shifts": fewest_gangs,
        "changes": sum(_must_change(prepared, stay.visit) for stay in stays),
    }
    return {name: float(bounds[name]) for name in names}


def _least_cost(prepared: Prepared, quickest: Berthing) -> float:
    visit, rates = quickest.visit, prepared.problem.terminal.rates
    for_delay = sum(measures.cost_parts(prepared, quickest)[:3])
    # A later berthing may spare the wait for the tide, so that wait is not counted.
    tied_up = visit.mooring + prepared.unmooring
    at_each_place = []
    for place, counts in options(prepared, visit):
        # A changing number of cranes is no quicker than the quickest steady number, and no
        # cheaper in crane hours than the cheapest.
        takes = (prepared.handling_min(visit, n, place.position_m, place.berth) for n in counts)
        least = min(takes) * prepared.enough_done(visit, place.position_m)
        berth_min = tied_up + (prepared.problem.round_up(math.ceil(least)) if visit.has_work else 0)
        crane_min = _crane_min(prepared, visit, place, counts)
        at_each_place.append(
            (rates.berth_hour * berth_min + rates.crane_hour * crane_min) / 60
            + rates.off_position_m * visit.metres_off(place.position_m)
        )
    return for_delay + min(at_each_place)


def _least_gangs(
    prepared: Prepared, stays: Sequence[Berthing], names: Collection[str]
) -> tuple[int, float]:
    """The gang shifts and their cost, if no gang were ever idle in the best shifts of a year."""
    if not prepared.problem.terminal.shifts or {"gang_shifts", "cost"}.isdisjoint(names):
        return 0, 0
    # A shift is longest on the night that the clocks go back.
    lengths = [
        (dated.shift.gang_cost, sum(end - start for start, end in dated.working()))
        for dated in prepared.calendar.shifts(0, 366 * DAY_MIN)
    ]
    work = sum(
        min(_crane_min(prepared, stay.visit, *each) for each in options(prepared, stay.visit))
        for stay in stays
    )
    fewest = math.ceil(work / max(minutes for _, minutes in lengths) * (1 - EPSILON))
    return fewest, work * min(cost / minutes for cost, minutes in lengths if minutes)


def _crane_min(prepared: Prepared, visit: Visit, place: Place, counts: range) -> float:
    return min(
        count and count * prepared.handling_min(visit, count, place.position_m, place.berth)
        for count in counts
    )


def _must_change(prepared: Prepared, visit: Visit) -> bool:
    previous = visit.call.previous
    if previous is None:
        return False
    start = max(0, prepared.problem.minute(previous.berth_at))
    return (
        earliest_berthing(prepared, visit, start) != start
        or all(quay.id != previous.quay for quay in visit.quays)
        or visit.call.pinned.position_m not in (None, previous.position_m)
    )
