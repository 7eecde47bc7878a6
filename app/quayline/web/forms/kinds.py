"""How each kind of value is shown in an input, and read back from what was typed."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from quayline.planning.errors import InputError
from quayline.planning.record import FIRST_YEAR, LAST_YEAR

_WHOLE = re.compile(r"[-+]?[0-9]{1,15}")
# A comma before three digits may as well mark thousands, so it is not taken as a decimal sign.
_DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+|[0-9]+,[0-9]{1,2})(e[-+]?[0-9]{1,2})?")
_TIME = re.compile(
    r"(\d{4}-\d\d-\d\d)[ T]+(\d\d?):?(\d\d)(?::00)? ?(Z|[-+]\d\d:\d\d)?", flags=re.ASCII
)


class Kind:
    """Plain text. `name` sets the input's width and alignment."""

    name = "text"

    def show(self, value: Any) -> str:
        return str(value)

    def read(self, text: str) -> Any:
        return text


class Whole(Kind):
    name = "number"

    def read(self, text: str) -> int:
        if not _WHOLE.fullmatch(text):
            raise InputError(f"“{text}” is not a whole number, such as 1200")
        return int(text)


@dataclass(frozen=True)
class Number(Kind):
    name = "number"
    shown_times: int = 1

    def show(self, value: float) -> str:
        return f"{value * self.shown_times:.12g}"

    def read(self, text: str) -> float:
        if not _DECIMAL.fullmatch(text):
            raise InputError(f"“{text}” is not a number, such as 12.5 or 1200")
        return float(f"{float(text.replace(',', '.')) / self.shown_times:.15g}")


@dataclass(frozen=True)
class LocalTime(Kind):
    """A time on the terminal's clock. It needs an offset only in the hour that occurs twice."""

    name = "time"
    zone: ZoneInfo

    def show(self, value: datetime) -> str:
        local = value.astimezone(self.zone)
        is_repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
        return (local if is_repeated else local.replace(tzinfo=None)).isoformat(" ", "minutes")

    def read(self, text: str) -> datetime:
        time = _written_time(text)
        if time.tzinfo:
            return time
        first, second = (time.replace(tzinfo=self.zone, fold=fold) for fold in (0, 1))
        if first.utcoffset() == second.utcoffset():
            return first
        if first.astimezone(UTC) > second.astimezone(UTC):
            raise InputError(f"the clocks go forward and skip {text} in {self.zone}")
        raise InputError(
            f"the clocks go back, so {text} occurs twice: "
            f"write {self.show(first)} for the first or {self.show(second)} for the second"
        )


def _written_time(text: str) -> datetime:
    parts = _TIME.fullmatch(text)
    if not parts:
        raise InputError(f"“{text}” is not a date and time, such as 2027-03-31 14:30")
    day, hour, minute, offset = parts.groups(default="")
    try:
        time = datetime.fromisoformat(f"{day}T{hour:0>2}:{minute}{offset}")
    except ValueError:
        raise InputError(f"there is no such date and time as {text}") from None
    if not FIRST_YEAR <= time.year <= LAST_YEAR:
        raise InputError(f"the year must be from {FIRST_YEAR} to {LAST_YEAR}")
    return time


class Names(Kind):
    """North, South. A name that holds a comma stands in quotes."""

    def show(self, value: Iterable[str]) -> str:
        return ", ".join(_quoted(name) for name in value)

    def read(self, text: str) -> Any:
        try:
            names = next(csv.reader(io.StringIO(text), skipinitialspace=True))
        except csv.Error:
            raise InputError("this is not a list with commas between its parts") from None
        return [name.strip() for name in names if name.strip()]


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""')) if "," in name or '"' in name else name


@dataclass(frozen=True)
class MinutesBy(Names):
    """2: 900, 3: 660"""

    name = "list"
    example: str

    def show(self, value: Any) -> str:
        return super().show(f"{key}: {minutes}" for key, minutes in value.items())

    def read(self, text: str) -> dict[str, int]:
        table: dict[str, int] = {}
        for pair in super().read(text):
            key, _, minutes = (part.strip() for part in pair.rpartition(":"))
            if not key or key in table:
                raise InputError(f"write each once with its minutes, as in {self.example}")
            table[key] = WHOLE.read(minutes)
        return table


TEXT = Kind()
WHOLE = Whole()
NUMBER = Number()
PERCENT = Number(shown_times=100)
