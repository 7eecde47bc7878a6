"""The gangs that a plan's work takes: one for each crane at work, on all quays together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from quayline.planning.calendar import NO_LIMIT, DatedShift, Stretch
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing
from quayline.planning.timeline import Timeline


def gangs_at_work(prepared: Prepared, stays: Iterable[Berthing]) -> Iterator[tuple[Stretch, int]]:
    """In order, the working minutes in which cranes are at work, with their number."""
    calendar = prepared.calendar
    changes: dict[int, int] = defaultdict(int)
    for stay in stays:
        is_stopped_alone = stay.quay.id in calendar.quays_stopped_alone
        for start, end, cranes in stay.work:
            if cranes and start < end:
                own = calendar.stretches(stay.quay.id, start, end)
                for span in own if is_stopped_alone else [(start, end)]:
                    changes[span[0]] += len(cranes)
                    changes[span[1]] -= len(cranes)
    gangs = 0
    for start, end in pairwise(sorted(changes)):
        if gangs := gangs + changes[start]:
            for stretch in calendar.stretches(None, start, end):
                yield stretch, gangs


def gangs_to_order(prepared: Prepared, stays: Iterable[Berthing]) -> dict[DatedShift, int]:
    """For each shift with work, in order, the most cranes at work at once."""
    order: dict[DatedShift, int] = {}
    if not prepared.problem.terminal.shifts:
        return order
    for stretch, gangs in gangs_at_work(prepared, stays):
        if stretch.shift and gangs > order.get(stretch.shift, 0):
            order[stretch.shift] = gangs
    return order


class GangsFree:
    """The gangs that some stays leave free, in the working minutes of a period."""

    def __init__(self, prepared: Prepared, stays: Iterable[Berthing], start: int, end: int) -> None:
        self._calendar = calendar = prepared.calendar
        layers: list[tuple[int, int, int]] = []
        if calendar.limits_gangs:
            near = (stay for stay in stays if stay.start < end and start < stay.end)
            layers += [(s.start, s.end, s.gangs - n) for s, n in gangs_at_work(prepared, near)]
            layers += [(s.start, s.end, s.gangs) for s in calendar.stretches(None, start, end)]
        self._free = Timeline(layers)

    def within(self, quay: str, start: int, end: int) -> Iterator[tuple[int, int, int]]:
        """The quay's working minutes, with the gangs that are free. None if nothing limits them."""
        for stretch in self._calendar.stretches(quay, start, end) if self._free.periods else ():
            yield from self._free.within(stretch.start, stretch.end)

    def fewest(self, quay: str, start: int, end: int) -> int:
        return min((gangs for _, _, gangs in self.within(quay, start, end)), default=NO_LIMIT)


def has_gangs(prepared: Prepared, stay: Berthing, others: Iterable[Berthing]) -> bool:
    """Whether the others leave a gang for each of the stay's cranes."""
    if not prepared.calendar.limits_gangs:
        return True
    free = GangsFree(prepared, others, stay.work_start, stay.work_end)
    return all(
        len(cranes) <= free.fewest(stay.quay.id, start, end)
        for start, end, cranes in stay.work
        if cranes
    )


def gang_turning_points(
    prepared: Prepared, stays: Iterable[Berthing], start: int, end: int
) -> set[int]:
    """The grid times round a period at which the gangs that the stays leave free may change."""
    if not prepared.calendar.limits_gangs:
        return set()
    times = {time for stay in stays for spell in stay.work for time in spell[:2]}
    for before, after in pairwise(prepared.calendar.stretches(None, start, end)):
        if before.gangs < after.gangs:
            times.add(prepared.problem.round_up(before.end))
        elif before.gangs > after.gangs:
            times.add(after.start - after.start % prepared.step)
    return times
