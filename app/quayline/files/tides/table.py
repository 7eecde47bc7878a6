"""Parting a tide table's rows from the text around them, and lining them up under the header."""

import re

from quayline.files.cells.headers import is_qualifier
from quayline.files.limits import check_table_size
from quayline.files.tables.grid import Grid, line_of, tidy, tidy_all, tidy_rows
from quayline.files.tables.records import saved_error
from quayline.files.tables.split_times import hand_down_months
from quayline.files.tables.table import fields_named
from quayline.files.tides.columns import TideColumn, TideTable, cell_kind, table_from, water_in
from quayline.files.tides.layout import is_hours_header
from quayline.files.tides.stacked import has_stacked_times, pair_times_with_heights
from quayline.planning.errors import InputError

_DATA_WITHIN = 300
_ARROWS = "▲▼↑↓"
_WATER = rf"(?:[^\W\d]+|[{_ARROWS}])"
_HEIGHT = r"([-+−]?\d+(?:[.,]\d+)? ?(?:m|cm|ft)?)"
# "04:29 (1.2 m)", "Low 0429 1.2" and "04:29/H/120": a whole tide in one cell.
_WHOLE_TIDE = re.compile(
    rf"(?:{_WATER} )?(\d\d?[:h]\d\d(?: ?[AaPp][Mm])?|[0-2]\d[0-5]\d(?= ))(?: - |[ /(]+)"
    rf"(?:{_WATER}[ /]+)?(?:\( ?)?{_HEIGHT} ?\)?(?: ?[▲▼].*| {_WATER})?"
)
# "1.2 L" and "High 4.1".
_MARKED_HEIGHT = re.compile(rf"({_WATER} )?{_HEIGHT}( \(?{_WATER}\)?)?")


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
    hand_down_months(grid.rows)
    if grid.first_row == 0 and any(map(_looks_like_data, map(_cells, grid.rows[1:_DATA_WITHIN]))):
        return _table_of_records(grid)
    first = first_data_row(grid.rows)
    if (first is None or has_stacked_times(grid.rows)) and pair_times_with_heights(grid.rows):
        first = first_data_row(grid.rows)
    if first is None:
        for line in map(line_of, grid.rows[:10]):
            if line.lower().startswith("error"):
                raise saved_error(line)
        raise InputError(
            "No tides were found: the file needs rows with a date, a time and a height."
        )
    first = _back_to_header(grid.rows, first)
    above = [cells for row in grid.rows[:first] if any(cells := [tidy(cell) for cell in row])]
    top = grid.rows[first : first + 9]
    has_whole_tides = any(len(_cells(row)) > len(row) for row in top)
    split = tidy_rows(grid.rows[first:]) if _are_plain(top) else map(_cells, grid.rows[first:])
    numbered = enumerate(split, first + grid.first_row)
    body = {number: row for number, row in numbered if any(row)}
    header = _take_header(above, len(list(filter(None, next(iter(body.values()))))))
    rows = list(body.values())
    # Split at its spaces, a sentence or a header of several words stands over the wrong columns.
    is_askew = grid.separator is None and len(header) != max(map(len, rows[:20]))
    if has_whole_tides or is_askew:
        above, header = [*above, header], []
    _check_widths(body, header, grid.separator)
    header, rows = _line_up(header, rows, is_tabbed=grid.separator == "\t")
    below = [row for row in rows[-10:] if not _looks_like_data(row)]
    remarks = grid.details + [_remark(row) for row in (*above, *below)]
    return _stacked(table_from(header, rows, list(body), remarks))


def _table_of_records(grid: Grid) -> TideTable:
    """Where the rows were made from records, the first is the header and there is no other text."""
    header, *rows = grid.rows
    is_plain, rows = _are_plain(rows[:9]), tidy_rows(rows)
    rows = rows if is_plain else [list(map(_without_water, row)) for row in rows]
    return table_from(tidy_all(header), rows, list(range(1, len(rows) + 1)), grid.details)


def _are_plain(rows: list[list[str]]) -> bool:
    """Whether each cell holds one thing: a time, or a height, or the kind of water."""
    return all(_cells(row) == tidy_all(row) for row in rows)


def _remark(row: list[str]) -> str:
    """Two cells are a name and its value."""
    used = [cell for cell in row if cell]
    return f"{used[0].rstrip(':= ')}: {used[1]}" if len(used) == 2 else line_of(used)


def _stacked(table: TideTable) -> TideTable:
    """Like tables side by side, each with its own dates, are put one under another."""
    starts = [column.index for column in table.columns if column.kind == "date"]
    width = starts[1] - starts[0] if len(starts) > 1 else 0
    blocks = [table.columns[start : start + width] for start in starts]
    forms = {tuple((c.kind, c.unit) for c in block if c.sample) for block in blocks}
    has_heights = any(c.kind == "number" and not c.holds_clocks for b in blocks[:1] for c in b)
    if len(forms) > 1 or not has_heights or _have_same_times(blocks):
        return table
    parts = [
        (number, [*row[start : start + width], *[""] * (start + width - len(row))])
        for start in starts
        for number, row in zip(table.numbers, table.rows, strict=True)
    ]
    rows = [row for _, row in parts if any(row)]
    numbers = [number for number, row in parts if any(row)]
    header = [column.header for column in blocks[0]]
    return table_from(header, rows, numbers, table.remarks)


def _have_same_times(blocks: list[list[TideColumn]]) -> bool:
    """As a prediction beside a measurement has."""
    times = [[c.sample for c in block if c.kind == "date" or c.holds_clocks] for block in blocks]
    return times[0] == times[1]


def _cells(row: list[str]) -> list[str]:
    cells: list[str] = []
    for cell in map(tidy, row):
        whole = _WHOLE_TIDE.fullmatch(cell)
        cells += whole.groups() if whole else [_without_water(cell)]
    return cells


def _without_water(cell: str) -> str:
    marked = _MARKED_HEIGHT.fullmatch(cell)
    # PM is also the French for high water.
    if not marked or cell.lower().endswith("pm"):
        return cell
    mark = (marked[1] or marked[3] or "").strip()
    return marked[2].strip() if mark in _ARROWS or water_in(mark) else cell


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
        pairs = zip(row, _cells(rows[first]), strict=True)
        if not any(cell_kind(own) == cell_kind(below) == "date" for own, below in pairs):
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
    is_named = fields_named(last, "tide") > 1 and len(last) * 2 > width
    if not (is_full or is_named or is_hours_header(last)):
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
