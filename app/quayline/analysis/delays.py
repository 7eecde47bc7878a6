"""How delays spread through a plan that keeps its places, its cranes and its order.

Every array holds one value a simulated run, so a thousand runs cost little more than one.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial, reduce
from heapq import merge

import numpy as np
from numpy.typing import NDArray

from quayline.analysis.precedence import Rail, Space, gangs_released
from quayline.planning.gangs import GangsFree
from quayline.planning.handling import share_done, worked_min
from quayline.planning.prepared import Prepared
from quayline.planning.problem import EPSILON
from quayline.planning.rules.place import closures_met
from quayline.planning.stays import Berthing, WorkSpell
from quayline.planning.timeline import FOREVER
from quayline.planning.work_clock import Minutes, WorkClock

Flags = NDArray[np.bool_]

_LEAVE, _BERTH, _WORK = range(3)


@dataclass(frozen=True)
class Delay:
    """What befalls one call in each run: minutes late, work slower by a share, minutes added."""

    late: Minutes
    slow: NDArray[np.float64]
    overrun: Minutes


@dataclass
class Course:
    """How one call's stay goes in each run."""

    berths: Minutes
    done: Minutes
    leaves: Minutes
    sails: Minutes
    is_held: Flags
    misses_tide: Flags
    is_past_table: Flags


def propagate(
    prepared: Prepared, stays: Sequence[Berthing], delays: Mapping[str, Delay]
) -> dict[str, Course]:
    """Each call's course under a valid plan. Nothing happens earlier than planned."""
    return _Port(prepared, stays, delays).play(stays)


class _Port:
    def __init__(
        self, prepared: Prepared, stays: Sequence[Berthing], delays: Mapping[str, Delay]
    ) -> None:
        self.prepared, self.delays = prepared, delays
        self.courses: dict[str, Course] = {}
        self.spaces = {quay: Space() for quay in prepared.quays}
        self.rails = {quay: Rail(places) for quay, places in prepared.rails.items()}
        self.gangs = GangsFree(prepared, stays, 0, max((stay.end for stay in stays), default=0))
        self.clock = cache(partial(WorkClock, prepared.calendar))
        self.share_done = cache(partial(share_done, prepared))
        self.windows: dict[float | None, NDArray[np.int64]] = {}

    def play(self, stays: Sequence[Berthing]) -> dict[str, Course]:
        # In planned order, whatever an event waits for has been worked out already.
        for _, kind, stay, spell in sorted(_events(stays), key=lambda event: event[:2]):
            if spell is not None:
                self.work(stay, spell)
                continue
            if kind == _BERTH:
                self.berth(stay)
            if kind == _LEAVE or stay.start == stay.end:
                self.leave(stay)
        return self.courses

    def berth(self, stay: Berthing) -> None:
        late, prepared = self.delays[stay.id].late, self.prepared
        ready = np.full_like(late, stay.start)
        if stay.visit.call.status == "expected":
            ready = np.maximum(ready, stay.visit.eta + late + prepared.transit)
        free = reduce(np.maximum, self.spaces[stay.quay.id].cleared_for(stay), ready)
        never = np.zeros_like(late, dtype=bool)
        course = Course(free, free, free, free, free > ready, never, never)
        course.berths = self.way_in(stay, course, free)
        course.done = course.berths + stay.visit.mooring
        self.courses[stay.id] = course

    def way_in(self, stay: Berthing, course: Course, berths: Minutes) -> Minutes:
        """The first time that the channel allows and at which the stay clears the closures."""
        transit, length = self.prepared.transit, stay.end - stay.start
        while True:
            berths = self.on_grid(berths)
            if stay.visit.call.status == "expected":
                draft, planned = stay.visit.call.draft_m, stay.start - transit
                berths = self.transit(draft, course, berths - transit, planned) + transit
            clear = berths
            at_some_time = replace(stay, start=int(berths.min()), end=int(berths.max()) + length)
            for closed in closures_met(self.prepared, at_some_time):
                clear = np.where(
                    (clear < closed.end) & (closed.start < clear + length), closed.end, clear
                )
            if (clear == berths).all():
                return berths
            berths = clear

    def work(self, stay: Berthing, spell: WorkSpell) -> None:
        course, delay, rail = self.courses[stay.id], self.delays[stay.id], self.rails[stay.quay.id]
        clock = self.clock(stay.quay.id, len(spell.cranes))
        ready = np.maximum(course.done, spell.start)
        waits = (*rail.cleared_for(stay, spell), *self.gangs_for(stay, spell))
        starts = reduce(np.maximum, waits, ready)
        begins = clock.reading(starts)
        if waits:
            # A wait for cranes that falls in a break costs nothing.
            course.is_held |= begins > clock.reading(ready) + EPSILON
        # Spells are rounded up to the grid, and that spare time takes the first of a delay.
        stretch = np.maximum(1, (1 + delay.slow) / max(1, self.share_done(stay)))
        minutes = worked_min(self.prepared, stay, spell) * stretch
        if spell is stay.work[-1]:
            minutes += delay.overrun
        ends = clock.time(begins + self.with_outages(spell, clock, starts, minutes))
        course.done = np.maximum(np.maximum(ends, starts), spell.end)
        rail.work(stay, spell, course.done)

    def gangs_for(self, stay: Berthing, spell: WorkSpell) -> Iterator[Minutes]:
        if spell.cranes and self.prepared.calendar.limits_gangs:
            overrunning = [ends for rail in self.rails.values() for ends in rail.overrunning(spell)]
            spare = self.gangs.within(stay.quay.id, spell.start, spell.end)
            yield from gangs_released(overrunning, spare)

    def with_outages(
        self, spell: WorkSpell, clock: WorkClock, starts: Minutes, minutes: Minutes
    ) -> Minutes:
        """How long a spell takes if it slips into an outage, while its other cranes work on."""
        if self.prepared.outages.keys().isdisjoint(spell.cranes):
            return minutes
        pace, begins = 1 - 1 / len(spell.cranes), clock.reading(starts)
        since = int(starts.min())
        for outage in merge(*(self.prepared.outages_in(c, since, FOREVER) for c in spell.cranes)):
            out_from, out_to = clock.reading(np.array(outage, dtype=np.float64))
            left = minutes - np.clip(out_from - begins, 0, minutes)
            if not left.any():
                break
            out = np.maximum(0, out_to - np.maximum(begins, out_from))
            slowed = np.minimum(out, left / pace) if pace else np.where(left > EPSILON, out, 0)
            minutes = minutes + slowed * (1 - pace)
        return minutes

    def leave(self, stay: Berthing) -> None:
        course, prepared = self.courses[stay.id], self.prepared
        ready = np.maximum(stay.end, self.on_grid(course.done) + prepared.unmooring)
        course.sails = self.transit(stay.visit.call.leaving_draft_m, course, ready, stay.end)
        course.leaves = course.sails if prepared.rules.tide_wait == "berth" else ready
        self.spaces[stay.quay.id].leave(stay, course.leaves)

    def transit(
        self, draft_m: float | None, course: Course, ready: Minutes, planned: int
    ) -> Minutes:
        """The first transit in each run. Past the end of the tide table, the vessel just goes."""
        water = self.prepared.water
        if draft_m not in self.windows:
            self.windows[draft_m] = np.array([*water.windows(draft_m), (-FOREVER, 2 * FOREVER)]).T
        firsts, lasts = self.windows[draft_m]
        window = np.searchsorted(lasts, ready)
        goes: Minutes = np.maximum(ready, firsts[window])
        course.is_past_table = course.is_past_table | (window == len(lasts) - 1)
        if water.tide_needed_m(draft_m) is not None:
            course.misses_tide = course.misses_tide | (window > np.searchsorted(lasts, planned))
        return goes

    def on_grid(self, minutes: Minutes) -> Minutes:
        step = self.prepared.step
        return np.ceil(minutes / step - EPSILON) * step


def _events(stays: Sequence[Berthing]) -> Iterator[tuple[int, int, Berthing, WorkSpell | None]]:
    for stay in stays:
        yield stay.start, _BERTH, stay, None
        yield from ((spell.start, _WORK, stay, spell) for spell in stay.work)
        if stay.end > stay.start:
            yield stay.end, _LEAVE, stay, None
