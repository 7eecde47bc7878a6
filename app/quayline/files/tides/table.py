"""Parting a tide table's rows from the text around them, and lining them up under the header."""

import re

from quayline.files.cells.headers import is_qualifier
from quayline.files.limits import check_table_size
from quayline.files.tables.grid import Grid, line_of, tidy
from quayline.files.tables.records import saved_error
from quayline.files.tables.table import distinct_labels, fields_named
from quayline.files.tides.columns import TideColumn, TideTable, cell_kind
from quayline.files.tides.layout import ROOM_FOR_OTHER_ROWS, check_height_count, is_hours_header
from quayline.planning.errors import InputError

_DATA_WITHIN = 300
# "04:29 (1.2 m)" and "04:29/H/120": a whole tide in one cell.
_WHOLE_TIDE = re.compile(
    r"(\d\d?:\d\d(?: ?[AaPp][Mm])?)[ /(]+(?:([^\W\d]+)[ /]+)?(?:\( ?)?"
    r"([-+]?\d+(?:[.,]\d+)? ?(?:m|cm|ft)?) ?\)?(?: ?[▲▼].*)?"
)


def first_data_row(rows: list[list[str]]) -> int | None:
    looks = [_looks_like_data(_cells(row[:200])) for row in rows[:_DATA_WITHIN]]
    found = [index for index, is_data in enumerate(looks) if is_data]
    # A line of the preamble may hold a date and a number too, but then a header follows it.
    for index in found[:10]:
        between = rows[index + 1 : found[min(len(found) - 1, found.index(index) + 1)]]
        if not any(fields_named(row, "tide") > 1 for row in between):
            return index
    return found[0] if found else None


def tide_table(grid: Grid) -> TideTable:
    first = first_data_row(grid.rows)
    if first is None:
        for line in map(line_of, grid.rows[:10]):
            if line.lower().startswith("error"):
                raise saved_error(line)
        raise InputError(
            "No tides were found: the file needs rows with a date, a time and a height."
        )
    check_height_count(len(grid.rows) - ROOM_FOR_OTHER_ROWS)
    first = _back_to_header(grid.rows, first)
    above = [cells for row in grid.rows[:first] if any(cells := [tidy(cell) for cell in row])]
    has_whole_tides = any(_WHOLE_TIDE.fullmatch(tidy(c)) for r in grid.rows[first:][:9] for c in r)
    split = _cells if has_whole_tides else lambda row: list(map(tidy, row))
    numbered = enumerate(map(split, grid.rows[first:]), first + grid.first_row)
    body = {number: row for number, row in numbered if any(row)}
    header = _take_header(above, len(list(filter(None, next(iter(body.values()))))))
    rows = list(body.values())
    # Split at its spaces, a sentence or a header of several words stands over the wrong columns.
    is_askew = grid.separator is None and len(header) != max(map(len, rows[:20]))
    if has_whole_tides or is_askew:
        above, header = [*above, header], []
    _check_widths(body, header, grid.separator)
    header, rows = _line_up(header, rows, is_tabbed=grid.separator == "\t")
    columns = [
        TideColumn(index, header[index], label, _sample(rows, index))
        for index, label in enumerate(distinct_labels(header))
    ]
    below = [row for row in rows[-10:] if not _looks_like_data(row)]
    remarks = [line_of(row) for row in (*above, *below)]
    return TideTable(columns, rows, list(body), grid.details + remarks)


def _cells(row: list[str]) -> list[str]:
    cells: list[str] = []
    for cell in map(tidy, row):
        whole = _WHOLE_TIDE.fullmatch(cell)
        cells += [whole[1], whole[3]] if whole else [cell]
    return cells


def _looks_like_data(row: list[str]) -> bool:
    kinds = [cell_kind(cell) for cell in row if cell]
    numbers = kinds.count("number")
    if is_hours_header(row) or not numbers:
        return False
    if "date" in kinds:
        return not row[0].endswith(":")
    return numbers >= (3 if "clock" in kinds else 5)


def _back_to_header(rows: list[list[str]], first: int) -> int:
    """The first rows may lack their heights. They belong to the table all the same."""
    while first and (row := _cells(rows[first - 1])) and len(row) == len(_cells(rows[first])):
        kinds = [cell_kind(cell) for cell in row]
        dated = [cell_kind(cell) == "date" for cell in _cells(rows[first])]
        if "date" not in kinds or not any(
            k == "date" and d for k, d in zip(kinds, dated, strict=True)
        ):
            break
        first -= 1
    return first


def _take_header(above: list[list[str]], width: int) -> list[str]:
    """Remove the header from the end of the rows above the data, and join its units to it."""
    units: list[str] = []
    if len(above) > 1 and all(is_qualifier(cell) or "_" in cell for cell in above[-1]):
        has_header_above = fields_named(above[-2], "tide") and len(above[-2]) == len(above[-1])
        units = above.pop() if has_header_above else []
    last = above[-1] if above else []
    is_full = len(list(filter(None, last))) >= max(2, width)
    if not (is_full or is_hours_header(last) or fields_named(last, "tide") > 1):
        return []
    above.pop()
    units += [""] * (len(last) - len(units))
    return [f"{name} ({unit})" if unit else name for name, unit in zip(last, units, strict=True)]


def _check_widths(body: dict[int, list[str]], header: list[str], separator: str | None) -> None:
    """An unquoted decimal comma would otherwise turn 3,5 into 3."""
    if separator != "," or not header:
        return
    for number, row in body.items():
        if any(row[len(header) :]) and _looks_like_data(row):
            raise InputError(f"Row {number} has more cells than the header. Is a comma unquoted?")


def _line_up(
    header: list[str], rows: list[list[str]], *, is_tabbed: bool
) -> tuple[list[str], list[list[str]]]:
    """Even out the rows. Tabs may have been doubled to make the columns look straight."""
    names = [name for name in header if name]
    some = rows[:200]
    is_packed = sum(len(list(filter(None, row))) == len(names) for row in some) > 0.9 * len(some)
    places = {tuple(map(bool, row)) for row in (header, *some[:1])}
    if is_tabbed and is_packed and ("" in header or len(places) > 1) and "" in some[0]:
        header, rows = names, [[cell for cell in row if cell] for row in rows]
    width = max(len(header), *map(len, rows))
    check_table_size(cells=width * len(rows))
    for row in (header, *rows):
        row += [""] * (width - len(row))
    return header, rows


def _sample(rows: list[list[str]], index: int) -> list[str]:
    # An odd step does not fall into the rhythm of two or four tides a day.
    step = len(rows) // 200 * 2 + 1
    return [row[index] for row in (*rows[:20], *rows[20::step]) if row[index]]
