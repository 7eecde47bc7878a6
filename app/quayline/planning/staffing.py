"""How many cranes work a call that has moved, and for how long."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from quayline.planning.berthing import Berthing, Shift
from quayline.planning.naming import cranes_free, turning_points
from quayline.planning.placing import UNNAMED, Place, work_min, worked_stay
from quayline.planning.prepared import Prepared, Visit

# Minutes, and the number of cranes that work them.
Stint = tuple[int, int]


def as_before(prepared: Prepared, old: Berthing, place: Place, start: int) -> Berthing:
    """The stay at a new place and time, with its crane counts in the same order."""
    stints = [(shift.end - shift.start, len(shift.cranes)) for shift in old.work]
    return _stay(prepared, old.visit, place, start, stints)


def as_cranes_come_free(
    prepared: Prepared, steady: Berthing, others: Sequence[Berthing]
) -> Berthing:
    """For `flexible` mode: the stay with fewer cranes whenever the others cannot spare them all."""
    visit, place = steady.visit, Place(steady.quay, steady.berth, steady.position_m)
    counts = range(visit.fewest_cranes, steady.most_cranes + 1)
    begins = steady.work[0].start
    latest = begins + max(work_min(prepared, visit, place, count) for count in counts)
    near = [each for each in others if each.quay is place.quay and each.end > begins]
    near = [each for each in near if each.start < latest]
    times = [time for time in turning_points(prepared, [steady, *near]) if begins < time < latest]
    each_step: list[int] = []
    for start, end in pairwise([begins, *times, latest]):
        trial = replace(steady, work=(Shift(start, end, steady.work[0].cranes),))
        free = max(visit.fewest_cranes, cranes_free(prepared, trial, near))
        each_step += [free] * ((end - start) // prepared.step)
    _smooth(each_step, prepared.rules.max_crane_change)
    stints = [(len(list(run)) * prepared.step, count) for count, run in groupby(each_step)]
    return _stay(prepared, visit, place, steady.start, stints)


def may_vary(prepared: Prepared, stay: Berthing) -> bool:
    """Whether the stay could do with fewer cranes for part of its work."""
    return prepared.rules.crane_mode == "flexible" and stay.most_cranes > stay.visit.fewest_cranes


def _smooth(each_step: list[int], most_change: int | None) -> None:
    if most_change is None:
        return
    steps = range(len(each_step))
    for before, step in (*pairwise(steps), *pairwise(reversed(steps))):
        each_step[step] = min(each_step[step], each_step[before] + most_change)


def _stay(
    prepared: Prepared, visit: Visit, place: Place, start: int, stints: Sequence[Stint]
) -> Berthing:
    endless = [*stints[:-1], (math.inf, stints[-1][1])]
    work = tuple(_until_done(prepared, visit, place, start + visit.mooring, endless))
    return worked_stay(prepared, visit, place, start, work)


def _until_done(
    prepared: Prepared, visit: Visit, place: Place, start: int, stints: Iterable[tuple[float, int]]
) -> Iterator[Shift]:
    left = prepared.enough_done(visit, place.position_m)
    for minutes, count in stints:
        whole = prepared.handling_min(visit, count, place.position_m, place.berth)
        needed = prepared.problem.round_up(math.ceil(left * whole))
        yield Shift(start, start + int(min(minutes, needed)), (UNNAMED,) * count)
        if needed <= minutes:
            return
        start, left = start + int(minutes), left - minutes / whole
