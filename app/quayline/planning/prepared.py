"""A problem worked out once in minutes and metres, for checking and measuring many plans."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from statistics import fmean
from typing import NamedTuple

from quayline.planning.calendar import WorkCalendar
from quayline.planning.call import Call
from quayline.planning.problem import EPSILON, Closure, Problem
from quayline.planning.terminal import Quay
from quayline.planning.timeline import Periods
from quayline.planning.water import Water


@dataclass(frozen=True, slots=True)
class Visit:
    """A call with the terminal's defaults applied. Times are minutes since the problem's start."""

    call: Call
    quays: tuple[Quay, ...]
    hull_m: int
    margin_m: int
    eta: int
    due: int | None
    deadline: int | None
    # A call alongside counts as pinned to the start.
    pinned_at: int | None
    is_place_pinned: bool
    mooring: int
    # Whether its work may start later than its mooring and, in flexible mode, pause.
    may_idle: bool
    fewest_cranes: int
    most_cranes: int
    crane_rate: float

    @property
    def has_work(self) -> bool:
        return self.call.moves != 0

    @property
    def end_margin_m(self) -> int:
        """How far its hull must stay from a quay's ends."""
        return 0 if self.is_place_pinned else self.margin_m

    def metres_off(self, position_m: int) -> int:
        preferred = self.call.preferred_position_m
        return 0 if preferred is None else abs(position_m - preferred)

    def usual_handling_min(self, berth: str | None) -> float:
        call = self.call
        if call.moves is not None:
            usual_cranes = (self.fewest_cranes + self.most_cranes) / 2
            return 60 * call.moves / (self.crane_rate * usual_cranes)
        if call.handling_min_by_cranes:
            return fmean(call.handling_min_by_cranes.values())
        if call.handling_min_by_berth:
            return call.handling_min_by_berth.get(berth or "", 0)
        return call.handling_min or 0


@dataclass(frozen=True, slots=True)
class Closed:
    """A closure of the quay, in minutes and metres."""

    start: int
    end: int
    low_m: int
    high_m: int
    closure: Closure


class Block(NamedTuple):
    """Some of a quay's cranes: their ends on the rail, and the hulls that all of them can work."""

    lowest: float
    highest: float
    # Whether the quay has them all, and they follow each other on its rail.
    is_unbroken: bool
    reach_from_m: int
    reach_to_m: int
    max_vessel_m: float


class Prepared:
    """Accepted wherever the check and the measures accept a `Problem`, and quicker."""

    def __init__(self, problem: Problem) -> None:
        terminal = problem.terminal
        self.problem = problem
        self.rules = terminal.rules
        self.step = terminal.rules.time_step_min
        self.transit = terminal.channel.transit_min
        self.unmooring = problem.round_up(terminal.rules.unmooring_min)
        self.water = Water(problem)
        self.calendar = WorkCalendar(problem)
        self.quays = {quay.id: quay for quay in terminal.quays}
        self.berths = {
            (quay.id, berth.id): berth for quay in terminal.quays for berth in quay.berths
        }
        # Each quay's cranes, with their places on the rail.
        self.rails = {
            quay.id: {crane.id: place for place, crane in enumerate(quay.cranes)}
            for quay in terminal.quays
        }
        self.reaches = {quay.id: list(map(quay.reach, quay.cranes)) for quay in terminal.quays}
        self.block = lru_cache(maxsize=4096)(partial(_block, self.quays))
        self.visits = {call.id: visit_of(problem, call) for call in problem.calls}
        self.closures: dict[str, list[Closed]] = {quay: [] for quay in self.quays}
        for closure in problem.closures:
            metres = closure.metres(self.quays[closure.quay])
            self.closures[closure.quay].append(Closed(*problem.minutes(closure), *metres, closure))
        outages = defaultdict(list)
        for outage in problem.outages:
            outages[outage.crane].append(problem.minutes(outage))
        self.outages = {crane: sorted(periods) for crane, periods in outages.items()}
        self._outages = {
            crane: Periods((*each, each) for each in periods) for crane, periods in outages.items()
        }
        self._closures = {
            quay: Periods((each.start, each.end, each) for each in listed)
            for quay, listed in self.closures.items()
        }
        self.channel_closures = Periods((*problem.minutes(c), c) for c in problem.channel_closures)

    @cached_property
    def tide_alone(self) -> Water:
        """The channel as it would be without closures, to tell the tide's part from theirs."""
        if not self.problem.channel_closures:
            return self.water
        return Water(self.problem.model_copy(update={"channel_closures": ()}))

    def closures_in(self, quay: str, start: int, end: int) -> Iterator[Closed]:
        return self._closures[quay].meeting(start, end)

    def outages_in(self, crane: str, start: int, end: int) -> Iterator[tuple[int, int]]:
        return self._outages[crane].meeting(start, end) if crane in self._outages else iter(())

    def outage(self, crane: str, start: int, end: int) -> tuple[int, int] | None:
        """The crane's first outage that meets the period."""
        return next(self.outages_in(crane, start, end), None) if crane in self._outages else None

    def is_out_throughout(self, crane: str, start: int, end: int) -> bool:
        """Whether the crane is out of service in every time step of the period."""
        for out_from, out_to in self.outages_in(crane, start, end):
            if out_from < start + self.step:
                start = max(start, self.problem.round_up(out_to))
        return start >= end

    def moves_at(self, visit: Visit, position_m: int) -> float:
        """The call's moves, with those that lying away from its boxes adds."""
        slowdown = self.rules.slowdown_per_m * visit.metres_off(position_m)
        return (visit.call.moves or 0) * (1 + slowdown)

    def enough_done(self, visit: Visit, position_m: int) -> float:
        """The share of the work that counts as all of it, given floating-point error."""
        return 1 - EPSILON / max(1, self.moves_at(visit, position_m))

    def handling_min(self, visit: Visit, cranes: int, position_m: int, berth: str | None) -> float:
        """How long the whole of the work takes that many cranes there; infinite if they cannot."""
        call, never = visit.call, float("inf")
        if call.moves is not None:
            speed: float = visit.crane_rate * cranes**self.rules.interference
            return 60 * self.moves_at(visit, position_m) / speed if speed else never
        if call.handling_min_by_cranes:
            return call.handling_min_by_cranes.get(cranes, never)
        if call.handling_min_by_berth:
            return call.handling_min_by_berth.get(berth or "", never)
        return call.handling_min or 0

    def clock(self, minute: int) -> str:
        """A time as messages show it, in the terminal's zone: "Wed 6 Jan 14:20"."""
        time = self.problem.time(minute).astimezone(self.problem.terminal.zone)
        return f"{time:%a} {time.day} {time:%b %H:%M}"


def prepare(problem: Problem | Prepared) -> Prepared:
    """The last few problems are remembered, as a planner works on one for many edits."""
    return problem if isinstance(problem, Prepared) else _prepare(_Same(problem))


@dataclass(frozen=True, eq=False)
class _Same:
    """A problem as a key, by identity: comparing two would cost as much as preparing one."""

    problem: Problem

    def __hash__(self) -> int:
        return id(self.problem)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.problem is self.problem


@lru_cache(maxsize=4)
def _prepare(key: _Same) -> Prepared:
    return Prepared(key.problem)


def visit_of(problem: Problem, call: Call) -> Visit:
    pin, is_alongside = call.pinned, call.status == "alongside"
    pinned_at = None if pin.berth_at is None else problem.minute(pin.berth_at)
    fewest, most = problem.crane_range(call)
    return Visit(
        call=call,
        quays=tuple(problem.quays_for(call)),
        hull_m=call.hull_m,
        margin_m=problem.margin_m(call),
        eta=problem.minute(call.eta),
        due=None if call.due is None else problem.minute(call.due),
        deadline=None if call.deadline is None else problem.minute(call.deadline),
        pinned_at=0 if is_alongside and pinned_at is None else pinned_at,
        is_place_pinned=pin.position_m is not None,
        mooring=0 if is_alongside else problem.round_up(problem.terminal.rules.mooring_min),
        may_idle=problem.terminal.rules.idle_alongside or call.status != "expected",
        fewest_cranes=fewest,
        most_cranes=most,
        crane_rate=problem.crane_rate(call),
    )


def _block(quays: dict[str, Quay], quay_id: str, names: tuple[str, ...]) -> Block:
    quay = quays[quay_id]
    cranes = {place: crane for place, crane in enumerate(quay.cranes) if crane.id in names}
    if not cranes:
        return Block(math.inf, -math.inf, False, 0, 0, 0)
    lows, highs = zip(*map(quay.reach, cranes.values()), strict=True)
    is_unbroken = len(names) == len(cranes) == max(cranes) - min(cranes) + 1
    largest = min(crane.max_vessel_m or math.inf for crane in cranes.values())
    return Block(min(cranes), max(cranes), is_unbroken, max(lows), min(highs), largest)
