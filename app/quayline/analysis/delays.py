"""How delays spread through a plan that keeps its places, its cranes and its order.

Every array holds one value a simulated run, so a thousand runs cost little more than one.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from quayline.planning.handling import share_done
from quayline.planning.prepared import Prepared
from quayline.planning.problem import EPSILON
from quayline.planning.rules.place import closures_met
from quayline.planning.rules.work import cranes_cross
from quayline.planning.stays import Berthing, WorkSpell, by_quay
from quayline.planning.timeline import FOREVER

Minutes = NDArray[np.float64]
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
    courses: dict[str, Course] = {}
    for on_quay in by_quay(stays):
        courses |= _Quay(prepared, delays).play(on_quay)
    return courses


class _Quay:
    def __init__(self, prepared: Prepared, delays: Mapping[str, Delay]) -> None:
        self.prepared, self.delays = prepared, delays
        self.courses: dict[str, Course] = {}
        # What is over in the plan but may still go on in some run, and the latest that it does.
        self.stays_over: list[tuple[float, Berthing, Minutes]] = []
        self.spells_over: list[tuple[float, Berthing, WorkSpell, Minutes]] = []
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
        free = ready
        self.stays_over = [over for over in self.stays_over if over[0] > stay.start]
        for _, other, leaves in self.stays_over:
            if other.is_in_way_of(stay):
                free = np.maximum(free, leaves)
        never = np.zeros_like(late, dtype=bool)
        course = Course(free, free, free, free, free > ready, never, never)
        course.berths = self.way_in(stay, course, free)
        course.done = course.berths + stay.visit.mooring
        self.courses[stay.id] = course

    def way_in(self, stay: Berthing, course: Course, berths: Minutes) -> Minutes:
        """The first time that the channel allows and at which the stay clears the closures."""
        transit, length = self.prepared.transit, stay.end - stay.start
        closures = closures_met(self.prepared, replace(stay, end=FOREVER))
        while True:
            berths = self.on_grid(berths)
            if stay.visit.call.status == "expected":
                draft, planned = stay.visit.call.draft_m, stay.start - transit
                berths = self.transit(draft, course, berths - transit, planned) + transit
            clear = berths
            for closed in closures:
                clear = np.where(
                    (clear < closed.end) & (closed.start < clear + length), closed.end, clear
                )
            if (clear == berths).all():
                return berths
            berths = clear

    def work(self, stay: Berthing, spell: WorkSpell) -> None:
        course, delay = self.courses[stay.id], self.delays[stay.id]
        starts = course.done
        self.spells_over = [over for over in self.spells_over if over[0] > spell.start]
        for _, other, theirs, ends in self.spells_over:
            is_before = other is not stay and theirs.end <= spell.start
            if is_before and cranes_cross(self.prepared, stay, spell, other, theirs):
                starts = np.maximum(starts, ends)
        course.is_held |= starts > course.done + EPSILON
        # Spells are rounded up to the grid, and that spare time takes the first of a delay.
        stretch = np.maximum(1, (1 + delay.slow) / max(1, share_done(self.prepared, stay)))
        minutes = (spell.end - spell.start) * stretch
        if spell is stay.work[-1]:
            minutes += delay.overrun
        course.done = starts + self.with_outages(spell, starts, minutes)
        self.spells_over.append((course.done.max(), stay, spell, course.done))

    def with_outages(self, spell: WorkSpell, starts: Minutes, minutes: Minutes) -> Minutes:
        """How long a spell takes if it slips into an outage, while its other cranes work on."""
        pace = 1 - 1 / max(1, len(spell.cranes))
        outages = (each for crane in spell.cranes for each in self.prepared.outages.get(crane, ()))
        for out_from, out_to in sorted(outages):
            left = minutes - np.clip(out_from - starts, 0, minutes)
            out = np.maximum(0, out_to - np.maximum(starts, out_from))
            slowed = np.minimum(out, left / pace) if pace else np.where(left > EPSILON, out, 0)
            minutes = minutes + slowed * (1 - pace)
        return minutes

    def leave(self, stay: Berthing) -> None:
        course, prepared = self.courses[stay.id], self.prepared
        ready = np.maximum(stay.end, self.on_grid(course.done) + prepared.unmooring)
        course.sails = self.transit(stay.visit.call.leaving_draft_m, course, ready, stay.end)
        course.leaves = course.sails if prepared.rules.tide_wait == "berth" else ready
        self.stays_over.append((course.leaves.max(), stay, course.leaves))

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
