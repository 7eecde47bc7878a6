"""The terminal as the model sees it: time in steps, and the quays laid end to end.

With one axis of metres and one rail of cranes, calls at different quays need no rule of their
own: one lies below the other, and has the lower cranes.
"""

from dataclasses import dataclass
from itertools import accumulate

from quayline.planning.calendar import WorkCalendar
from quayline.planning.problem import Problem
from quayline.planning.record import Period
from quayline.planning.terminal import Crane, Quay
from quayline.planning.water import Water

# Includes its start and excludes its end.
Span = tuple[int, int]


@dataclass(frozen=True)
class RailCrane:
    crane: Crane
    # On the axis; None if the crane can work every call anywhere on its quay.
    reach: Span | None
    outages: list[Span]

    @property
    def id(self) -> str:
        return self.crane.id

    def is_out(self, step: int) -> bool:
        return any(start <= step < end for start, end in self.outages)

    def can_work(self, length_m: float, hull: Span) -> bool:
        return self.reach is None or (overlap(self.reach, hull) and self.crane.can_work(length_m))


@dataclass(frozen=True, eq=False)
class AxisQuay:
    quay: Quay
    # Where the quay's zero mark lies on the axis.
    zero: int
    # Its cranes' numbers on the rail.
    cranes: range
    # Each as its metres on the axis and its steps.
    closures: list[tuple[Span, Span]]


def overlap(one: Span, other: Span) -> bool:
    return one[0] < other[1] and other[0] < one[1]


class Port:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.rules = problem.terminal.rules
        self.water = Water(problem)
        self.calendar = WorkCalendar(problem)
        self.has_labour_rules = bool(self.calendar.rules)
        self.step = self.rules.time_step_min
        # Work is counted in ticks: whole steps, or minutes if a step may hold a pause.
        self.ticks_a_step = self.step if self.calendar.has_pauses else 1
        self.transit = problem.terminal.channel.transit_min // self.step
        self.rail: list[RailCrane] = []
        self.quays: dict[str, AxisQuay] = {}
        # The margins of a pinned call may stick out past the ends of its quay.
        self._overhang = max(map(problem.margin_m, problem.calls))
        quays, grid = problem.terminal.quays, self.rules.position_step_m
        widths = (-(-(quay.length_m + 2 * self._overhang) // grid) * grid for quay in quays)
        for quay, zero in zip(quays, accumulate(widths, initial=0), strict=False):
            numbers = range(len(self.rail), len(self.rail) + len(quay.cranes))
            self.rail += [self._on_rail(quay, zero, crane) for crane in quay.cranes]
            self.quays[quay.id] = AxisQuay(quay, zero, numbers, self._closures(quay, zero))

    @property
    def has_limited_reach(self) -> bool:
        return any(crane.reach for crane in self.rail)

    def steps_up(self, minutes: int) -> int:
        return -(-minutes // self.step)

    def steps_met(self, period: Period) -> Span:
        start, end = self.problem.minutes(period)
        return start // self.step, self.steps_up(end)

    def working_ticks(self, quay: AxisQuay, step: int, cranes: int) -> int:
        if not cranes or not self.calendar.has_pauses:
            return self.ticks_a_step
        return self.calendar.worked(quay.quay.id, step * self.step, (step + 1) * self.step)

    def in_service(self, quay: AxisQuay, step: int) -> list[int]:
        return [number for number in quay.cranes if not self.rail[number].is_out(step)]

    def _on_rail(self, quay: Quay, zero: int, crane: Crane) -> RailCrane:
        low, high = quay.reach(crane)
        takes_all = all(crane.can_work(call.length_m) for call in self.problem.calls)
        reach = (
            None if takes_all and low == 0 and high >= quay.length_m else (zero + low, zero + high)
        )
        outages = (outage for outage in self.problem.outages if outage.crane == crane.id)
        return RailCrane(crane, reach, _merged(sorted(map(self.steps_met, outages))))

    def _closures(self, quay: Quay, zero: int) -> list[tuple[Span, Span]]:
        closures = []
        for closure in self.problem.closures:
            low, high = closure.metres(quay)
            high = min(high, quay.length_m + self._overhang)
            if closure.quay == quay.id and low < high:
                closures.append(((zero + low, zero + high), self.steps_met(closure)))
        return closures


def _merged(spans: list[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in spans:
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged
