"""Reading the cells of a schedule, a column at a time."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta, tzinfo
from functools import lru_cache
from statistics import median
from typing import Any

from quayline.files.cells.calendar import (
    Calendar,
    calendar_for,
    choose_order,
    distinct_dates,
    possible_orders,
)
from quayline.files.cells.dates import PLAIN, Day, Stamp, parse_clock, parse_stamp
from quayline.files.cells.headers import date_order_in
from quayline.files.cells.numbers import is_blank
from quayline.files.cells.zones import (
    at_fixed_offset,
    clock_change,
    parse_zone,
    stated_zone,
    zone_around,
)
from quayline.files.questions import OpenQuestionError, quoted
from quayline.files.schedules.columns import Column
from quayline.files.schedules.fields import COMBINED, FIELDS, PARTS_OF_MOVES, cell_reader
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.rows import Row
from quayline.files.tables.grid import tidy
from quayline.files.tables.table import Table

_IN_FEET = re.compile(r"(?i)\b(?:in|units?:?) (?:feet|ft)\b")
_CLOCK_CHANGES = {
    "skipped": "falls in the hour that the clock change skips, and is read as an hour later",
    "repeated": "falls in the hour that the clock change repeats, and is read as the first",
}


def settle_calendar(table: Table, columns: list[Column], options: ScheduleOptions) -> Calendar:
    """Decide the order of dates from the columns that are read and, failing that, the others."""
    timed = [c for c in columns if c.reads_as and FIELDS[c.reads_as].kind == "time"]
    cells = {cell for column in timed for cell in table.column(column.index)}
    dates = distinct_dates(map(parse_stamp, cells))
    orders = possible_orders(dates)
    if len(orders) > 1:
        others = {cell for column in columns for cell in column.sample if len(cell) >= 8}
        telling = [days for days in distinct_dates(map(parse_stamp, others)) if _is_full(days)]
        orders = [order for order in orders if all(order in days for days in telling)]
    stated = next(filter(None, (date_order_in(column.header) for column in timed)), None)
    given = stated or (orders[0] if len(orders) == 1 else options.date_order)
    return calendar_for(dates, choose_order(dates, given), options.year)


def _is_full(days: dict[str, Day]) -> bool:
    return PLAIN not in days and all(day[0] for day in days.values())


class ValueReader:
    """Fills rows from their cells, and from the planner's fixes where there are any."""

    def __init__(self, table: Table, calendar: Calendar, options: ScheduleOptions) -> None:
        self.notes: list[str] = []
        self._table, self._calendar, self._options = table, calendar, options
        self._local = parse_zone(options.time_zone)
        self._table_zone = zone_around(table.preamble, self._local) or self._local

    def read(self, rows: list[Row], cells: list[list[str]], columns: list[Column]) -> None:
        read = sorted((c for c in columns if c.reads_as), key=_place_in_fields)
        for column in read:
            self._read_column(rows, [tidy(line[column.index]) for line in cells], column)
        for name in (name for name, spec in FIELDS.items() if spec.kind == "time"):
            if own := [c for c in read if c.reads_as in (name, f"{name}_clock")]:
                zone = self._zone_of(own)
                for row in rows:
                    self._read_time(row, name, zone)
        for row in rows:
            for name, text in self._options.fixes.get(row.number, {}).items():
                self._fix(row, name, tidy(text))

    def _read_column(self, rows: list[Row], texts: list[str], column: Column) -> None:
        """Times wait until both their date and their time of day are at hand."""
        name = column.reads_as or ""
        is_time = FIELDS[name].kind in ("time", "clock")
        reader = cell_reader(name, texts, column.unit or self._unit_of(column))
        reader = lru_cache(maxsize=None, typed=True)(reader)
        for row, text in zip(rows, texts, strict=True):
            if text:
                row.texts[name] = text
                if not is_time:
                    _store(row, name, text, reader)

    def _unit_of(self, column: Column) -> str | None:
        """The unit of a length or draft whose header gives none. Feet are never guessed."""
        name = column.reads_as or ""
        if name not in ("length_m", "draft_m", "draft_out_m"):
            return None
        if any(_IN_FEET.search(line) for line in self._table.preamble):
            self.notes.append(f"The text above the table puts {quoted(column.label)} in feet.")
            return "ft"
        reader, values = cell_reader(name, column.sample, None), []
        for cell in column.sample:
            with suppress(ValueError):
                values.append(reader(cell))
        if self._options.unit is None and values and median(values) > FIELDS[name].largest:
            message = (
                f"The column {quoted(column.label)} states no unit and is too large for metres."
            )
            raise OpenQuestionError(
                "unit", message, {"ft": "feet", "cm": "centimetres", "m": "metres"}
            )
        return self._options.unit

    def _zone_of(self, columns: list[Column]) -> tzinfo:
        header = " ".join(column.header for column in columns)
        # Away from the American east coast, "Arrival (EST)" is an estimate.
        if not self._options.time_zone.startswith(("America/", "US/")):
            header = re.sub(r"\bEST\b", "", header)
        header = re.sub(r"(?i)^EST\b|\bEST\.", "", header)
        usual = self._local if re.search(r"(?i)local|\blt\b", header) else self._table_zone
        zone = stated_zone(header, self._local) or usual
        stamps = filter(None, map(parse_stamp, columns[0].sample))
        if zone != self._local and not all(stamp.zone for stamp in stamps):
            self.notes.append(f"The file gives {quoted(columns[0].label)} in {zone}.")
        return zone

    def _read_time(self, row: Row, name: str, zone: tzinfo) -> None:
        day, clock = row.texts.get(name, ""), row.texts.get(f"{name}_clock", "")
        day, clock = "" if is_blank(day) else day, "" if is_blank(clock) else clock
        if not day and not clock:
            return
        try:
            if own := row.values.get("time_zone"):
                zone = stated_zone(own, self._local) or parse_zone(own)
            row.values[name] = self._time(row, name, _stamp(day, clock), zone)
        except ValueError as error:
            text = f"{day} {clock}".strip()
            row.faults[name] = f"{FIELDS[name].label} {quoted(text)} {str(error).rstrip('.')}"

    def _time(self, row: Row, name: str, stamp: Stamp, zone: tzinfo) -> datetime:
        label = FIELDS[name].label
        if not stamp.days and name == "due" and "eta" in row.values:
            eta = row.values["eta"].astimezone(zone)
            time = self._calendar.time(stamp._replace(days={PLAIN: eta.timetuple()[:3]}), zone)
            time += timedelta(days=time <= eta)
            row.doubts[name] = "ETD has no date, so the first such time after the ETA is taken"
        else:
            time = self._calendar.time(stamp, zone)
        if stamp.seconds is None:
            row.doubts[name] = f"{label} has no time of day, so 00:00 is taken"
        if self._calendar.may_be_swapped and PLAIN in stamp.days and time.day != time.month:
            row.doubts[name] = f"a spreadsheet may have swapped the day and month of the {label}"
        if change := clock_change(time):
            row.doubts[name] = f"{label} {time:%Y-%m-%d %H:%M} {_CLOCK_CHANGES[change]}"
        return at_fixed_offset(time, self._local)

    def _fix(self, row: Row, name: str, text: str) -> None:
        """A planner's fix is in the terminal's zone and the model's units, whatever the file's."""
        for replaced in (name, *(PARTS_OF_MOVES if name == "moves" else ())):
            for holder in (row.values, row.faults, row.doubts):
                holder.pop(replaced, None)
        row.texts[name] = text
        row.texts.pop(f"{name}_clock", None)
        if FIELDS[name].kind == "time":
            row.values.pop("time_zone", None)
            self._read_time(row, name, self._local)
        elif text:
            _store(row, name, text, cell_reader(name, [text], None))


def _place_in_fields(column: Column) -> int:
    return list(FIELDS).index(column.reads_as or "")


def _stamp(day: str, clock: str) -> Stamp:
    stamp = parse_stamp(day) if day else Stamp({})
    if stamp is None:
        raise ValueError("is not a date")
    if not clock:
        return stamp
    time = parse_clock(clock)
    if time is None:
        raise ValueError("has no readable time of day")
    return Stamp(stamp.days, time.seconds, time.zone or stamp.zone)


def _store(row: Row, name: str, text: str, reader: Callable[[str], Any]) -> None:
    spec = FIELDS[name]
    # "TBN" is what a vessel still to be named is called.
    if name not in ("vessel", "id") and is_blank(text):
        return
    try:
        value = reader(text)
    except ValueError as error:
        row.faults[name] = f"{spec.label} {quoted(text)} {error}"
        return
    row.values[name] = COMBINED[name]((row.values[name], value)) if name in row.values else value
    if spec.largest and value > spec.largest:
        row.doubts[name] = f"{spec.label} {quoted(text)} is unusually large"
