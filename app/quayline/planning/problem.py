"""The problem: a terminal, its calls, and what gets in their way."""

import math
from datetime import datetime, timedelta
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from quayline.planning.call import Call
from quayline.planning.record import Metres, Name, Period, Record, Time, require_unique
from quayline.planning.shifts import Gangs
from quayline.planning.terminal import Quay, Terminal
from quayline.planning.tide import Tide

MAX_CALLS = 5000
MAX_PERIODS = 5000
MAX_DAYS_AHEAD = 731
# Absorbs floating-point error wherever a real number meets a limit.
EPSILON = 1e-6

_MINUTE = timedelta(minutes=1)


class Closure(Period):
    quay: Name
    from_m: Metres | None = None
    to_m: Metres | None = None

    def metres(self, quay: Quay) -> tuple[int, int]:
        return self.from_m or 0, quay.length_m if self.to_m is None else self.to_m


class ChannelClosure(Period):
    pass


class Outage(Period):
    crane: Name


class Stoppage(Period):
    """No crane works, at one quay or at all, but ships stay."""

    quay: Name | None = None


class GangLimit(Period):
    gangs: Gangs


# By the field of a problem that lists them.
PERIOD_TYPES: dict[str, type[Period]] = {
    "closures": Closure,
    "channel_closures": ChannelClosure,
    "outages": Outage,
    "stoppages": Stoppage,
    "gang_limits": GangLimit,
}


class Problem(Record):
    format: Literal[1] = 1
    start: Time
    terminal: Terminal
    calls: Annotated[tuple[Call, ...], Field(min_length=1, max_length=MAX_CALLS)]
    tide: Tide | None = None
    closures: Annotated[tuple[Closure, ...], Field(max_length=MAX_PERIODS)] = ()
    channel_closures: Annotated[tuple[ChannelClosure, ...], Field(max_length=MAX_PERIODS)] = ()
    outages: Annotated[tuple[Outage, ...], Field(max_length=MAX_PERIODS)] = ()
    stoppages: Annotated[tuple[Stoppage, ...], Field(max_length=MAX_PERIODS)] = ()
    gang_limits: Annotated[tuple[GangLimit, ...], Field(max_length=MAX_PERIODS)] = ()

    @property
    def periods(self) -> list[Period]:
        """Those of every kind."""
        return [period for kind in PERIOD_TYPES for period in getattr(self, kind)]

    def minute(self, time: datetime) -> int:
        """Minutes since `start`."""
        return (time - self.start) // _MINUTE

    def time(self, minute: int) -> datetime:
        return self.start + minute * _MINUTE

    def minutes(self, period: Period) -> tuple[int, int]:
        return self.minute(period.start), self.minute(period.end)

    def round_up(self, minute: int) -> int:
        """The first time on the grid at or after `minute`."""
        step = self.terminal.rules.time_step_min
        return -(-minute // step) * step

    def margin_m(self, call: Call) -> int:
        rules = self.terminal.rules
        return math.ceil(rules.margin_m + rules.margin_fraction * call.length_m - EPSILON)

    def crane_range(self, call: Call) -> tuple[int, int]:
        """The fewest and the most cranes that may work the call."""
        if call.handling_min_by_cranes:
            return min(call.handling_min_by_cranes), max(call.handling_min_by_cranes)
        if call.moves is None:
            return call.min_cranes or 0, call.min_cranes or 0
        rules = self.terminal.rules
        fewest = call.min_cranes or 1
        room_for = max(1, int(call.length_m // rules.crane_spacing_m))
        return fewest, call.max_cranes or max(fewest, min(rules.max_cranes, room_for))

    def crane_rate(self, call: Call) -> float:
        """Moves an hour of one crane on the call."""
        return call.moves_per_crane_hour or self.terminal.rules.moves_per_crane_hour

    def quays_for(self, call: Call) -> list[Quay]:
        """The quays that the call's list and its pin leave it."""
        return [
            quay
            for quay in self.terminal.quays
            if (call.quays is None or quay.id in call.quays) and call.pinned.quay in (None, quay.id)
        ]

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        require_unique("call", (call.id for call in self.calls))
        quays = {quay.id: quay for quay in self.terminal.quays}
        for number, closure in enumerate(self.closures, 1):
            if closure.quay not in quays:
                raise ValueError(f"closure {number}: there is no quay {closure.quay!r}")
            low, high = closure.metres(quays[closure.quay])
            if high <= low:
                raise ValueError(f"closure {number}: to_m must be above from_m")
        for number, stoppage in enumerate(self.stoppages, 1):
            if stoppage.quay is not None and stoppage.quay not in quays:
                raise ValueError(f"stoppage {number}: there is no quay {stoppage.quay!r}")
        cranes = {crane.id for quay in quays.values() for crane in quay.cranes}
        for number, outage in enumerate(self.outages, 1):
            if outage.crane not in cranes:
                raise ValueError(f"outage {number}: there is no crane {outage.crane!r}")
        berths = {berth.id for quay in quays.values() for berth in quay.berths}
        for call in self.calls:
            for name in (*(call.quays or ()), call.pinned.quay):
                if name is not None and name not in quays:
                    raise ValueError(f"call {call.label}: there is no quay {name!r}")
            for name in call.handling_min_by_berth or ():
                if name not in berths:
                    raise ValueError(f"call {call.label}: there is no berth {name!r}")
        return self

    @model_validator(mode="after")
    def _calls_make_sense(self) -> Self:
        for call in self.calls:
            if call.preferred_position_m is not None and len(self.quays_for(call)) > 1:
                raise ValueError(
                    f"call {call.label}: preferred_position_m needs a single quay; set quays"
                )
            times = (call.eta, call.pinned.berth_at or call.eta)
            if any(abs(time - self.start).days >= MAX_DAYS_AHEAD for time in times):
                raise ValueError(f"call {call.label} is over two years from the plan's start")
        return self
