"""Times that a table's layout has taken apart, put together again in one cell."""

import re

from quayline.files.cells.dates import parse_stamp
from quayline.files.cells.days import parse_days
from quayline.files.cells.headers import header_meanings
from quayline.files.tables.grid import tidy
from quayline.files.tables.table import has_date
from quayline.files.vocabulary import meanings, squash

_SAMPLE_ROWS = 100
_HALVES = ("am", "pm")
_MONTH_AND_YEAR = re.compile(r"([^\W\d]+)\.?,? (?:de )?(20\d\d)\b")
_DAY_OF_MONTH = re.compile(r"(?:[^\W\d]+,? )?\d\d?(?: [^\W\d]+)?")

Rows = list[list[str]]


def join_split_times(rows: Rows) -> None:
    """Changes the rows in place, and keeps their number."""
    _join_half_days(rows)
    _join_minutes(rows)
    _hand_down_days(rows)


def _join_left(rows: Rows, index: int, mark: str) -> None:
    for row in rows:
        if index < len(row) and row[index].strip() and row[index - 1].strip()[-1:].isdigit():
            row[index - 1 : index + 1] = f"{row[index - 1]}{mark}{row[index].strip():0>2}", ""


def _join_half_days(rows: Rows) -> None:
    """A column of AM and PM. Without an AM, PM may be the French for high water."""
    cells = ((index, cell) for row in rows[:_SAMPLE_ROWS] for index, cell in enumerate(row[:200]))
    halves = {(index, squash(cell)) for index, cell in cells if index and squash(cell) in _HALVES}
    if all(half == "pm" for _, half in halves):
        return
    for index in dict(halves):
        marked = (row for row in rows if index < len(row) and squash(row[index]) in _HALVES)
        _join_left([row for row in marked if ":" in row[index - 1]], index, " ")


def _join_minutes(rows: Rows) -> None:
    """A column of minutes after one of hours."""
    for place, row in enumerate(rows[:_SAMPLE_ROWS]):
        for index, cell in enumerate(row[1:200], 1):
            if _names(cell, "minute") and _names(row[index - 1], "hour"):
                _join_left(rows[place + 1 :], index, ":")


def _names(header: str, field: str) -> bool:
    found = () if header[:1].isdigit() else header_meanings(header, "tide")
    return any(meaning.field == field for meaning in found)


def _title(row: list[str]) -> str:
    used = [cell for cell in row if cell.strip()]
    return tidy(used[0]) if len(used) == 1 else ""


def _has_titled_dates(rows: Rows) -> bool:
    """Whether dates stand hardly anywhere but in titles."""
    body = [row for row in rows[:_SAMPLE_ROWS] if len(row) > 1 and not _title(row)]
    return sum(map(has_date, body)) * 4 < len(body)


def hand_down_months(rows: Rows) -> None:
    """Under the title "March 2027", a row that starts with 4 is of 4 March 2027."""
    month = ""
    for row in rows if _has_titled_dates(rows) else ():
        if title := _title(row):
            found = _MONTH_AND_YEAR.search(title)
            is_month = found and squash(found[1]) in meanings("months") and not parse_days(title)
            month = found[0] if found and is_month else month
        elif month and row and _DAY_OF_MONTH.fullmatch(day := tidy(row[0])):
            row[0] = f"{day} {month}" if parse_days(f"{day} {month}") else day


def _hand_down_days(rows: Rows) -> None:
    """Under a title that is a date, each row's first time of day is on that date."""
    day = ""
    for row in rows if _has_titled_dates(rows) else ():
        if parse_days(_title(row)):
            day, row[:] = _title(row), []
        elif day:
            clocks = (i for i, cell in enumerate(row) if ":" in cell and parse_stamp(tidy(cell)))
            if (index := next(clocks, None)) is not None and not has_date(row):
                row[index] = f"{day} {tidy(row[index])}"
