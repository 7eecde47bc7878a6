"""The variables of one call, and the rules that concern it alone."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import Domain, IntVar

from quayline.planning.timeline import FOREVER
from quayline_worker.exact.builder import Builder, Literal, Number, chosen, total
from quayline_worker.exact.options import Options
from quayline_worker.exact.places import Positions
from quayline_worker.exact.port import AxisQuay, Port
from quayline_worker.exact.question import Question


class StayModel:
    """Times are in steps, and metres on the port's axis.

    A call may unberth later and work longer here than it must. That never lowers an objective,
    and reading the plan takes it out again; only a call that `may_linger` keeps it.
    """

    def __init__(
        self, build: Builder, question: Question, options: Options, *, may_linger: bool
    ) -> None:
        self.options, self.call, self.may_linger = options, options.call, may_linger
        self.may_pause = options.may_idle and question.crane_mode == "flexible"
        self._build = build
        self._add_place()
        self._add_times(question.port)
        self.longest_buffer = options.longest_buffer if "robustness" in question.caps else 0
        self.buffer: Number = 0
        # When the next call may take this one's space.
        self.release = self.unberth
        self.last_release = self.last_unberth + self.longest_buffer
        if self.longest_buffer:
            self.buffer = build.number(0, self.longest_buffer)
            self.release = build.number(self.first_unberth, self.last_release)
            build.require(self.release == self.unberth + self.buffer)
        # Empty if the count may change during the work.
        self.counts: dict[int, Literal] = {}
        if question.crane_mode != "flexible" or len(options.workload.counts) == 1:
            self.counts = build.one_of(options.workload.counts)
        # Whether its count and place fix the length of its work. If not, the steps must add up.
        meets_pauses = options.takes_cranes and question.port.calendar.has_pauses
        self.is_steady = bool(self.counts) and not self.may_pause and not meets_pauses
        if self.is_steady:
            self._fix_length()
        elif self.counts:
            build.require(self.length >= chosen(self.counts, self._least_length))

    @property
    def count(self) -> Number:
        return chosen(self.counts, int)

    def crane_steps(self) -> Number:
        """For a steady call."""
        options = self.options
        if len(self.counts) == 1:
            return options.workload.counts[0] * self.length
        least = chosen(self.counts, lambda count: count * self._least_length(count))
        if not self._is_slowed:
            return least
        steps = self._build.number(0, self.longest * options.workload.counts[-1])
        self._build.require(steps >= least)
        for count, literal in self.counts.items():
            self._build.require(steps >= count * self.length, literal)
        return steps

    def _add_place(self) -> None:
        build, options = self._build, self.options
        self.grid = int(np.gcd.reduce(options.positions)) or 1
        self.mark = build.number_in(self._marks(options.positions))
        self.position = self.grid * self.mark
        self.places = build.one_of(options.places)
        for place, literal in self.places.items():
            marks = self._marks(place.positions)
            build.model.add_linear_expression_in_domain(self.mark, marks).only_enforce_if(literal)
        self.quays: dict[AxisQuay, Literal] = build.one_of({p.quay: 0 for p in options.places})
        for quay, literal in self.quays.items():
            build.require(literal == total(on for p, on in self.places.items() if p.quay is quay))
        self.low = self.position - chosen(self.places, lambda place: place.below)
        self.high = self.position + chosen(self.places, lambda place: place.above)
        self.metres_off: Number = 0
        if options.preferred is not None:
            unit = int(np.gcd.reduce(options.metres_off)) or 1
            least, most = (int(metres) // unit for metres in options.metres_off[[0, -1]])
            self.metres_off = unit * build.number(least, most)
            build.require(self.metres_off >= self.position - options.preferred)
            build.require(self.metres_off >= options.preferred - self.position)

    def _marks(self, positions: Positions) -> Domain:
        return Domain.from_values((positions // self.grid).tolist())

    def _add_times(self, port: Port) -> None:
        build, options = self._build, self.options
        self.first_berth, self.last_berth = options.berthings.min(), options.berthings.max()
        self.first_unberth = self.first_berth + options.shortest_stay
        last_ready = min(options.last_unberth, self.last_berth + options.longest_stay)
        self.berth = build.number_in(options.berthings)
        self.begin: Number = self.berth + options.mooring
        self.last_begin = self.last_berth + options.mooring
        if options.may_idle:
            self.last_begin = last_ready - options.unmooring - options.shortest_work
            self.begin = build.number(self.first_berth + options.mooring, self.last_begin)
            build.require(self.begin >= self.berth + options.mooring)
        self.longest = options.longest_stay - options.mooring - options.unmooring
        self.length = build.number(options.shortest_work, self.longest)
        self.end = build.number(
            self.first_unberth - options.unmooring, last_ready - options.unmooring
        )
        build.require(self.end == self.begin + self.length)
        ready = self.end + options.unmooring
        self.unberth: Number = ready
        self.last_unberth = last_ready
        if self.may_linger:
            self.last_unberth = options.last_unberth
            self.unberth = build.number(self.first_unberth, self.last_unberth)
            build.require(self.unberth >= ready)
        self.sail = self.unberth
        # The channel is open at some time from `last_unberth` on: see the horizon.
        last_sail = options.sailings.intersection_with(Domain(self.last_unberth, FOREVER)).min()
        sailings = options.sailings.intersection_with(Domain(self.first_unberth, last_sail))
        self.may_wait_to_sail = sailings.size() <= last_sail - self.first_unberth
        if self.may_wait_to_sail:
            self.sail = build.number_in(sailings)
            build.require(self.sail >= self.unberth)
            if port.rules.tide_wait == "berth":
                self.unberth = self.sail
                self.last_unberth = min(last_sail, options.last_unberth)
                build.require(self.unberth <= self.last_unberth)

    @property
    def _is_slowed(self) -> bool:
        return self.options.workload.need_per_m > 0 and len(self.options.metres_off) > 1

    def _least_length(self, count: int) -> int:
        options = self.options
        nearest = options.metres_off[0]
        return min(int(options.workload.steps(p, count, nearest)) for p in options.places)

    def _fix_length(self) -> None:
        build, options, workload = self._build, self.options, self.options.workload
        if self.call.handling_min_by_berth:
            count = workload.counts[0]
            at_berth = chosen(self.places, lambda place: int(workload.steps(place, count, 0)))
            build.require(self.length == at_berth)
        elif not self._is_slowed:
            build.require(self.length == chosen(self.counts, self._least_length))
        else:
            build.require(self.length >= chosen(self.counts, self._least_length))
            for count, literal in self.counts.items():
                lengths = workload.steps(options.places[0], count, options.metres_off)
                _above_line(
                    build, self.metres_off, self.length, options.metres_off, lengths, literal
                )


def _above_line(
    build: Builder, x: Number, y: IntVar, xs: Positions, ys: Positions, when: Literal
) -> None:
    """Require y to be at least its value in `ys`, a straight line rounded up.

    The convex hull of those points says exactly that, in small whole numbers.
    """
    corners = _lower_hull(list(zip(xs.tolist(), ys.tolist(), strict=True)))
    for (x0, y0), (x1, y1) in pairwise(corners):
        common = math.gcd(x1 - x0, y1 - y0)
        run, rise = (x1 - x0) // common, (y1 - y0) // common
        build.require(run * (y - y0) >= rise * (x - x0), when)


def _lower_hull(points: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    hull: list[tuple[int, int]] = []
    for x, y in points:
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) < (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((x, y))
    return hull
