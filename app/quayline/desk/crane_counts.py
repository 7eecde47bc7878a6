"""How many cranes work a call that has moved, and when."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from quayline.planning.crane_assignment import cranes_free, spare_cranes, turning_points
from quayline.planning.gangs import GangsFree, gang_turning_points
from quayline.planning.handling import spell_end, unnamed, worked_min, worked_stay
from quayline.planning.prepared import Prepared
from quayline.planning.shifts import DAY_MIN
from quayline.planning.stays import Berthing, Place, WorkSpell

# For a call that may idle: how many of the first and of the last later starts are tried, and
# how long it may pause in all.
MAX_LATER_STARTS = 40
MAX_PAUSES_MIN = 2 * DAY_MIN


def as_before(prepared: Prepared, old: Berthing, place: Place, start: int) -> Berthing:
    """The stay at a new place and time, each count of cranes working as long as it did."""
    spells = [unnamed(spell.start, spell.end, len(spell.cranes)) for spell in old.work]
    if start != old.start or place.quay is not old.quay:
        end = start + old.visit.mooring
        for index, spell in enumerate(spells):
            minutes = worked_min(prepared, old, spell)
            begin, end = end, spell_end(prepared, place, spell._replace(start=end), minutes)
            spells[index] = spell._replace(start=begin, end=end)
    return worked_stay(prepared, old.visit, place, start, [s for s in spells if s.start < s.end])


def making_do(
    prepared: Prepared, steady: Berthing, others: Sequence[Berthing], *, may_wait: bool
) -> Iterator[Berthing]:
    """Other ways to work a stay whose cranes or gangs are not all free, the soonest first.

    In `flexible` mode it may have fewer for a while. If it `may_wait` and the rules let it idle,
    it may begin late, or pause.
    """
    if not steady.most_cranes:
        return
    may_wait = may_wait and steady.visit.may_idle
    may_vary = may_wait or steady.most_cranes > steady.visit.fewest_cranes
    is_flexible = prepared.rules.crane_mode == "flexible"
    if (
        is_flexible
        and may_vary
        and (varied := _as_they_come_free(prepared, steady, others, may_wait))
    ):
        yield varied
    for begin in _later_starts(prepared, steady, others) if may_wait else ():
        spell = unnamed(begin, begin, steady.most_cranes)
        yield worked_stay(prepared, steady.visit, steady.place, steady.start, [spell])


def _later_starts(prepared: Prepared, stay: Berthing, others: Sequence[Berthing]) -> list[int]:
    """When more cranes or gangs may be free, before another call needs the place."""
    next_in = [e.start for e in others if e.start >= stay.start and e.is_in_way_of(stay)]
    # After the other calls, the outages and the limits, a week brings every shift.
    ends = [each.end for each in (stay, *others)]
    ends += [end for crane in stay.quay.cranes for _, end in prepared.outages.get(crane.id, ())]
    ends += [prepared.problem.minute(limit.end) for limit in prepared.problem.gang_limits]
    until = min(next_in, default=max(ends) + 8 * DAY_MIN)
    times = _changes(prepared, stay, others, stay.work_start, until)
    return times[:MAX_LATER_STARTS] + times[MAX_LATER_STARTS:][-MAX_LATER_STARTS:]


def _changes(
    prepared: Prepared, stay: Berthing, others: Sequence[Berthing], start: int, end: int
) -> list[int]:
    """The grid times within a period at which the cranes or gangs that are free may change."""
    near = [each for each in others if each.start < end and start < each.end]
    on_quay = [replace(stay, work=()), *(each for each in near if each.quay is stay.quay)]
    times = {*turning_points(prepared, on_quay), *gang_turning_points(prepared, near, start, end)}
    return sorted(time for time in times if start < time < end)


def _as_they_come_free(
    prepared: Prepared, steady: Berthing, others: Sequence[Berthing], may_pause: bool
) -> Berthing | None:
    """The stay with fewer cranes, or none, whenever the others cannot spare them all."""
    each_step = _counts_free(prepared, steady, others, may_pause)
    _smooth(each_step, prepared.rules.max_crane_change)
    spells, end = [], steady.work_start
    for count, run in groupby(each_step):
        start, end = end, end + len(list(run)) * prepared.step
        spells += [unnamed(start, end, count)] if count else []
    stay = worked_stay(prepared, steady.visit, steady.place, steady.start, spells)
    return stay if spells and stay.work_end <= spells[-1].end else None


def _counts_free(
    prepared: Prepared, steady: Berthing, others: Sequence[Berthing], may_pause: bool
) -> list[int]:
    """For each time step, the cranes that it can have, until even its slowest would be done."""
    (begins, soonest, cranes), place = steady.work[0], steady.place
    fewest, quay = steady.visit.fewest_cranes, steady.quay.id
    slowest = max(
        prepared.handling_min(steady.visit, count, place.position_m, place.berth)
        for count in range(fewest, len(cranes) + 1)
    )
    latest = spell_end(prepared, place, steady.work[0], math.ceil(slowest))
    latest += prepared.problem.round_up(MAX_PAUSES_MIN) if may_pause else 0
    near = [each for each in others if each.meets(replace(steady, end=latest))]
    if not may_pause and spare_cranes(steady.quay, near, begins, soonest) < fewest:
        return []
    gangs, each_step = GangsFree(prepared, others, begins, latest), list[int]()
    times = _changes(prepared, steady, others, begins, latest)
    for start, end in pairwise([begins, *times, latest]):
        free = cranes_free(prepared, replace(steady, work=(WorkSpell(start, end, cranes),)), near)
        free = min(free, gangs.fewest(quay, start, end))
        minutes = prepared.calendar.worked(quay, start, end)
        if each_step and not minutes:
            # More cranes are no use in a break.
            free = min(free, each_step[-1])
        if slowest <= 0 or (free < fewest and not may_pause):
            break
        each_step += [free if free >= fewest else 0] * ((end - start) // prepared.step)
        slowest -= minutes if free >= fewest else 0
    return each_step


def _smooth(each_step: list[int], most_change: int | None) -> None:
    """Lowers counts until those that touch differ by no more than is allowed."""
    if most_change is None:
        return
    steps = range(len(each_step))
    for before, step in (*pairwise(steps), *pairwise(reversed(steps))):
        if each_step[before]:
            each_step[step] = min(each_step[step], each_step[before] + most_change)
