"""A shift as a row of the terminal editor, and the patterns of shifts to start from."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby

from quayline.planning.errors import InputError
from quayline.planning.shifts import WEEKDAYS
from quayline.web.forms.entry import Field
from quayline.web.forms.kinds import NUMBER, WHOLE, Kind

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_BETWEEN_PARTS = re.compile(r"[,;]|\band\b")
_UNTIL = re.compile(r"[-\u2013\u2014]|\bto\b")


class TimeOfDay(Kind):
    """22:00, which may be typed as 22, 2200 or 22.00. The model checks the rest."""

    name = "clock"

    def read(self, text: str) -> str:
        short = re.fullmatch(r"([0-9]{1,2}?)(?:[.h]?([0-9]{2}))?", text.strip())
        return f"{short[1]}:{short[2] or '00'}" if short else text


class Days(Kind):
    """Mon-Fri, Sun. Empty is every day."""

    def show(self, value: Iterable[str]) -> str:
        if set(value) == set(WEEKDAYS):
            return ""
        runs = (list(run) for is_in, run in groupby(WEEKDAYS, set(value).__contains__) if is_in)
        return ", ".join("-".join(dict.fromkeys((run[0], run[-1]))).title() for run in runs)

    def read(self, text: str) -> list[str]:
        numbers: set[int] = set()
        for part in _parts(text.lower()):
            first, *rest = (_day_number(name.strip()) for name in _UNTIL.split(part, maxsplit=1))
            further = (rest[0] - first) % 7 if rest else 0
            numbers.update((first + day) % 7 for day in range(further + 1))
        return [WEEKDAYS[number] for number in sorted(numbers)]


class Breaks(Kind):
    """10:00-10:30, 12:00-12:15"""

    def show(self, value: Iterable[Mapping[str, str]]) -> str:
        return ", ".join(f"{each['start']}-{each['end']}" for each in value)

    def read(self, text: str) -> list[dict[str, str]]:
        spans = [_UNTIL.split(part) for part in _parts(text)]
        if any(len(span) != 2 for span in spans):
            raise InputError("write each break with its start and end, as in 10:00-10:30")
        return [{"start": _CLOCK.read(start), "end": _CLOCK.read(end)} for start, end in spans]


def _parts(text: str) -> list[str]:
    return [part.strip() for part in _BETWEEN_PARTS.split(text) if part.strip()]


def _day_number(name: str) -> int:
    found = [number for number, day in enumerate(_DAY_NAMES) if day.startswith(name)]
    if len(found) != 1:
        raise InputError(f"“{name}” is not a day; write days as in Mon-Fri, Sun")
    return found[0]


_CLOCK = TimeOfDay()

SHIFT = (
    Field("name", "Shift"),
    Field("start", "From", _CLOCK, when_empty="hh:mm"),
    Field("end", "To", _CLOCK, when_empty="hh:mm"),
    Field("days", "Days", Days(), hint="On which it starts: Mon-Fri, Sun.", when_empty="every day"),
    Field("breaks", "Breaks", Breaks(), hint="10:00-10:30, 12:00-12:15.", when_empty="none"),
    Field("gangs", "Gangs", WHOLE, hint="The most that can be ordered.", when_empty="no limit"),
    Field("gang_cost", "Cost of a gang", NUMBER, hint="For the whole shift.", when_empty="0"),
)

PRESETS = {
    "Three of 8 h": [
        {"name": "Early", "start": "06:00", "end": "14:00", "breaks": "10:00-10:30"},
        {"name": "Late", "start": "14:00", "end": "22:00", "breaks": "18:00-18:30"},
        {"name": "Night", "start": "22:00", "end": "06:00", "breaks": "02:00-02:30"},
    ],
    "Two of 12 h": [
        {"name": "Day", "start": "07:00", "end": "19:00", "breaks": "12:30-13:30"},
        {"name": "Night", "start": "19:00", "end": "07:00", "breaks": "00:30-01:30"},
    ],
    "Days only": [{"name": "Day", "start": "07:00", "end": "19:00", "breaks": "12:30-13:30"}],
}
