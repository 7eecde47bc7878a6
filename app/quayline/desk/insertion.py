"""Fitting one call into a gap between the others, as near as it can be to where it was."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from quayline.desk.crane_counts import making_do
from quayline.planning.check import violations
from quayline.planning.crane_assignment import name_cranes, spare_cranes
from quayline.planning.empty_port import crane_counts, earliest_berthing, places
from quayline.planning.gangs import gang_turning_points, has_gangs
from quayline.planning.handling import steady_stay
from quayline.planning.prepared import Prepared, Visit
from quayline.planning.shifts import DAY_MIN
from quayline.planning.stays import Berthing

# What each change is worth, in minutes of moving the berthing time.
PER_METRE, PER_CRANE, OTHER_QUAY = 0.1, 15, 120
# A price for any other place or time that outweighs all else, so that other cranes are tried first.
LAST_RESORT = 10**7


def fit_as_it_is(
    prepared: Prepared, stay: Berthing, others: Sequence[Berthing], like: Berthing
) -> list[Berthing] | None:
    """The stay and any others that it renames, if it can lie there then. Only names change."""
    if any(other.meets(stay) and other.is_in_way_of(stay) for other in others):
        return None
    if any(fault.rule != "cranes" for fault in violations(prepared, [stay])):
        return None
    if not has_gangs(prepared, stay, others):
        return None
    return name_cranes(prepared, stay, others, like=like.cranes)


def fit_nearby(
    prepared: Prepared, wish: Berthing, others: Sequence[Berthing], per_move: float
) -> list[Berthing] | None:
    """The valid stay that is least unlike `wish`, and any others that it renames."""
    unlike = partial(upset, wish, per_move=per_move)
    best, least = None, math.inf
    for start in _starts(prepared, wish, others):
        if start != wish.start and per_move + abs(start - wish.start) >= least:
            break
        present = [other for other in others if other.end > start]
        stays = _stays_from(prepared, wish, start, present)
        for steady in sorted(stays, key=unlike):
            if unlike(steady) >= least:
                break
            # A call that has to move anyway may as well wait outside, and leave the quay free.
            may_wait = not is_moved(wish, steady) or wish.visit.pinned_at is not None
            for way in chain([steady], making_do(prepared, steady, present, may_wait=may_wait)):
                if unlike(way) < least and (found := fit_as_it_is(prepared, way, others, wish)):
                    best, least = found, unlike(way)
                    break
    return best


def upset(old: Berthing, new: Berthing, per_move: float) -> float:
    """How unlike two stays of a call are. Any other place or time adds `per_move`."""
    apart = PER_METRE * abs(new.position_m - old.position_m) if new.quay is old.quay else OTHER_QUAY
    longer = max(0, (new.end - new.start) - (old.end - old.start))
    reworked = longer + PER_CRANE * abs(new.most_cranes - old.most_cranes)
    return per_move * is_moved(old, new) + apart + abs(new.start - old.start) + reworked


def is_moved(old: Berthing, new: Berthing) -> bool:
    return (old.quay.id, old.position_m, old.start) != (new.quay.id, new.position_m, new.start)


def _starts(prepared: Prepared, wish: Berthing, others: Sequence[Berthing]) -> list[int]:
    """The berthing times at which something comes free, or that just clear a later call."""
    visit, length = wish.visit, wish.end - wish.start
    cranes_free = [spell.end for other in others for spell in other.work]
    cranes_free += [end for periods in prepared.outages.values() for _, end in periods]
    if prepared.calendar.limits_gangs:
        # Shifts repeat each week once the other calls and the limits are over.
        limits = [prepared.problem.minute(limit.end) for limit in prepared.problem.gang_limits]
        last = max([wish.start, *cranes_free, *limits])
        cranes_free += gang_turning_points(prepared, (), max(0, visit.eta), last + 8 * DAY_MIN)
    marks = {0, wish.start, *(time - visit.mooring for time in cranes_free)}
    taken = [(other.start, other.end) for other in others]
    taken += [(each.start, each.end) for quay in prepared.closures.values() for each in quay]
    marks.update(mark for start, end in taken for mark in (start - length, end))
    starts = {earliest_berthing(prepared, visit, mark) for mark in marks}
    return sorted(
        (start for start in starts if start is not None),
        key=lambda start: (abs(start - wish.start), start),
    )


def _stays_from(
    prepared: Prepared, wish: Berthing, start: int, present: Sequence[Berthing]
) -> Iterator[Berthing]:
    """The call at each promising place, with each number of cranes that is worth a closer look."""
    visit = wish.visit
    spare = {
        quay.id: spare_cranes(quay, present, start + visit.mooring, start + visit.mooring + 1)
        for quay in visit.quays
    }
    needed = visit.fewest_cranes if visit.has_work and not visit.may_idle else 0
    if max(spare.values()) < needed:
        return
    # A stay with fewer cranes may be far longer than the one wished for.
    near = [other for other in present if other.start < start + 3 * (wish.end - wish.start)]
    for place in places(prepared, visit, [wish.position_m, *_beside(prepared, visit, start, near)]):
        spot = Berthing(visit, *place, start, start, ())
        free_until = min((each.start for each in near if each.is_in_way_of(spot)), default=math.inf)
        if free_until <= start or spare[place.quay.id] < needed:
            continue
        for count in crane_counts(prepared, visit, place):
            stay = steady_stay(prepared, visit, place, start, count)
            if stay.end <= free_until:
                yield stay


def _beside(
    prepared: Prepared, visit: Visit, start: int, near: Sequence[Berthing]
) -> Iterator[int]:
    """The positions just clear of each other call, and of each closure still to end."""
    taken = [other.space() for other in near]
    taken += [
        (c.low_m, c.high_m) for quay in prepared.closures.values() for c in quay if start < c.end
    ]
    for low, high in taken:
        yield from (low - visit.margin_m - visit.hull_m, high + visit.margin_m)
