"""Filling a schedule's rows from their cells, and from the planner's fixes."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from quayline.files.cells.dates import with_zeros
from quayline.files.cells.numbers import is_blank
from quayline.files.questions import quoted
from quayline.files.schedules.columns import Column
from quayline.files.schedules.fields import COMBINED, FIELDS, PARTS_OF_MOVES, cell_reader
from quayline.files.schedules.rows import Row
from quayline.files.schedules.times import TimeReader
from quayline.files.tables.grid import tidy, tidy_all

# A cell's value, its fault and its doubt.
_Outcome = tuple[Any, str | None, str | None]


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
    texts = with_zeros(texts) if name.endswith("_clock") else texts
    # Times wait until both their date and their time of day are at hand.
    if FIELDS[name].kind in ("time", "clock"):
        for row, text in zip(rows, texts, strict=True):
            if text:
                row.texts[name] = text
        return
    outcome_of = _outcomes(name, texts, unit)
    for row, text in zip(rows, texts, strict=True):
        if not text:
            continue
        row.texts[name] = text
        value, fault, doubt = outcome_of(text)
        if value is not None:
            values = row.values
            values[name] = COMBINED[name]([values[name], value]) if name in values else value
        if fault:
            row.faults[name] = fault
        if doubt:
            row.doubts[name] = doubt


def _outcomes(name: str, texts: list[str], unit: str | None) -> Callable[[str], _Outcome]:
    spec, reader = FIELDS[name], cell_reader(name, texts, unit)

    def outcome(text: str) -> _Outcome:
        # "TBN" is what a vessel still to be named is called.
        if name not in ("vessel", "id") and is_blank(text):
            return None, None, None
        try:
            value = reader(text)
        except ValueError as error:
            return None, f"{spec.label} {quoted(text)} {error}", None
        if spec.largest and value > spec.largest:
            return value, None, f"{spec.label} {quoted(text)} is unusually large"
        return value, None, None

    return lru_cache(maxsize=None, typed=True)(outcome)
