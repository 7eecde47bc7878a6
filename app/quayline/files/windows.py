"""Reading a list of weekly windows, from any table that a schedule could come in."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from pydantic import ValidationError

from quayline.desk.windows.supplying import misplaced
from quayline.files.cells.dates import parse_clock
from quayline.files.cells.headers import Meaning, header_meanings
from quayline.files.cells.numbers import METRES, MINUTES, Numbers, is_blank
from quayline.files.questions import listing, quoted
from quayline.files.tables.choosing import Merit
from quayline.files.tables.delimited import split_text
from quayline.files.tables.grid import Grid
from quayline.files.tables.nesting import document_grids
from quayline.files.tables.opening import FileOptions, open_grid
from quayline.files.tables.table import Table, fields_named, find_header, table_of
from quayline.files.vocabulary import load, split_words, squash
from quayline.planning.errors import InputError
from quayline.planning.service_windows import MAX_WINDOWS, WEEK_MIN, ServiceWindow, day_and_time
from quayline.planning.shifts import DAY_MIN, WEEKDAYS
from quayline.planning.terminal import Terminal
from quayline.planning.validation import describe_errors

_AS_IN_A_SCHEDULE = ("service", "line", "berth", "length_m", "moves")
# For each: its units, the one that it has unless stated, and the most that it is likely to be.
_QUANTITIES: dict[str, tuple[dict[str, float], str | None, float]] = {
    "hours": (MINUTES, "h", WEEK_MIN),
    "grace_h": (MINUTES, "h", WEEK_MIN),
    "length_m": (METRES, "m", 500),
    "position_m": (METRES, "m", 10_000),
    "moves": ({}, None, 50_000),
}
_DAY_FIRST = re.compile(r"([^\W\d]+)[\s.,/-]*(.*)")
_UNTIL = re.compile(r"\s*[–—~]\s*|(?<=\d\d)\s*-\s*|\s+to\s+")


class WindowsReading(NamedTuple):
    """`faults` name the rows that could not be read."""

    windows: list[ServiceWindow]
    notes: list[str]
    faults: list[str]


class _Column(NamedTuple):
    place: int
    label: str
    meaning: Meaning


def read_windows(data: bytes, options: FileOptions, terminal: Terminal) -> WindowsReading:
    grid = open_grid(
        data,
        options,
        judge=_merit,
        from_document=document_grids,
        from_text=lambda text: [split_text(text)],
    )
    if question := grid.sheet_question or grid.encoding_question:
        raise question
    table = table_of(grid, "windows") if _merit(grid) else None
    columns = _columns(table) if table else {}
    if not (table and {"service", "opens"} <= columns.keys()):
        raise InputError(
            "No list of windows was found. It needs headers: service, day, time, hours."
        )
    if not 0 < len(table.rows) <= MAX_WINDOWS:
        raise InputError(f"The list has {len(table.rows):,} rows, and may have 1 to {MAX_WINDOWS}.")
    reading = WindowsReading([], [*grid.notes, *table.notes, *_column_notes(table, columns)], [])
    reader, taken = _Reader(table, columns, terminal, options), dict[object, int]()
    for place, number in enumerate(table.numbers):
        try:
            if number in table.mended:
                raise ValueError("it has more cells than there are headers")
            window = reader.window(place)
            if (first := taken.setdefault(window.key, number)) != number:
                raise ValueError(f"it repeats row {first}")
            reading.windows.append(window)
        except ValueError as error:
            reason = describe_errors(error)[0] if isinstance(error, ValidationError) else error
            name = reader.text("service", place)
            reading.faults.append(f"Row {number}{f' ({name[:60]})' if name else ''}: {reason}.")
    return reading


def _merit(grid: Grid) -> Merit:
    top = find_header(grid.rows, "windows")
    return () if top is None else (fields_named(grid.rows[top], "windows"),)


def _columns(table: Table) -> dict[str, list[_Column]]:
    """By field, the surest first. Only the opening and the closing may take several."""
    found = defaultdict(list)
    for place, label in enumerate(table.labels):
        usual = (
            one for one in header_meanings(label, "schedule") if one.field in _AS_IN_A_SCHEDULE
        )
        if meanings := (*header_meanings(label, "windows"), *usual):
            meaning = min(meanings, key=lambda one: one.is_partial)
            found[meaning.field].append(_Column(place, label, meaning))
    return {
        name: sorted(columns, key=lambda column: column.meaning.rank)[
            : 4 if name in ("opens", "closes") else 1
        ]
        for name, columns in found.items()
    }


def _column_notes(table: Table, columns: dict[str, list[_Column]]) -> Iterator[str]:
    read = {column.label for own in columns.values() for column in own}
    if unread := [quoted(label) for label in table.labels if label not in read]:
        yield f"Columns not read: {listing(unread)}."


@cache
def _weekdays() -> dict[str, int]:
    days = load("weekdays")
    return {word: number for number, day in enumerate(WEEKDAYS) for word in split_words(days[day])}


def _day_and_minute(text: str) -> tuple[int | None, int | None]:
    """From "Mon", "08:00" or "Mon 08:00"."""
    named = _DAY_FIRST.fullmatch(text)
    day = _weekdays().get(squash(named[1])) if named else None
    rest = named[2] if named and day is not None else text
    clock = parse_clock(rest) if rest else None
    if rest and (clock is None or clock.seconds is None or clock.zone):
        raise ValueError(f"{quoted(text)} is no day of the week or local time, as Mon 08:00 is")
    return day, None if clock is None else round((clock.seconds or 0) / 60)


class _Reader:
    def __init__(
        self,
        table: Table,
        columns: dict[str, list[_Column]],
        terminal: Terminal,
        options: FileOptions,
    ) -> None:
        self._columns, self._terminal = columns, terminal
        self._cells = {c.place: table.column(c.place) for own in columns.values() for c in own}
        self._numbers = {}
        for name, (units, unit, largest) in _QUANTITIES.items():
            for column in columns.get(name, ()):
                unit = column.meaning.unit or (options.unit if name == "length_m" else None) or unit
                self._numbers[name] = Numbers(self._cells[column.place], largest, units, unit)

    def text(self, name: str, place: int) -> str | None:
        return next(self._texts(name, place), None)

    def window(self, place: int) -> ServiceWindow:
        values: dict[str, Any] = {name: self.text(name, place) for name in ("service", "line")}
        values |= self._times(place) | self._place(place)
        for name, numbers in self._numbers.items():
            if text := self.text(name, place):
                try:
                    amount = numbers.read(text)
                except ValueError as error:
                    raise ValueError(f"{name}: {quoted(text)} {error}") from None
                amount /= 60 if numbers.units is MINUTES else 1
                values[name] = (
                    round(amount) if name in ("moves", "position_m") else round(amount, 2)
                )
        window = ServiceWindow.model_validate(values | {"moves": values.get("moves") or None})
        if reason := misplaced(window, self._terminal):
            raise ValueError(reason)
        return window

    def _texts(self, name: str, place: int) -> Iterator[str]:
        cells = (self._cells[column.place][place] for column in self._columns.get(name, ()))
        # A service may be called NA or TBA.
        return (cell for cell in cells if (cell if name == "service" else not is_blank(cell)))

    def _times(self, place: int) -> dict[str, Any]:
        spans = [_UNTIL.split(text, maxsplit=1) for text in self._texts("opens", place)]
        day, minute = _first_of_each([span[0] for span in spans])
        if day is None or minute is None:
            raise ValueError("it needs a day of the week by name and a time, as in Mon 08:00")
        times: dict[str, Any] = day_and_time(day * DAY_MIN + minute)
        ends = [*self._texts("closes", place), *(span[1] for span in spans if span[1:])]
        last_day, last_minute = _first_of_each(ends)
        if last_minute is not None:
            cycle = DAY_MIN if last_day is None else WEEK_MIN
            days = 0 if last_day is None else last_day - day
            times["hours"] = ((days * DAY_MIN + last_minute - minute) % cycle or cycle) / 60
        return times

    def _place(self, place: int) -> dict[str, str]:
        """Lists call a quay a berth, and a berth a quay."""
        quays = {squash(quay.id): quay.id for quay in self._terminal.quays}
        berths = {squash(b.id): b.id for quay in self._terminal.quays for b in quay.berths}
        found: dict[str, str] = {}
        for name, text in ((name, self.text(name, place)) for name in ("quay", "berth")):
            kinds = [("quay", quays), ("berth", berths)][:: 1 if name == "quay" else -1]
            if text:
                known = ({kind: ids[squash(text)]} for kind, ids in kinds if squash(text) in ids)
                found |= next(known, {name: text})
        return found


def _first_of_each(texts: list[str]) -> tuple[int | None, int | None]:
    parts = list(map(_day_and_minute, texts))
    day, minute = (next((part[n] for part in parts if part[n] is not None), None) for n in (0, 1))
    return day, minute
