"""Columns that hold two things, as "ETA / ETD" does, or a vessel over its voyage."""

import re

from quayline.files.cells.dates import parse_stamp
from quayline.files.cells.headers import header_meanings
from quayline.files.tables.grid import tidy
from quayline.files.tables.table import Table, distinct_labels
from quayline.files.vocabulary import squash, words

_BETWEEN_HEADERS = re.compile(r" ?[-–/~&] ?| ")
_BETWEEN_TIMES = re.compile(r" ?[-–/~→] ?| to | ")
_SAMPLE_ROWS, _LONGEST_PAIR = 60, 80


def split_double_columns(table: Table) -> None:
    _move_headers_off_weekdays(table)
    for index in reversed(range(min(len(table.labels), 200))):
        label = table.labels[index]
        cells = [row[index] for row in table.rows[:_SAMPLE_ROWS] if row[index].strip()]
        if not (names := _two_headers(label)):
            continue
        if sum(bool(_halves(cell)[1]) for cell in cells) * 2 > len(cells) and not table.mended:
            table.labels[index : index + 1] = names
            table.labels = distinct_labels(table.labels)
            table.rows = [[*r[:index], *_halves(r[index]), *r[index + 1 :]] for r in table.rows]


def _move_headers_off_weekdays(table: Table) -> None:
    """A header that spans a weekday and a date stands over the weekday."""
    labels = table.labels
    for index in range(min(len(labels), 200) - 1):
        if labels[index + 1] == f"Column {index + 2}" and _field(labels[index]) in ("eta", "due"):
            cells = set(map(squash, table.sample(index)))
            if cells and cells <= words("weekdays"):
                labels[index : index + 2] = f"Column {index + 1}", labels[index]


def _field(header: str) -> str | None:
    found = header_meanings(header, "schedule")
    return next((one.field for one in found if not one.is_partial), None)


def _two_headers(label: str) -> tuple[str, str] | None:
    """Not "Vessel type" or "Arrival draft", whose words mean one thing together."""
    for gap in _BETWEEN_HEADERS.finditer(label[:60]):
        halves = label[: gap.start()], label[gap.end() :]
        first, second = map(_field, halves)
        if first and second and first != second and _field(label) in (None, first):
            return halves
    return None


def _halves(cell: str) -> tuple[str, str]:
    text = tidy(cell)
    if parse_stamp(text):
        return cell, ""
    for gap in _BETWEEN_TIMES.finditer(text if len(text) <= _LONGEST_PAIR else ""):
        halves = text[: gap.start()], text[gap.end() :]
        if all((stamp := parse_stamp(half)) and stamp.seconds is not None for half in halves):
            return halves
    lines = cell.strip().splitlines()
    return (lines[0], lines[1]) if len(lines) == 2 else (cell, "")
