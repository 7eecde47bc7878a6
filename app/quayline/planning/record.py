"""What every part of a problem file has in common."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone
from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    AwareDatetime,
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    model_validator,
)

FIRST_YEAR, LAST_YEAR = 1970, 2200
MAX_METRES = 100_000
MAX_MINUTES = 366 * 24 * 60


@lru_cache(maxsize=256)
def _fixed_zone(offset: timedelta | None) -> timezone | None:
    """One object for each offset, as times that share theirs are much quicker to compare."""
    return None if offset is None or offset.total_seconds() % 60 else timezone(offset)


def _whole_minute(time: datetime) -> datetime:
    if not FIRST_YEAR <= time.year <= LAST_YEAR:
        raise ValueError(f"the year must be from {FIRST_YEAR} to {LAST_YEAR}")
    zone = _fixed_zone(time.utcoffset())
    if zone is None or time.second or time.microsecond:
        raise ValueError("times are in whole minutes")
    # Python subtracts two times of one named zone by the wall clock; a fixed offset is safe.
    return time if time.tzinfo is zone else time.replace(tzinfo=zone)


Time = Annotated[AwareDatetime, AfterValidator(_whole_minute)]
# PostgreSQL cannot store a NUL.
Text = Annotated[str, StringConstraints(max_length=500, pattern=r"^[^\x00]*$")]
Name = Annotated[str, StringConstraints(min_length=1, max_length=200, pattern=r"^[^\x00]*$")]
Metres = Annotated[int, Field(ge=0, le=MAX_METRES)]
Minutes = Annotated[int, Field(ge=0, le=MAX_MINUTES)]
Money = Annotated[float, Field(ge=0, le=1e12)]


class Record(BaseModel):
    """An immutable value that refuses unknown fields and reads null as absent."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = cls.__pydantic_fields__
        return {key: value for key, value in data.items() if value is not None or key not in known}

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed, validated again. None clears a field."""
        given = {name: getattr(self, name) for name in self.model_fields_set}
        return self.model_validate(given | changes)

    def to_document(self) -> dict[str, Any]:
        """The record as it stands in a JSON file."""
        return self.model_dump(mode="json", exclude_none=True)


class Period(Record):
    """A stretch of time that includes its start and excludes its end."""

    start: Time
    end: Time
    reason: Text | None = None

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        if self.end <= self.start:
            raise ValueError("end must be after start")
        return self


def require_unique(kind: str, ids: Iterable[str]) -> None:
    for name, count in Counter(ids).items():
        if count > 1:
            raise ValueError(f"{kind} id {name!r} is used {count} times")
