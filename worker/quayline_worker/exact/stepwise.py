"""A count of cranes for each call in each step: for flexible cranes, shifts and gangs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ortools.sat.python.cp_model import IntVar

from quayline_worker.exact.builder import Builder, Number, chosen, total
from quayline_worker.exact.cranes import can_work
from quayline_worker.exact.labour import Busy
from quayline_worker.exact.port import AxisQuay, Port
from quayline_worker.exact.space import Pair
from quayline_worker.exact.stay import StayModel

# Paces are real numbers. They are rounded in the plan's favour, so that no bound is too high.
_PACE_SCALE = 10**8


class StepCounts:
    """A call's crane count in each step in which it may be worked."""

    def __init__(self, build: Builder, port: Port, stay: StayModel) -> None:
        self._build, self._port, self._stay = build, port, stay
        self.steps = stay.options.counted_steps
        counts = stay.options.workload.counts
        self.choices = {
            step: {(quay, count): build.flag() for quay in stay.quays for count in counts}
            for step in self.steps
        }
        self.works = {step: build.flag() for step in self.steps}
        self.count = {
            step: total(count * literal for (_, count), literal in choices.items())
            for step, choices in self.choices.items()
        }
        self._tie_to_stay()
        if not stay.is_steady:
            self._steps_by_count = self._add_steps_by_count()
            self._ticks_by_count = {count: self._ticks_with(count) for count in counts}
            self._complete_work()
            if port.rules.max_crane_change is not None and not stay.counts:
                self._limit_changes(port.rules.max_crane_change)

    def peak(self) -> Number:
        counts = self._stay.options.workload.counts
        peak = self._build.number(counts[0], counts[-1])
        for count, steps in self._steps_by_count.items():
            self._build.require(peak >= count, ~self._build.implying(steps == 0))
        return peak

    def crane_ticks(self) -> Number:
        return total(count * ticks for count, ticks in self._ticks_by_count.items())

    def _tie_to_stay(self) -> None:
        build, stay = self._build, self._stay
        begun, ended = self._reached(stay.begin), self._reached(stay.end)
        for step, choices in self.choices.items():
            works, is_under_way = self.works[step], begun[step] - ended[step]
            build.require(works <= is_under_way if stay.may_pause else works == is_under_way)
            build.model.add_exactly_one(~self.works[step], *choices.values())
            for (quay, count), literal in choices.items():
                if len(stay.quays) > 1:
                    build.any_of(~literal, stay.quays[quay])
                if stay.counts:
                    build.any_of(~literal, stay.counts[count])

    def _reached(self, time: Number) -> dict[int, IntVar]:
        """For each step, whether it is at or after the time."""
        reached = {step: self._build.flag() for step in self.steps}
        for step, literal in reached.items():
            self._build.require(time <= step, literal)
            self._build.require(time > step, ~literal)
        # Implied, but it ties the steps to the time in the linear relaxation.
        self._build.require(time >= self.steps.stop - total(reached.values()))
        return reached

    def _add_steps_by_count(self) -> dict[int, IntVar]:
        """How long the call works with each count, in the counted steps and after them."""
        build, stay = self._build, self._stay
        by_count = {}
        for count in stay.options.workload.counts:
            by_count[count] = build.number(0, stay.longest)
            counted = total(
                choices[q, count] for choices in self.choices.values() for q in stay.quays
            )
            is_all = self.steps == stay.options.work_steps
            build.require(by_count[count] == counted if is_all else by_count[count] >= counted)
            if stay.counts:
                build.require(by_count[count] == 0, ~stay.counts[count])
        steps = total(by_count.values())
        build.require(steps <= stay.length if stay.may_pause else steps == stay.length)
        return by_count

    def _ticks_with(self, count: int) -> Number:
        """The working time with that count. After the counted steps, any part may be so."""
        port, stay, steps = self._port, self._stay, self._steps_by_count[count]
        if not port.calendar.has_pauses:
            return steps
        counted = [
            (port.working_ticks(quay, step, count), choices[quay, count])
            for step, choices in self.choices.items()
            for quay in stay.quays
        ]
        worked = total(ticks * literal for ticks, literal in counted)
        if self.steps == stay.options.work_steps:
            return worked
        later = self._build.number(0, port.ticks_a_step * stay.longest)
        later_steps = steps - total(literal for _, literal in counted)
        self._build.require(later <= port.ticks_a_step * later_steps)
        return worked + later

    def _complete_work(self) -> None:
        workload = self._stay.options.workload
        pace = {count: math.ceil(workload.pace(count) * _PACE_SCALE) for count in workload.counts}
        done = total(pace[count] * ticks for count, ticks in self._ticks_by_count.items())
        scale = _PACE_SCALE * self._port.ticks_a_step
        need = chosen(self._stay.places, lambda place: math.floor(workload.need(place) * scale))
        per_m = math.floor(workload.need_per_m * scale)
        self._build.require(done >= need + per_m * self._stay.metres_off)

    def _limit_changes(self, most: int) -> None:
        for before, after in pairwise(self.steps):
            self._build.require(self.count[after] <= self.count[before] + most, self.works[before])
            self._build.require(self.count[before] <= self.count[after] + most, self.works[after])


def add_busy_cranes(build: Builder, port: Port, by_step: Iterable[StepCounts]) -> Busy:
    """No quay has more cranes at work than in service."""
    busy: dict[tuple[AxisQuay, int], list[Number]] = defaultdict(list)
    for own in by_step:
        for step, choices in own.choices.items():
            for (quay, count), literal in choices.items():
                busy[quay, step].append(count * literal)
    for (quay, step), counts in busy.items():
        build.require(total(counts) <= len(port.in_service(quay, step)))
    return busy


def add_rail_order(
    build: Builder, port: Port, by_step: dict[StayModel, StepCounts], pairs: Sequence[Pair]
) -> None:
    firsts = {stay: _first_cranes(build, port, stay, own) for stay, own in by_step.items()}
    for pair in pairs:
        _keep_in_order(build, pair, by_step, firsts)


def _first_cranes(
    build: Builder, port: Port, stay: StayModel, by_step: StepCounts
) -> dict[int, IntVar]:
    """Where the call's block begins in each step. Cranes out of service are not numbered: a
    quay's others close up toward its first, which is just what skipping allows."""
    reaches = {
        number: can_work(build, stay, port.rail[number])
        for quay in stay.quays
        for number in quay.cranes
        if port.rail[number].reach
    }
    firsts = {step: build.number(0, len(port.rail)) for step in by_step.steps}
    for step, first in firsts.items():
        top = first + by_step.count[step]
        for quay, at_quay in stay.quays.items():
            in_service = port.in_service(quay, step)
            build.require(first >= quay.cranes.start, at_quay)
            build.require(top <= quay.cranes.start + len(in_service), at_quay)
            for rank, number in enumerate(in_service, quay.cranes.start):
                if number in reaches:
                    is_below = build.implying(top <= rank)
                    build.require(first > rank, ~is_below, ~reaches[number], at_quay)
    return firsts


def _keep_in_order(
    build: Builder,
    pair: Pair,
    by_step: dict[StayModel, StepCounts],
    firsts: dict[StayModel, dict[int, IntVar]],
) -> None:
    build.any_of(*pair.earlier, *pair.lower)
    for (below, above), is_lower in zip(pair.orders, pair.lower, strict=True):
        for step in by_step[below].steps:
            if step in by_step[above].steps:
                top = firsts[below][step] + by_step[below].count[step]
                both_work = by_step[below].works[step], by_step[above].works[step]
                build.require(top <= firsts[above][step], is_lower, *both_work)
