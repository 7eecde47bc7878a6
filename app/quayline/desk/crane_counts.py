"""How many cranes work a call that has moved, and for how long."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from quayline.planning.crane_assignment import cranes_free, spare_cranes, turning_points
from quayline.planning.handling import steady_stay, unnamed, worked_stay
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing, Place, WorkSpell


def as_before(prepared: Prepared, old: Berthing, place: Place, start: int) -> Berthing:
    """The stay at a new place and time, with its crane counts in the same order."""
    later = start - old.start
    spells = [unnamed(s.start + later, s.end + later, len(s.cranes)) for s in old.work]
    return worked_stay(prepared, old.visit, place, start, spells)


def as_cranes_come_free(
    prepared: Prepared, steady: Berthing, others: Sequence[Berthing]
) -> Berthing | None:
    """For `flexible` mode: the stay with fewer cranes whenever the others cannot spare them all."""
    visit, (begins, soonest, cranes) = steady.visit, steady.work[0]
    counts = range(visit.fewest_cranes, len(cranes) + 1)
    each_way = (steady_stay(prepared, visit, steady.place, steady.start, n) for n in counts)
    latest = max(stay.work_end for stay in each_way)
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
    spells, end = [], begins
    for count, run in groupby(each_step):
        start, end = end, end + len(list(run)) * prepared.step
        spells.append(unnamed(start, end, count))
    stay = worked_stay(prepared, visit, steady.place, steady.start, spells)
    return stay if spells and stay.work_end <= end else None


def may_vary(prepared: Prepared, stay: Berthing) -> bool:
    """Whether the stay could do with fewer cranes for part of its work."""
    return prepared.rules.crane_mode == "flexible" and stay.most_cranes > stay.visit.fewest_cranes


def _smooth(each_step: list[int], most_change: int | None) -> None:
    if most_change is None:
        return
    steps = range(len(each_step))
    for before, step in (*pairwise(steps), *pairwise(reversed(steps))):
        each_step[step] = min(each_step[step], each_step[before] + most_change)
