"""The weekly windows that lines buy, as they repeat on the terminal's clocks."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Annotated, NamedTuple
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator

from quayline.planning.record import MAX_METRES, Metres, Name, Record, Text
from quayline.planning.shifts import DAY_MIN, WEEKDAYS, ClockTime, Weekday

MAX_WINDOWS = 200
WEEK_MIN = 7 * DAY_MIN
WEEK = timedelta(days=7)
DEFAULT_GRACE_H = 6
DEFAULT_PRIORITY = 2.0

WindowHours = Annotated[float, Field(ge=0.25, le=168)]
WindowLength = Annotated[float, Field(gt=0, le=MAX_METRES)]
WindowMoves = Annotated[int, Field(gt=0, le=1_000_000)]
GraceHours = Annotated[float, Field(ge=0, le=72)]


def service_key(name: str | None) -> str:
    """Lists differ in case, spaces and hyphens."""
    text = unicodedata.normalize("NFKC", name or "").casefold()
    return re.sub(r"[\W_]+", "", text) or text.strip()


class ServiceWindow(Record):
    """The berth is the service's from `day` at `time`, for `hours`.

    Its place is a `berth`, or a `quay` with the hull's low end at `position_m`. A ship that can be
    at the berth within `grace_h` of the opening is on its window.
    """

    service: Name
    line: Text | None = None
    day: Weekday
    time: ClockTime
    hours: WindowHours
    quay: Name | None = None
    berth: Name | None = None
    position_m: Metres | None = None
    length_m: WindowLength | None = None
    moves: WindowMoves | None = None
    grace_h: GraceHours = DEFAULT_GRACE_H

    @field_validator("service")
    @classmethod
    def _is_named(cls, name: str) -> str:
        if not name.strip():
            raise ValueError("is required")
        return name.strip()

    @property
    def label(self) -> str:
        return f"{self.service}, {self.day.title()} {self.time}"

    @property
    def week_minute(self) -> int:
        """Clock minutes since Monday began."""
        return WEEKDAYS.index(self.day) * DAY_MIN + 60 * int(self.time[:2]) + int(self.time[3:])

    @property
    def key(self) -> tuple[int, str]:
        """What no two windows of a terminal share. It sorts them through the week."""
        return self.week_minute, service_key(self.service)

    def in_week(self, monday: date, zone: ZoneInfo) -> "DatedWindow":
        # The sum keeps to the wall clock, with the offset from before a change of the clocks.
        opens = datetime.combine(monday, time(), zone) + timedelta(minutes=self.week_minute)
        closes = opens.astimezone(UTC) + timedelta(minutes=round(60 * self.hours))
        return DatedWindow(self, on_clocks(opens, zone), on_clocks(closes, zone))

    def opening_in(self, start: datetime, end: datetime, zone: ZoneInfo) -> Iterator["DatedWindow"]:
        monday, last = (monday_of(each.astimezone(zone).date()) for each in (start, end))
        while monday <= last:
            if start <= (dated := self.in_week(monday, zone)).opens < end:
                yield dated
            monday += WEEK


class DatedWindow(NamedTuple):
    """One week's turn of a window."""

    window: ServiceWindow
    opens: datetime
    closes: datetime


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


def day_and_time(week_minute: int) -> dict[str, str]:
    day, minute = divmod(week_minute % WEEK_MIN, DAY_MIN)
    return {"day": WEEKDAYS[day], "time": f"{minute // 60:02}:{minute % 60:02}"}


def on_clocks(moment: datetime, zone: ZoneInfo) -> datetime:
    """With a fixed offset, as Python subtracts two times of one named zone by the wall clock."""
    local = moment.astimezone(UTC).astimezone(zone)
    return local.astimezone(timezone(local.utcoffset() or timedelta()))
