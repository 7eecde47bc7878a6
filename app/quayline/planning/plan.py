"""Plans, and the front that holds them."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from quayline.planning.record import Time

MAX_PLANS = 100


class _Part(BaseModel):
    # A front file may carry further fields at any level.
    model_config = ConfigDict(extra="ignore", frozen=True, allow_inf_nan=False)

    def to_document(self) -> dict[str, Any]:
        """The value as it stands in a JSON file."""
        return self.model_dump(mode="json")


class Spell(_Part):
    """A stretch of work by one set of cranes."""

    start: Time
    end: Time
    cranes: tuple[str, ...] = ()


class Stay(_Part):
    """Where and when one call lies alongside, and which cranes work it."""

    call: str
    quay: str
    berth: str | None = None
    position_m: int
    berth_at: Time
    unberth_at: Time
    work: tuple[Spell, ...] = ()


class Plan(_Part):
    objectives: dict[str, float] = {}
    calls: tuple[Stay, ...]
    proved_optimal: bool = False


class Search(_Part):
    """How a front was made."""

    method: str
    objectives: tuple[str, ...]
    seed: int
    threads: int
    seconds: float
    iterations: int


class Front(_Part):
    format: Literal[1] = 1
    plans: tuple[Plan, ...]
    # First come, first served; absent where that order breaks a deadline or a pin.
    baseline: Plan | None = None
    # For each chosen objective, a value that no plan can beat.
    bounds: dict[str, float] = {}
    search: Search | None = None
