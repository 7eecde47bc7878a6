"""A terminal's shifts, as they repeat week by week on its clocks."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from quayline.planning.record import Money, Name, Record, require_unique

MAX_SHIFTS = 28
MAX_BREAKS = 8
MAX_GANGS = 3000
DAY_MIN = 24 * 60

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def _clock_time(text: str) -> str:
    found = re.fullmatch(r"([01]?[0-9]|2[0-3]|24(?=:00)):([0-5][0-9])(:00)?", text.strip())
    if not found:
        raise ValueError(f"should be a time of day such as 22:00, not {text[:20]!r}")
    return f"{int(found[1]) % 24:02}:{found[2]}"


ClockTime = Annotated[str, AfterValidator(_clock_time)]
Gangs = Annotated[int, Field(ge=1, le=MAX_GANGS)]


class ClockSpan(Record):
    """From one time of day to the next time that the clocks show another."""

    start: ClockTime
    end: ClockTime

    @property
    def hours(self) -> str:
        return f"{self.start} to {self.end}"

    def minutes(self, since: int = 0) -> tuple[int, int]:
        """Its first start at or after `since`, and its end, in clock minutes after a midnight."""
        start, end = (60 * int(text[:2]) + int(text[3:]) for text in (self.start, self.end))
        start = since + (start - since) % DAY_MIN
        return start, start + ((end - start) % DAY_MIN or DAY_MIN)


class Break(ClockSpan):
    pass


class Shift(ClockSpan):
    name: Name
    days: Annotated[tuple[Weekday, ...], Field(min_length=1)] = WEEKDAYS
    gangs: Gangs | None = None
    gang_cost: Money = 0
    breaks: Annotated[tuple[Break, ...], Field(max_length=MAX_BREAKS)] = ()

    @model_validator(mode="after")
    def _breaks_fit(self) -> Self:
        require_unique("day", self.days)
        start, end = self.minutes()
        resting: set[int] = set()
        for each in self.breaks:
            rest_from, rest_to = each.minutes(start)
            if rest_to > end:
                raise ValueError(f"the break {each.hours} is outside the shift, {self.hours}")
            resting.update(range(rest_from, rest_to))
        if len(resting) == end - start:
            raise ValueError("its breaks leave no time to work")
        return self


def require_no_overlap(shifts: Sequence[Shift]) -> None:
    # The eighth day is the next Monday, into which Sunday's last shift may run.
    spans = sorted(
        (*shift.minutes(day * DAY_MIN), number)
        for number, shift in enumerate(shifts)
        for day in range(8)
        if WEEKDAYS[day % 7] in shift.days
    )
    for (_, end, one), (start, _, other) in pairwise(spans):
        if start < end:
            first, second = shifts[one], shifts[other]
            raise ValueError(
                f"shifts {first.name} ({first.hours}) and {second.name} ({second.hours}) "
                f"overlap on {WEEKDAYS[start // DAY_MIN % 7].title()}"
            )
