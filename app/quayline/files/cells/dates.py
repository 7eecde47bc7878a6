"""Dates and times of day as people write them. `calendar` settles what one cell leaves open."""

import re
import unicodedata
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from quayline.files.cells.zones import ABBREVIATIONS
from quayline.files.vocabulary import meanings, squash, words
from quayline.planning.record import FIRST_YEAR, LAST_YEAR

DateOrder = Literal["dmy", "mdy", "ymd"]
# Year (None if not written), month and day.
Day = tuple[int | None, int, int]
# The key of the only reading of a date whose order is plain.
PLAIN = ""

_DAY_SECONDS = 86_400
# Nearly every cell has this form, which is read without a search.
_USUAL = re.compile(
    r"(\d{1,4}[-/.]\d\d?[-/.]\d{2,4})[T ]([01]?\d|2[0-3]):([0-5]\d)(?::00)?(Z|[-+]\d\d:\d\d)?"
)
_SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)
_UNIX_TIME = re.compile(r"(1\d{9})(?:\d{3})?")
_UNIX_ZERO = date(1970, 1, 1)
_MORNING, _AFTERNOON = "오전|上午|午前", "오후|下午|午後"
_ZONES = "|".join(ABBREVIATIONS).lower()
_AFTER_CLOCK = (
    r" ?(?P<half>[ap]\.? ?m\b\.?)?"
    r" ?\(?(?P<zone>(?:utc|gmt)? ?[-+]\d\d?(?::?\d\d)?(?![\d/.:-])"
    rf"|(?:{_ZONES})\b)?\)?"
)
_CLOCKS = [
    re.compile(pattern + _AFTER_CLOCK)
    for pattern in (
        rf"(?P<before>{_MORNING}|{_AFTERNOON})? ?(?<![\d+])(?P<hour>\d\d?) ?[:h時时시] ?"
        r"(?P<minute>\d\d)[分분]?(?::(?P<second>\d\d(?:[.,]\d+)?))?",
        r"(?<![\d/.-])(?P<hour>\d\d?)(?:\.(?P<minute>\d\d))?(?= ?[ap]\.?m\b)",
        r"(?<![\d/.-])(?P<hour>\d\d?) ?(?:h|時|时|시)$",
        # 0830 and 08.30 are times only after a date.
        r"(?<=[\d)][ t])(?P<hour>\d\d?)\.?(?P<minute>\d\d)(?P<second>\d\d)?(?![\d/.])",
    )
]
_COMPACT = re.compile(r"((?:19|20|21)\d\d)(\d\d)(\d\d)(\d{4}(?:\d\d)?)?")
_BARE_CLOCK = re.compile(r"(\d\d?)[.,]?(\d\d)(?: ?(?:h|hrs?|lt))?|(\d\d?)")
_DAY_FRACTION = re.compile(r"0?[.,]\d+")
_TOKENS = re.compile(r"\d+|[^\W\d_]+")


class Stamp(NamedTuple):
    """What one cell says of a time."""

    # The day under each order that gives a real date. Empty for a bare time of day.
    days: dict[str, Day]
    seconds: float | None = None
    zone: str | None = None


def parse_stamp(cell: str) -> Stamp | None:
    """A date, a time of day or both; None if the cell is none of these."""
    if usual := _USUAL.fullmatch(cell):
        day, hour, minute, zone = usual.groups()
        days = _days(day)
        return Stamp(days, int(hour) * 3600 + int(minute) * 60, zone) if days else None
    return _parse_freely(cell) if 0 < len(cell) <= 70 else None


@lru_cache(maxsize=8192)
def _parse_freely(cell: str) -> Stamp | None:
    text = unicodedata.normalize("NFKC", cell).lower().replace("−", "-").strip("*~ ")
    if _SERIAL.fullmatch(text):
        return _counted_from(_SERIAL_ZERO, float(text.replace(",", ".")) * _DAY_SECONDS, None)
    if unix := _UNIX_TIME.fullmatch(text):
        return _counted_from(_UNIX_ZERO, int(unix[1]), "Z")
    if compact := _COMPACT.fullmatch(text):
        text = "{}-{}-{} {}".format(*compact.groups(""))
    for pattern in _CLOCKS:
        if (clock := pattern.search(text)) and (stamp := _around_clock(text, clock)):
            # In "3 Jan 2024" the last number is the year, not 20:24.
            lost_year = any(day[0] is None for day in stamp.days.values()) and _days(text)
            return Stamp(_days(text)) if lost_year and pattern is _CLOCKS[-1] else stamp
    return Stamp(days) if ":" not in text and (days := _days(text)) else None


def parse_clock(cell: str) -> Stamp | None:
    """A cell of a column known to hold times of day, where 830 and 0.354 are times too."""
    if _DAY_FRACTION.fullmatch(cell) and (len(cell) != 4 or int(cell[2:]) > 59 or cell[2:] == "25"):
        return Stamp({}, round(float(cell.replace(",", ".")) * _DAY_SECONDS))
    if bare := _BARE_CLOCK.fullmatch(cell.lower()):
        cell = f"{bare[1] or bare[3]}:{bare[2] or '00'}"
    # Excel gives a bare time the day on which its calendar starts.
    stamp = parse_stamp(re.sub(r"^(?:1899-12-3[01]|1900-01-0[01])[T ]", "", cell))
    return stamp if stamp and not stamp.days else None


def _counted_from(zero: date, seconds: float, zone: str | None) -> Stamp:
    days, rest = divmod(round(seconds), _DAY_SECONDS)
    day = zero + timedelta(days)
    return Stamp({PLAIN: (day.year, day.month, day.day)}, rest, zone)


def _around_clock(text: str, clock: re.Match[str]) -> Stamp | None:
    parts = clock.groupdict()
    hour, minute = int(parts["hour"]), int(parts.get("minute") or 0)
    second = float((parts.get("second") or "0").replace(",", "."))
    if half := parts["half"] or parts.get("before"):
        is_afternoon = half.startswith("p") or half in _AFTERNOON
        if hour > 12 and not is_afternoon:
            return None
        hour = hour % 12 + 12 * is_afternoon if hour < 24 else hour
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second >= 60 or seconds > _DAY_SECONDS:
        return None
    rest = f"{text[: clock.start()].removesuffix('t')} {text[clock.end() :]}"
    zone = parts["zone"] and parts["zone"].strip().upper()
    if days := _days(rest):
        return Stamp(days, seconds, zone)
    is_bare = all(squash(token) in words("date_fillers") for token in _TOKENS.findall(rest))
    return Stamp({}, seconds, zone) if is_bare else None


@lru_cache(maxsize=8192)
def _days(text: str) -> dict[str, Day]:
    if compact := _COMPACT.fullmatch(text.strip()):
        text = "{}-{}-{}".format(*compact.groups())
    numbers, month = [], None
    for token in _TOKENS.findall(text):
        word = squash(token)
        if token.isdecimal():
            numbers.append(token)
        elif word in meanings("months"):
            month = int(meanings("months")[word])
        elif word not in words("weekdays") and word not in words("date_fillers"):
            return {}
    if any(len(number) not in (1, 2, 4) for number in numbers):
        return {}
    if month and len(numbers) < 3:
        readings = _beside_month_name(numbers, month, text)
    else:
        readings = _all_in_numbers(numbers, text)
    return {order: day for order, day in readings.items() if _exists(day)}


def _beside_month_name(numbers: list[str], month: int, text: str) -> dict[str, Day]:
    # Navis N4 writes 26-Oct-08 for 8 October 2026.
    if re.search(r"(?<!\d)\d\d-[^\W\d]+-\d\d(?!\d)", text):
        first, last = numbers
        return {"dmy": (_year(last), month, int(first)), "ymd": (_year(first), month, int(last))}
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return {PLAIN: (_year(year), month, int(day))}
    return {PLAIN: (None, month, int(numbers[0]))} if numbers else {}


def _all_in_numbers(numbers: list[str], text: str) -> dict[str, Day]:
    is_east_asian = bool(re.search(r"\d ?[月월]", text))
    if len(numbers) == 2:
        first, second = map(int, numbers)
        if is_east_asian:
            return {PLAIN: (None, first, second)}
        # Without a slash, a dash or a closing point, 7.4 is a number.
        is_date = re.search(r"\d[/-]\d|\d\.\d\d?\.", text)
        return {"dmy": (None, second, first), "mdy": (None, first, second)} if is_date else {}
    if len(numbers) != 3:
        return {}
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4 or is_east_asian:
        return {PLAIN: (_year(numbers[0]), second, third)}
    year = _year(numbers[2])
    readings: dict[str, Day] = {"dmy": (year, second, first)}
    # Nobody who writes the month first writes it with points.
    if not re.search(r"\d\. ?\d+\. ?\d", text) or second > 12:
        readings["mdy"] = (year, first, second)
    if len(numbers[2]) < 4:
        readings["ymd"] = (_year(numbers[0]), second, third)
    return readings


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _exists(day: Day) -> bool:
    leap_year = 2000
    try:
        return (
            FIRST_YEAR <= date(leap_year if day[0] is None else day[0], *day[1:]).year < LAST_YEAR
        )
    except ValueError:
        return False
