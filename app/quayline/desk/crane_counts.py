"""How many cranes work a call that has moved, and for how long."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from quayline.planning.crane_assignment import cranes_free, spare_cranes, turning_points
from quayline.planning.empty_port import UNNAMED, work_min, worked_stay
from quayline.planning.prepared import Prepared, Visit
from quayline.planning.stays import Berthing, Place, WorkSpell

# Minutes, and the number of cranes that work them.
Stint = tuple[int, int]


def as_before(prepared: Prepared, old: Berthing, place: Place, start: int) -> Berthing:
    """The stay at a new place and time, with its crane counts in the same order."""
    stints = [(spell.end - spell.start, len(spell.cranes)) for spell in old.work]
    return _stay(prepared, old.visit, place, start, stints)


def as_cranes_come_free(
    prepared: Prepared, steady: Berthing, others: Sequence[Berthing]
) -> Berthing | None:
    """For `flexible` mode: the stay with fewer cranes whenever the others cannot spare them all."""
    visit, (begins, soonest, cranes) = steady.visit, steady.work[0]
    counts = range(visit.fewest_cranes, len(cranes) + 1)
    latest = begins + max(work_min(prepared, visit, steady.place, count) for count in counts)
    near = [each for each in others if each.meets(replace(steady, end=latest))]
    if spare_cranes(steady.quay, near, begins, soonest) < visit.fewest_cranes:
        return None
    times = [time for time in turning_points(prepared, [steady, *near]) if begins < time < latest]
    each_step: list[int] = []
    for start, end in pairwise([begins, *times, latest]):
        free = cranes_free(prepared, replace(steady, work=(WorkSpell(start, end, cranes),)), near)
        if free < visit.fewest_cranes:
            break
        each_step += [free] * ((end - start) // prepared.step)
    _smooth(each_step, prepared.rules.max_crane_change)
    stints = [(len(list(run)) * prepared.step, count) for count, run in groupby(each_step)]
    stay = _stay(prepared, visit, steady.place, steady.start, stints) if stints else None
    return stay if stay and stay.work_end <= begins + len(each_step) * prepared.step else None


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
) -> Iterator[WorkSpell]:
    left = prepared.enough_done(visit, place.position_m)
    for minutes, count in stints:
        whole = prepared.handling_min(visit, count, place.position_m, place.berth)
        needed = prepared.problem.round_up(math.ceil(left * whole))
        yield WorkSpell(start, start + int(min(minutes, needed)), (UNNAMED,) * count)
        if needed <= minutes:
            return
        start, left = start + int(minutes), left - minutes / whole
