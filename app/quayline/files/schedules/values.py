"""Filling a schedule's rows from their cells, and from the planner's fixes."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from quayline.files.cells.numbers import is_blank
from quayline.files.questions import quoted
from quayline.files.schedules.columns import Column
from quayline.files.schedules.fields import COMBINED, FIELDS, PARTS_OF_MOVES, cell_reader
from quayline.files.schedules.rows import Row
from quayline.files.schedules.times import TimeReader
from quayline.files.tables.grid import tidy, tidy_all


class _Outcome(NamedTuple):
    value: Any = None
    fault: str | None = None
    doubt: str | None = None


def read_values(
    rows: list[Row], cells: list[list[str]], columns: list[Column], times: TimeReader
) -> None:
    """`cells` holds the table's row for each of `rows`."""
    for name in FIELDS:
        for column in (column for column in columns if column.reads_as == name):
            _read_column(rows, tidy_all([line[column.index] for line in cells]), name, column.unit)
    times.read(rows)


def apply_fixes(row: Row, fixes: Mapping[str, str], times: TimeReader) -> None:
    """A fix is in the model's units, whatever the file's."""
    for name, text in fixes.items():
        for replaced in (name, *(PARTS_OF_MOVES if name == "moves" else ())):
            for holder in (row.values, row.faults, row.doubts):
                holder.pop(replaced, None)
        row.texts.pop(f"{name}_clock", None)
        row.texts[name] = tidy(text)
        _read_column([row], [tidy(text)], name, None)
        if FIELDS[name].kind == "time":
            times.read_fix(row, name, tidy(text))


def _read_column(rows: list[Row], texts: list[str], name: str, unit: str | None) -> None:
    """Times wait until both their date and their time of day are at hand."""
    used = [(row, text) for row, text in zip(rows, texts, strict=True) if text]
    for row, text in used:
        row.texts[name] = text
    if FIELDS[name].kind in ("time", "clock"):
        return
    reader = cell_reader(name, texts, unit)
    outcome_of = lru_cache(maxsize=None, typed=True)(lambda text: _outcome(name, text, reader))
    for row, text in used:
        value, fault, doubt = outcome_of(text)
        if value is not None:
            values = row.values
            values[name] = COMBINED[name]([values[name], value]) if name in values else value
        if fault:
            row.faults[name] = fault
        if doubt:
            row.doubts[name] = doubt


def _outcome(name: str, text: str, reader: Callable[[str], Any]) -> _Outcome:
    spec = FIELDS[name]
    # "TBN" is what a vessel still to be named is called.
    if name not in ("vessel", "id") and is_blank(text):
        return _Outcome()
    try:
        value = reader(text)
    except ValueError as error:
        return _Outcome(fault=f"{spec.label} {quoted(text)} {error}")
    if spec.largest and value > spec.largest:
        return _Outcome(value, doubt=f"{spec.label} {quoted(text)} is unusually large")
    return _Outcome(value)
