"""Dates as people write them. `calendar` settles what one date leaves open."""

import re
from datetime import date
from functools import lru_cache
from typing import Literal

from quayline.files.vocabulary import meanings, squash, words
from quayline.planning.record import FIRST_YEAR, LAST_YEAR

DateOrder = Literal["dmy", "mdy", "ymd"]
# Year (None if not written), month and day.
Day = tuple[int | None, int, int]
# The key of the only reading of a date whose order is plain.
PLAIN = ""

_COMPACT = re.compile(r"((?:19|20|21)\d\d)(\d\d)(\d\d)")
TOKENS = re.compile(r"\d+|[^\W\d_]+")
UNIX_ZERO = date(1970, 1, 1)


@lru_cache(maxsize=8192)
def parse_days(text: str) -> dict[str, Day]:
    """The day under each order that gives a real date."""
    if compact := _COMPACT.fullmatch(text.strip()):
        text = "{}-{}-{}".format(*compact.groups())
    numbers, month = [], None
    for token in TOKENS.findall(text):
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
        found = date(leap_year if day[0] is None else day[0], *day[1:])
    except ValueError:
        return False
    return found != UNIX_ZERO and FIRST_YEAR <= found.year < LAST_YEAR
