"""A vessel call: one visit of one ship, and the work to be done on it."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from quayline.planning.record import MAX_METRES, Metres, Minutes, Name, Record, Text, Time
from quayline.planning.terminal import CraneCount, CraneRate

WORK_FIELDS = ("moves", "handling_min", "handling_min_by_cranes", "handling_min_by_berth")

Draft = Annotated[float, Field(ge=0, le=50)]
Handling = Annotated[Minutes, Field(gt=0)]


class Pin(Record):
    quay: Name | None = None
    position_m: Metres | None = None
    berth_at: Time | None = None


class Previous(Record):
    quay: Name
    position_m: Metres
    berth_at: Time


class Call(Record):
    id: Name
    vessel: Name
    eta: Time
    length_m: Annotated[float, Field(gt=0, le=MAX_METRES)]
    moves: Annotated[int, Field(ge=0, le=1_000_000)] | None = None
    handling_min: Handling | None = None
    handling_min_by_cranes: Annotated[dict[CraneCount, Handling], Field(min_length=1)] | None = None
    handling_min_by_berth: Annotated[dict[Name, Handling], Field(min_length=1)] | None = None
    min_cranes: CraneCount | None = None
    max_cranes: CraneCount | None = None
    moves_per_crane_hour: CraneRate | None = None
    draft_m: Draft | None = None
    draft_out_m: Draft | None = None
    due: Time | None = None
    deadline: Time | None = None
    priority: Annotated[float, Field(ge=0, le=1e6)] = 1
    risk: Annotated[float, Field(gt=0, le=1000)] = 1
    tolerance_min: Minutes = 0
    quays: Annotated[tuple[Name, ...], Field(min_length=1)] | None = None
    preferred_position_m: Annotated[int, Field(ge=-MAX_METRES, le=MAX_METRES)] | None = None
    pin: Pin | None = None
    status: Literal["expected", "inbound", "alongside"] = "expected"
    previous: Previous | None = None
    berthed_at: Time | None = None
    line: Text | None = None
    service: Text | None = None
    voyage: Text | None = None
    imo: Text | None = None
    side: Text | None = None

    @property
    def label(self) -> str:
        """How messages name the call."""
        return self.vessel if self.vessel == self.id else f"{self.vessel} ({self.id})"

    @property
    def hull_m(self) -> int:
        return math.ceil(self.length_m)

    @property
    def leaving_draft_m(self) -> float | None:
        return self.draft_m if self.draft_out_m is None else self.draft_out_m

    @property
    def deepest_draft_m(self) -> float:
        return max(self.draft_m or 0, self.draft_out_m or 0)

    @property
    def pinned(self) -> Pin:
        """The pin, or one that fixes nothing."""
        return self.pin or _NO_PIN

    @model_validator(mode="after")
    def _has_one_kind_of_work(self) -> Self:
        given = [name for name in WORK_FIELDS if getattr(self, name) is not None]
        if len(given) != 1:
            found = " and ".join(given) or "none"
            raise ValueError(f"give exactly one of {', '.join(WORK_FIELDS)}; found {found}")
        counts = self.handling_min_by_cranes
        if counts and max(counts) - min(counts) + 1 != len(counts):
            raise ValueError("handling_min_by_cranes needs consecutive crane counts")
        fewest = self.min_cranes or 0 if self.moves is None else self.min_cranes or 1
        if self.max_cranes is not None and self.max_cranes < fewest:
            raise ValueError(f"max_cranes must be at least {fewest}")
        return self

    @model_validator(mode="after")
    def _status_has_its_pin(self) -> Self:
        pin = self.pinned
        if self.status == "inbound" and pin.berth_at is None:
            raise ValueError("an inbound call needs a pinned berth_at")
        if self.status == "alongside" and (pin.quay is None or pin.position_m is None):
            raise ValueError("a call alongside needs a pinned quay and position_m")
        return self


_NO_PIN = Pin()
