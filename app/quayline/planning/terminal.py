"""A terminal: its quays, berths, cranes, channel, rules and rates."""

from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from quayline.planning.record import MAX_METRES, Metres, Money, Name, Record, require_unique
from quayline.planning.shifts import MAX_SHIFTS, Shift, require_no_overlap

MAX_QUAYS = 50
MAX_BERTHS = 200
MAX_CRANES = 60
MAX_BOLLARDS = 1000

Depth = Annotated[float, Field(ge=0, le=1000)]
CraneCount = Annotated[int, Field(ge=0, le=MAX_CRANES)]
CraneRate = Annotated[float, Field(ge=0.01, le=100_000)]
ShortMinutes = Annotated[int, Field(ge=0, le=24 * 60)]


class Berth(Record):
    id: Name
    from_m: Metres
    to_m: Metres
    depth_m: Depth | None = None

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.to_m <= self.from_m:
            raise ValueError(f"berth {self.id}: to_m must be above from_m")
        return self


class Crane(Record):
    id: Name
    from_m: Metres | None = None
    to_m: Metres | None = None
    max_vessel_m: Annotated[float, Field(gt=0, le=MAX_METRES)] | None = None

    def can_work(self, length_m: float) -> bool:
        return self.max_vessel_m is None or length_m <= self.max_vessel_m


class Bollard(Record):
    id: Name
    at_m: Metres


class Quay(Record):
    id: Name
    length_m: Annotated[int, Field(gt=0, le=MAX_METRES)]
    layout: Literal["continuous", "discrete"] = "continuous"
    berths: Annotated[tuple[Berth, ...], Field(max_length=MAX_BERTHS)] = ()
    cranes: Annotated[tuple[Crane, ...], Field(max_length=MAX_CRANES)] = ()
    bollards: Annotated[tuple[Bollard, ...], Field(max_length=MAX_BOLLARDS)] = ()
    # Where the zero mark is for someone who stands on the quay and faces the water.
    zero_mark: Literal["left", "right"] | None = None

    @property
    def is_discrete(self) -> bool:
        return self.layout == "discrete"

    def reach(self, crane: Crane) -> tuple[int, int]:
        return crane.from_m or 0, self.length_m if crane.to_m is None else crane.to_m

    def main_berth(self, from_m: int, to_m: int) -> str | None:
        """The berth that holds most of a hull that lies there."""
        shared = {one.id: min(to_m, one.to_m) - max(from_m, one.from_m) for one in self.berths}
        touched = [name for name, metres in shared.items() if metres > 0]
        return max(touched, key=shared.__getitem__, default=None)

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if self.is_discrete and not self.berths:
            raise ValueError(f"quay {self.id} is discrete, so it needs berths")
        for berth in self.berths:
            if berth.to_m > self.length_m:
                raise ValueError(f"berth {berth.id} runs past the end of quay {self.id}")
        for bollard in self.bollards:
            if bollard.at_m > self.length_m:
                raise ValueError(f"bollard {bollard.id} is past the end of quay {self.id}")
        for crane in self.cranes:
            low, high = self.reach(crane)
            if high <= low:
                raise ValueError(f"crane {crane.id}: to_m must be above from_m")
        return self


class Channel(Record):
    transit_min: ShortMinutes = 0
    depth_m: Depth | None = None
    under_keel_fraction: Annotated[float, Field(ge=0, le=1)] = 0.12


class Rules(Record):
    time_step_min: Annotated[int, Field(ge=1, le=24 * 60)] = 5
    position_step_m: Annotated[int, Field(ge=1, le=1000)] = 1
    margin_m: Annotated[float, Field(ge=0, le=1000)] = 0
    margin_fraction: Annotated[float, Field(ge=0, le=1)] = 0
    mooring_min: ShortMinutes = 0
    unmooring_min: ShortMinutes = 0
    crane_mode: Literal["dedicated", "constant", "flexible"] = "dedicated"
    max_crane_change: CraneCount | None = None
    max_cranes: Annotated[CraneCount, Field(ge=1)] = 6
    crane_spacing_m: Annotated[float, Field(ge=1, le=MAX_METRES)] = 35
    moves_per_crane_hour: CraneRate = 30
    interference: Annotated[float, Field(gt=0, le=2)] = 1
    slowdown_per_m: Annotated[float, Field(ge=0, le=1)] = 0
    tide_wait: Literal["berth", "anchorage"] = "berth"
    idle_alongside: bool = False
    loss_aversion: Annotated[float, Field(ge=0, le=1000)] = 2.25
    loss_exponent: Annotated[float, Field(gt=0, le=5)] = 0.88


class Rates(Record):
    waiting_hour: Money = 0
    late_hour: Money = 0
    late_call: Money = 0
    berth_hour: Money = 0
    crane_hour: Money = 0
    off_position_m: Money = 0


class Terminal(Record):
    name: Name
    time_zone: Name
    quays: Annotated[tuple[Quay, ...], Field(min_length=1, max_length=MAX_QUAYS)]
    channel: Channel = Channel()
    shifts: Annotated[tuple[Shift, ...], Field(max_length=MAX_SHIFTS)] = ()
    rules: Rules = Rules()
    rates: Rates = Rates()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def quay(self, quay_id: str) -> Quay:
        for quay in self.quays:
            if quay.id == quay_id:
                return quay
        raise KeyError(quay_id)

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name!r} is not a time zone such as Europe/Madrid") from None
        return name

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        require_unique("quay", (quay.id for quay in self.quays))
        require_unique("berth", (berth.id for quay in self.quays for berth in quay.berths))
        require_unique("crane", (crane.id for quay in self.quays for crane in quay.cranes))
        require_unique("bollard", (each.id for quay in self.quays for each in quay.bollards))
        require_no_overlap(self.shifts)
        if self.channel.transit_min % self.rules.time_step_min:
            raise ValueError("the channel's transit_min must be a multiple of time_step_min")
        return self
