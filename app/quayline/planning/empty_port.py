"""Where a call can lie, and how soon and how long it stays there with the port to itself."""

from collections.abc import Iterable, Iterator
from operator import attrgetter

from quayline.planning.handling import steady_stay
from quayline.planning.prepared import Prepared, Visit
from quayline.planning.rules.place import depth_faults, fit_faults, quay_faults
from quayline.planning.stays import Berthing, Place
from quayline.planning.terminal import Quay


def places(
    prepared: Prepared, visit: Visit, near: Iterable[int] = (), *, any_depth: bool = False
) -> Iterator[Place]:
    """Places that the call's quays, pin, length and draft allow, the preferred first.

    A continuous quay gives the grid positions beside each of `near`, beside the preferred position,
    and wherever a depth or a crane's reach begins or ends. So the best place by any of those
    is among them.
    """
    wanted = list(near)
    for quay in visit.quays:
        candidates = _candidates(prepared, visit, quay, wanted)
        for place in sorted(candidates, key=lambda each: visit.metres_off(each.position_m)):
            stay = Berthing(visit, *place, 0, 0, ())
            rules = (quay_faults, fit_faults) + (() if any_depth else (depth_faults,))
            if not any(any(faults(prepared, stay)) for faults in rules):
                yield place


def _candidates(prepared: Prepared, visit: Visit, quay: Quay, near: list[int]) -> list[Place]:
    pinned = visit.call.pinned.position_m
    if quay.is_discrete:
        berths = (berth for berth in quay.berths if pinned in (None, berth.from_m))
        return [Place(quay, berth.id, berth.from_m) for berth in berths]
    if pinned is not None:
        return [Place(quay, None, pinned)]
    hull, step = visit.hull_m, prepared.rules.position_step_m
    marks = {visit.margin_m, quay.length_m - hull - visit.margin_m, *near}
    if visit.call.preferred_position_m is not None:
        marks.add(visit.call.preferred_position_m)
    for berth in quay.berths:
        if berth.depth_m is not None and berth.depth_m < visit.call.deepest_draft_m:
            marks.update((berth.from_m - hull, berth.to_m))
    for low, high in prepared.reaches[quay.id]:
        marks.update((low - hull + 1, high - 1))
    on_grid = {side for mark in marks for side in (mark // step * step, -(-mark // step) * step)}
    return [Place(quay, None, at) for at in sorted(on_grid) if 0 <= at <= quay.length_m - hull]


def cranes_in_reach(prepared: Prepared, visit: Visit, quay: Quay, position_m: int) -> list[int]:
    """The places on the rail of the cranes that reach the hull and are large enough."""
    return [
        place
        for place, (low, high) in enumerate(prepared.reaches[quay.id])
        if low < position_m + visit.hull_m
        and position_m < high
        and quay.cranes[place].can_work(visit.call.length_m)
    ]


def most_side_by_side(prepared: Prepared, visit: Visit, place: Place) -> int:
    """The most cranes that could work the call there. One that is ever out may be skipped."""
    usable = cranes_in_reach(prepared, visit, place.quay, place.position_m)
    most = run = 0
    for number, crane in enumerate(place.quay.cranes):
        run = run + 1 if number in usable else run * (crane.id in prepared.outages)
        most = max(most, run)
    return most


def crane_counts(prepared: Prepared, visit: Visit, place: Place) -> range:
    """The numbers of cranes that could work the call there."""
    if not visit.has_work:
        return range(1)
    in_reach = most_side_by_side(prepared, visit, place)
    return range(visit.fewest_cranes, min(visit.most_cranes, in_reach) + 1)


def options(prepared: Prepared, visit: Visit) -> Iterator[tuple[Place, range]]:
    """The call's places with their crane counts, leaving out those that another equals or beats."""
    seen, stopped_alone = set(), prepared.calendar.quays_stopped_alone
    for place in places(prepared, visit):
        counts = crane_counts(prepared, visit, place)
        berth = place.berth if visit.call.handling_min_by_berth else None
        kind = counts, berth, place.quay.id if place.quay.id in stopped_alone else None
        if counts and kind not in seen:
            seen.add(kind)
            yield place, counts
        if visit.most_cranes in counts and kind[1:] == (None, None):
            return


def quickest_stay(prepared: Prepared, visit: Visit) -> Berthing | None:
    """The stay that ends soonest with the port to itself; None if it has no place or no way in."""
    start = earliest_berthing(prepared, visit)
    if start is None:
        return None
    stays = (quickest_at(prepared, visit, start, *each) for each in options(prepared, visit))
    return min(stays, key=attrgetter("work_end"), default=None)


def quickest_at(
    prepared: Prepared, visit: Visit, start: int, place: Place, counts: range
) -> Berthing:
    """The stay there with the fewest cranes of those that end its work soonest."""
    stays = (steady_stay(prepared, visit, place, start, count) for count in counts)
    return min(stays, key=attrgetter("work_end"))


def earliest_berthing(
    prepared: Prepared, visit: Visit, not_before: int | None = None
) -> int | None:
    """The first time that the call's pin, its ETA and the channel allow; None if there is none."""
    pinned = visit.pinned_at
    if pinned is not None and not_before is not None and pinned < not_before:
        return None
    if pinned is not None and visit.call.status != "expected":
        return pinned if pinned == 0 or (pinned > 0 and visit.call.status == "inbound") else None
    wish = not_before if pinned is None else pinned
    ready = max(visit.eta, 0, 0 if wish is None else wish - prepared.transit)
    enters = prepared.water.next_transit(visit.call.draft_m, ready)
    if enters is None or pinned not in (None, enters + prepared.transit):
        return None
    return enters + prepared.transit
