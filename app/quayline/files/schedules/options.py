"""What a planner may say about a schedule's file."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field, field_validator

from quayline.files.schedules.fields import FIELDS
from quayline.files.tables.opening import FileOptions


class ScheduleOptions(FileOptions):
    # The field for a column, by its header; "" for a column not to be read.
    columns: dict[str, str] = Field(default_factory=dict)

    # Only rows with one of these values, and with an ETA from the first day to the last.
    port: tuple[str, ...] = ()
    terminal: tuple[str, ...] = ()
    berth: tuple[str, ...] = ()
    ship_type: tuple[str, ...] = ()
    first_day: date | None = None
    last_day: date | None = None

    # By row number.
    fixes: dict[int, dict[str, str]] = Field(default_factory=dict)
    leave_out: frozenset[int] = frozenset()
    # Leave out the rows that cannot be calls, with a note, instead of refusing the file.
    leave_out_faulty: bool = False

    # What "arrived" means in this list, and what its berth is for a call yet to berth.
    arrived_means: Literal["anchorage", "berth"] | None = None
    file_berth: Literal["ignored", "preferred", "pinned"] | None = None

    # For what the file lacks.
    fill_work: Literal["moves", "stay"] | None = None
    default_length_m: Annotated[float, Field(gt=0, le=1000)] | None = None
    default_draft_m: Annotated[float, Field(gt=0, le=50)] | None = None
    default_moves: Annotated[int, Field(gt=0, le=1_000_000)] | None = None

    @field_validator("fixes")
    @classmethod
    def _fix_known_fields(cls, fixes: dict[int, dict[str, str]]) -> dict[int, dict[str, str]]:
        for name in {name for row in fixes.values() for name in row} - set(FIELDS):
            raise ValueError(f"{name!r} is not a field")
        return fixes
