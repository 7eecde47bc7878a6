"""A grid's header and its body of rows, apart from whatever stands around them."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import product

from quayline.files.cells.dates import parse_stamp
from quayline.files.cells.headers import header_meanings, is_other_matter, is_qualifier
from quayline.files.cells.zones import ZONE_IN_TEXT
from quayline.files.limits import check_table_size
from quayline.files.questions import rows_named
from quayline.files.tables.grid import Grid, line_of, tidy, tidy_all
from quayline.files.tables.ragged import Mender, Mending
from quayline.files.vocabulary import squash
from quayline.planning.errors import InputError

_HEADER_WITHIN, _LONGEST_PREAMBLE = 60, 1000
_MOST_GATHERED_COLUMNS = 100
_DIGIT = re.compile(r"\d")


@dataclass
class Table:
    # A different one for each column.
    labels: list[str]
    # The lines above and below the rows, which may state a zone or a unit.
    remarks: list[str]
    has_header: bool
    rows: list[list[str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # By row number: rows with too many cells (None where they could not be mended), or too few.
    mended: dict[int, Mending | None] = field(default_factory=dict)
    short: dict[int, int] = field(default_factory=dict)

    def column(self, index: int) -> list[str]:
        return tidy_all([row[index] for row in self.rows])

    def sample(self, index: int) -> list[str]:
        """Cells that hold something, from all along the column."""
        step = len(self.rows) // 60 + 1
        spread = [cell for row in self.rows[::step] if (cell := tidy(row[index]))]
        return spread or [tidy(row[index]) for row in self.rows if row[index].strip()][:60]


def _fields(row: list[str], vocabulary: str) -> set[str]:
    found = (header_meanings(tidy(cell), vocabulary) for cell in row[:200])
    return {meanings[0].field for meanings in found if meanings}


def fields_named(row: list[str], vocabulary: str) -> int:
    return len(_fields(row, vocabulary))


def has_date(row: list[str]) -> bool:
    return any((stamp := parse_stamp(tidy(cell))) and stamp.days for cell in row[:200])


def _top(rows: list[list[str]]) -> list[list[str]]:
    """The rows among which a table starts. Menus and letterheads above it do not count."""
    dated = (index for index, row in enumerate(rows[:_LONGEST_PREAMBLE]) if _is_record(row))
    return rows[: next(dated, 0) + _HEADER_WITHIN]


def find_header(rows: list[list[str]], vocabulary: str) -> int | None:
    """The row that names the most fields, unless none names two or a like table stands above."""
    named = [set() if has_date(row) else _fields(row, vocabulary) for row in _top(rows)]
    most = max(named, key=len, default=set())
    for index, fields in enumerate(named):
        is_alike = "vessel" in fields and len(fields & most) > 1
        if len(fields) >= max(2, len(most) * 0.7) or (is_alike and _is_record(rows[index + 1])):
            return index
    return None


def _is_record(row: list[str]) -> bool:
    return _count(row) > 1 and has_date(row)


def table_of(grid: Grid, vocabulary: str) -> Table:
    top = find_header(grid.rows, vocabulary)
    first = _first_dated_row(grid.rows) if top is None else top + 1
    if top is None and first and _count(grid.rows[first - 1]) * 2 > _count(grid.rows[first]):
        top = first - 1
    if top is None:
        header, above = [""] * len(grid.rows[first]), first
    else:
        header, above, first = _whole_header(grid.rows, top, vocabulary)
    body = [
        (n, row) for n, row in enumerate(grid.rows[first:], first + grid.first_row) if _used(row)
    ]
    if grid.separator is None:
        header += [""] * (max((len(row) for _, row in body), default=0) - len(header))
    check_table_size(cells=len(body) * len(header))
    footnotes = (row for _, row in body[-10:] if _count(row) == 1)
    remarks = [line for row in (*grid.rows[: top or above], *footnotes) if (line := line_of(row))]
    table = Table(distinct_labels(header), grid.details + remarks, top is not None)
    if any(map(_used, grid.rows[:above])):
        table.notes.append(f"The table starts at row {above + grid.first_row}, under other text.")
    earlier = enumerate(grid.rows[:above], grid.first_row)
    if unread := [number for number, row in earlier if _count(row) > 2 and has_date(row)]:
        table.notes.append(f"Not read, being above the header: {rows_named(unread)}.")
    _add_rows(table, body, grid.rows[above:first], vocabulary)
    _even_out(table, grid.separator)
    _drop_cell_labels(table)
    return table


def distinct_labels(header: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    labels = []
    for number, cell in enumerate(header, 1):
        label = cell[:200] or f"Column {number}"
        seen[label] += 1
        labels.append(label if seen[label] == 1 else f"{label} #{seen[label]}")
    return labels


def _used(row: list[str]) -> bool:
    return any(map(str.strip, row))


def _count(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip())


def _first_dated_row(rows: list[list[str]]) -> int:
    dated = [index for index, row in enumerate(_top(rows)) if has_date(row)]
    widest = max((_count(rows[index]) for index in dated), default=0)
    if widest < 2:
        raise InputError("No table was found: it needs a row of headers, then rows with dates.")
    return next(index for index in dated if _count(rows[index]) * 2 > widest)


def _whole_header(rows: list[list[str]], top: int, vocabulary: str) -> tuple[list[str], int, int]:
    """The header, joined with group names above it or units below it, and the rows it spans."""
    header = [tidy(cell) for cell in rows[top]]
    start, end = top, top + 1
    if top and _names_groups(rows[top - 1]):
        header, start = _stacked(rows[top - 1], header, vocabulary), top - 1
    below = [tidy(cell) for cell in rows[end]] if end < len(rows) else []
    known = [
        is_qualifier(cell) or bool(header_meanings(cell, vocabulary)) for cell in below if cell
    ]
    if sum(known) * 2 > len(known) and not has_date(below):
        header, end = _stacked(header, below, vocabulary), end + 1
    return header, start, end


def _names_groups(row: list[str]) -> bool:
    """A lone cell is the table's title, unless it says that the columns under it are not ours."""
    text = " ".join(row)
    is_group = _count(row) > 1 or (not _used(row[:1]) and is_other_matter(text))
    return is_group and not _DIGIT.search(text)


def _stacked(upper: list[str], lower: list[str], vocabulary: str) -> list[str]:
    header, group = [], ""
    for index in range(max(len(upper), len(lower))):
        above, below = (line_of(row[index : index + 1]) for row in (upper, lower))
        # A group's name stands over the first of its columns only.
        group = above or (group if below else "")
        both = f"{group} {below}".strip() if group != below else below
        names = [both, above, below] if is_qualifier(below) else [both, below, above]
        known = [name for name in names if header_meanings(name, vocabulary)]
        best = min(
            known, key=lambda name: header_meanings(name, vocabulary)[0].is_partial, default=both
        )
        # What starts over the first column may be a title.
        is_foreign = is_other_matter(both) and group != line_of(upper[:1])
        header.append(both if is_foreign else best)
    return header


def _add_rows(
    table: Table, body: list[tuple[int, list[str]]], header: list[list[str]], vocabulary: str
) -> None:
    """Take the body, less its later headers. Those may move the cells after them, or add some."""
    repeats, places, width = [], None, len(table.labels)
    for number, row in body:
        is_wordy = not any(map(_DIGIT.search, reversed(row)))
        if row in header:
            repeats.append(number)
            places = None
        elif is_wordy and fields_named(row, vocabulary) > max(1, _count(row) // 3):
            repeats.append(number)
            places = _places(table, [tidy(cell) for cell in row], vocabulary)
        else:
            table.numbers.append(number)
            table.rows.append(row if places is None else _rearranged(row, places))
    if added := len(table.labels) - width:
        check_table_size(cells=len(table.rows) * len(table.labels))
        table.rows = [row + [""] * (width + added - len(row)) for row in table.rows]
    if repeats:
        table.notes.append(f"A header stands again in {rows_named(repeats)}.")


def _places(table: Table, header: list[str], vocabulary: str) -> list[int | None]:
    """Each column's place under a later header, whose other known columns the table gains."""

    def exactly(label: str) -> object:
        return header_meanings(label, vocabulary) or squash(label), _zone_in(label)

    def roughly(label: str) -> object:
        found = [one for one in header_meanings(label, vocabulary) if one.field != "other"]
        sure = [(one.field, one.unit) for one in found if not (one.is_partial or one.is_share)]
        return sure[0] if sure else squash(label), _zone_in(label)

    places: list[int | None] = [None] * len(table.labels)
    left = dict(enumerate(header))
    for key in (exactly, roughly):
        found = {key(cell): place for place, cell in reversed(left.items())}
        for index, label in enumerate(table.labels):
            if places[index] is None and (place := found.pop(key(label), None)) is not None:
                places[index] = place
                del left[place]
    new = {place: cell for place, cell in left.items() if header_meanings(cell, vocabulary)}
    if len(table.labels) + len(new) <= _MOST_GATHERED_COLUMNS:
        table.labels = distinct_labels([*table.labels, *new.values()])
        places += new
    return places


def _zone_in(label: str) -> str | None:
    zone = ZONE_IN_TEXT.search(label)
    return zone[0] if zone and zone.lastgroup != "plain" else None


def _rearranged(row: list[str], places: list[int | None]) -> list[str]:
    return [row[place] if place is not None and place < len(row) else "" for place in places]


def _drop_cell_labels(table: Table) -> None:
    """For small screens, pages repeat each header in its cells. "Berth 4" alone is no such case."""
    labelled = [
        (index, label)
        for index, label in enumerate(table.labels)
        if all(row[index].startswith(label) for row in table.rows[:3])
    ]
    if len(labelled) * 2 > len(table.labels):
        table.rows = [list(row) for row in table.rows]
        for row, (index, label) in product(table.rows, labelled):
            row[index] = row[index].removeprefix(label).lstrip(": \n")


def _even_out(table: Table, separator: str | None) -> None:
    """Give every row a cell for each column."""
    width = len(table.labels)
    regular = [row for row in table.rows if len(row) == width]
    mender = Mender(regular, width, separator or "")
    for index, (number, row) in enumerate(zip(table.numbers, table.rows, strict=True)):
        if len(row) < width:
            table.rows[index] = row + [""] * (width - len(row))
            if len(regular) * 2 > len(table.rows):
                table.short[number] = len(row)
        elif len(row) > width and (regular or _used(row[width:])):
            mending = table.mended[number] = mender.mend(row)
            table.rows[index] = mending.cells if mending else row[:width]
