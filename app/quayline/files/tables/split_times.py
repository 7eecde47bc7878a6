"""Times that a table's layout has taken apart, put together again in one cell."""

import re

from quayline.files.cells.dates import parse_stamp
from quayline.files.cells.days import parse_days
from quayline.files.cells.headers import header_meanings
from quayline.files.questions import listing, quoted
from quayline.files.tables.grid import Grid, tidy
from quayline.files.tables.table import has_date
from quayline.files.vocabulary import meanings, squash, words

_SAMPLE_ROWS = 100
_HALVES = ("am", "pm")
_MONTH_AND_YEAR = re.compile(r"([^\W\d]+)\.?,? (?:de )?(20\d\d)\b")
_YEAR = re.compile(r"20\d\d")
_FOUR_DIGITS = re.compile(r"([01]\d|2[0-3])([0-5]\d)")
_DAY_OF_MONTH = re.compile(r"(?:[^\W\d]+,? )?\d\d?(?: [^\W\d]+)?")
_DATE_IN_TEXT = re.compile(
    r"(?<![\d/.-])(?:\d{1,4}[-/.]\w{1,9}[-/.]\d{2,4}"
    r"|\d\d?[^\W\d]{0,2}\.? (?:de )?[^\W\d]+\.?,? (?:de )?\d{4}"
    r"|[^\W\d]+\.? \d\d?[^\W\d]{0,2},? \d{4}|\d{4} ?[年년] ?\d\d? ?[月월] ?\d\d? ?[日일])(?![\d/-])"
)
# The date on which a report was made, or on which a longer one starts or ends.
_NOT_THE_DAY = re.compile(
    r"(?i)print|generat|creat|updat|issued|export|as (?:of|at)\b|\bweek|\bfrom\b|\buntil\b"
    r"|\bstand\b|referen|impres|emiti|actualiz|atualiz|mise? à jour|\d:\d\d"
)

Rows = list[list[str]]


def join_split_times(grid: Grid) -> None:
    """Changes the rows in place, and keeps their number."""
    _join_half_days(grid.rows)
    _join_minutes(grid.rows)
    if titles := _hand_down_days(grid.rows):
        grid.notes.append(f"Times are on the date in the title above them: {listing(titles, 3)}.")


def _join_left(rows: Rows, index: int, mark: str) -> None:
    for row in rows:
        if index < len(row) and row[index].strip() and row[index - 1].strip()[-1:].isdigit():
            row[index - 1 : index + 1] = f"{row[index - 1]}{mark}{row[index].strip():0>2}", ""


def _join_half_days(rows: Rows) -> None:
    """A column of AM and PM. Without an AM, PM may be the French for high water."""
    cells = ((index, cell) for row in rows[:_SAMPLE_ROWS] for index, cell in enumerate(row[:200]))
    halves = {(index, squash(cell)) for index, cell in cells if index and squash(cell) in _HALVES}
    is_headed = any(squash(cell) == "ampm" for row in rows[:10] for cell in row[:200])
    if all(half == "pm" for _, half in halves) and not is_headed:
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
    is_labelled = len(used) == 2 and used[0].rstrip().endswith(":")
    return tidy(" ".join(used)) if len(used) == 1 or is_labelled else ""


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


def _day_in(title: str, *, is_wordy: bool) -> str | None:
    """The one date that a title gives for the rows under it, among other words if `is_wordy`."""
    if not title or len(title) > 200 or parse_days(title):
        return title if len(title) <= 200 else None
    days = _DATE_IN_TEXT.findall(title) if is_wordy and not _NOT_THE_DAY.search(title) else []
    return days[0] if len(days) == 1 and parse_days(days[0]) else None


def _have_own_days(rows: Rows) -> bool:
    """Whether the rows give their days in parts, which a date in a letterhead must not overrule."""
    body = [[tidy(cell) for cell in row[:200]] for row in rows[:_SAMPLE_ROWS] if not _title(row)]
    timed = [row for row in body if any(map(_is_clock, row))]
    has_years = all(any(_YEAR.fullmatch(cell) for cell in row) for row in timed)
    weekdays = {squash(cell) for row in timed for cell in row[:3]} & words("weekdays")
    is_headed = any(_names(cell, "day") for row in body if row not in timed for cell in row)
    return has_years or len(weekdays) > 2 or is_headed


def _hand_down_days(rows: Rows) -> list[str]:
    """Under a title with a date, each row's first time of day is on that date.

    Returns the titles that say more than the date, as it may be the date of something else.
    """
    if not _has_titled_dates(rows):
        return []
    day, title, used = "", "", {}
    is_wordy = not _have_own_days(rows)
    headed = _columns_of_times(rows)
    for row in rows:
        if found := _day_in(_title(row), is_wordy=is_wordy):
            day, title = found, _title(row)
            row[:] = [] if day == title else [title.replace(day, "…")]
        elif day:
            clocks = (i for i, cell in enumerate(row) if _is_clock(tidy(cell)))
            index = next(clocks, None)
            if index is None and len(headed) == 1 and headed[0] < len(row):
                compact = _FOUR_DIGITS.fullmatch(tidy(row[headed[0]]))
                if compact and not has_date(row):
                    index, row[headed[0]] = headed[0], f"{compact[1]}:{compact[2]}"
            if index is not None and not has_date(row):
                row[index] = f"{day} {tidy(row[index])}"
                used[title] = day
    return [quoted(title) for title, day in used.items() if title != day]


def _columns_of_times(rows: Rows) -> list[int]:
    """Those under a header such as "Time" or "ETA", where 0600 is a time of day."""
    headers = (row[:200] for row in rows[:_SAMPLE_ROWS] if not _title(row))
    found = {
        index
        for row in headers
        for index, cell in enumerate(row)
        if not cell[:1].isdigit()
        for one in header_meanings(cell, "schedule")
        if one.field == "eta" and not one.is_partial
    }
    return sorted(found)


def _is_clock(cell: str) -> bool:
    return (":" in cell or "h" in cell[1:3]) and bool(parse_stamp(cell))
