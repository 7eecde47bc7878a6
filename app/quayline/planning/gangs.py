"""The gangs that a plan's work takes: one for each crane at work, on all quays together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from quayline.planning.calendar import DatedShift, Stretch
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing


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
