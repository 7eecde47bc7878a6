"""Plans, and the front that holds them."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict

from quayline.planning.objectives import OBJECTIVES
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


def _with_gang_shifts(values: dict[str, float]) -> dict[str, float]:
    """A plan with all objectives but this one comes from a release that had no shifts."""
    is_older = OBJECTIVES.keys() - values == {"gang_shifts"}
    return values | {"gang_shifts": 0.0} if is_older else values


class Plan(_Part):
    objectives: Annotated[dict[str, float], AfterValidator(_with_gang_shifts)] = {}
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
