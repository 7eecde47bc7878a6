"""Reading the times of a schedule: their order of day and month, their zone, and each cell."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta, tzinfo

from quayline.files.cells.calendar import (
    Calendar,
    calendar_for,
    choose_order,
    distinct_dates,
    possible_orders,
)
from quayline.files.cells.dates import (
    Stamp,
    is_no_date,
    may_be_stretch,
    parse_clock,
    parse_half_day,
    parse_stamp,
)
from quayline.files.cells.days import PLAIN, Day
from quayline.files.cells.headers import date_order_in
from quayline.files.cells.numbers import is_blank
from quayline.files.cells.zones import (
    at_fixed_offset,
    clock_change,
    parse_zone,
    stated_zone,
    zone_around,
)
from quayline.files.questions import quoted
from quayline.files.schedules.columns import Column
from quayline.files.schedules.fields import FIELDS
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.rows import Row
from quayline.files.tables.table import Table

_CLOCK_CHANGES = {
    "skipped": "falls in the hour that the clock change skips, and is read as an hour later",
    "repeated": "falls in the hour that the clock change repeats, and is read as the first",
}


class TimeReader:
    """Raises OpenQuestionError where the dates leave their order or their year open."""

    def __init__(self, table: Table, columns: list[Column], options: ScheduleOptions) -> None:
        self._columns = columns
        self._local = parse_zone(options.time_zone)
        self._is_american = options.time_zone.startswith(("America/", "US/"))
        self._table_zone = zone_around(table.remarks, self._local) or self._local
        timed = [c for c in columns if c.reads_as and FIELDS[c.reads_as].kind == "time"]
        cells = {cell for column in timed for cell in table.column(column.index)}
        self._stamps = {cell: parse_stamp(cell) for cell in cells}
        unread = (cell for cell, stamp in self._stamps.items() if not stamp)
        self._half_days = {cell: stamp for cell in unread if (stamp := parse_half_day(cell))}
        self._stamps |= self._half_days
        self.calendar = _settle_calendar(self._stamps.values(), timed, columns, options)
        self.notes = self.calendar.notes
        self._stretches = _stretches(self._stamps)

    def read(self, rows: list[Row]) -> None:
        """From the rows' texts, an arrival before its departure."""
        for name in (name for name, spec in FIELDS.items() if spec.kind == "time"):
            if own := [c for c in self._columns if c.reads_as in (name, f"{name}_clock")]:
                zone, clock_name = self._zone_of(own), f"{name}_clock"
                for row in self._read_plain(rows, name, zone) if len(own) == 1 else rows:
                    day, clock = row.texts.get(name, ""), row.texts.get(clock_name, "")
                    self._read(row, name, day, clock, zone)

    def _read_plain(self, rows: list[Row], name: str, zone: tzinfo) -> list[Row]:
        """Nearly all cells are a local date and time with nothing to doubt. Returns the rest."""
        calendar, rest = self.calendar, []
        has_zones = any(column.reads_as == "time_zone" for column in self._columns)
        if zone is not self._local or has_zones or calendar.may_be_swapped or self._half_days:
            return rows
        for row in rows:
            stamp = self._stamps.get(row.texts.get(name, ""))
            if stamp and stamp.days and stamp.seconds is not None and not stamp.zone:
                try:
                    time = calendar.time(stamp, zone)
                except ValueError:
                    time = None
                if time and time.tzinfo is not zone:
                    row.values[name] = time
                    continue
            rest.append(row)
        return rest

    def read_fix(self, row: Row, name: str, text: str) -> None:
        """A planner's fix is in the terminal's zone, whatever the file's."""
        row.values.pop("time_zone", None)
        self._read(row, name, text, "", self._local)

    def _zone_of(self, columns: list[Column]) -> tzinfo:
        header = " ".join(column.header for column in columns)
        # "Est. arrival" is an estimate, and so is "Arrival (EST)" away from America.
        header = re.sub(r"(?i)^EST\b|\bEST\." if self._is_american else r"\bEST\b", "", header)
        usual = self._local if re.search(r"(?i)local|\blt\b", header) else self._table_zone
        zone = stated_zone(header, self._local) or usual
        stamps = filter(None, map(parse_stamp, columns[0].sample))
        if zone != self._local and not all(stamp.zone for stamp in stamps):
            self.notes.append(f"The file gives {quoted(columns[0].label)} in {zone}.")
        return zone

    def _read(self, row: Row, name: str, day: str, clock: str, zone: tzinfo) -> None:
        try:
            stamp = self._stamps.get(day)
            if stamp is None or clock:
                stamp = _stamp(day, clock)
            if "time_zone" in row.values:
                own = row.values["time_zone"]
                zone = stated_zone(own, self._local) or parse_zone(own)
            if stamp:
                time = self._time(row, name, stamp, zone)
                # At the terminal's own offset, both readings give the same time.
                if day in self._stretches and not time.isoformat().endswith(day[-6:]):
                    raise ValueError("could be a stretch of time, or end in an offset from UTC")
                if day in self._half_days:
                    taken = f"only a half of its day, so {time:%H:%M} is taken"
                    row.doubts[name] = f"{FIELDS[name].label} gives {taken}"
                row.values[name] = time
        except ValueError as error:
            text = f"{day} {clock}".strip()
            row.faults[name] = f"{FIELDS[name].label} {quoted(text)} {str(error).rstrip('.')}"

    def _time(self, row: Row, name: str, stamp: Stamp, zone: tzinfo) -> datetime:
        label = FIELDS[name].label
        if not stamp.days and name == "due" and "eta" in row.values:
            eta = row.values["eta"].astimezone(zone)
            time = self.calendar.time(stamp._replace(days={PLAIN: eta.timetuple()[:3]}), zone)
            time += timedelta(days=time <= eta)
            row.doubts[name] = "ETD has no date, so the first such time after the ETA is taken"
        else:
            time = self.calendar.time(stamp, zone)
        if stamp.seconds is None:
            # Among dates without a year, "12 Jan 2015" is more likely a quarter past eight.
            if self.calendar.year and abs(time.year - self.calendar.year) > 1:
                raise ValueError("could end in a year or in a time of day")
            row.doubts[name] = f"{label} has no time of day, so 00:00 is taken"
        if self.calendar.may_be_swapped and PLAIN in stamp.days and time.day != time.month:
            row.doubts[name] = f"a spreadsheet may have swapped the day and month of the {label}"
        # On all but a few days a year, the calendar has given it the local offset already.
        if time.tzinfo is not zone and zone is self._local and not stamp.zone:
            return time
        if change := clock_change(time):
            row.doubts[name] = f"{label} {time:%Y-%m-%d %H:%M} {_CLOCK_CHANGES[change]}"
        return at_fixed_offset(time, self._local)


def _stretches(stamps: dict[str, Stamp | None]) -> set[str]:
    """The cells like "06:00-08:00", unless one ending recurs after many times, as offsets do."""
    cells = {
        cell for cell, stamp in stamps.items() if stamp and stamp.zone and may_be_stretch(cell)
    }
    starts, ends = {cell[11:-6] for cell in cells}, {cell[-6:] for cell in cells}
    return set() if len(starts) > len(ends) and len(ends) <= 2 else cells


def _settle_calendar(
    stamps: Iterable[Stamp | None],
    timed: list[Column],
    columns: list[Column],
    options: ScheduleOptions,
) -> Calendar:
    """Decide the order of dates from the columns that are read and, failing that, the others."""
    dates = distinct_dates(stamps)
    orders = possible_orders(dates)
    if len(orders) > 1:
        others = {cell for column in columns for cell in column.sample if len(cell) >= 8}
        telling = [days for days in distinct_dates(map(parse_stamp, others)) if _is_full(days)]
        orders = [order for order in orders if all(order in days for days in telling)]
    stated = next(filter(None, (date_order_in(column.header) for column in timed)), None)
    given = stated or (orders[0] if len(orders) == 1 else options.date_order)
    return calendar_for(dates, choose_order(dates, given), options.year, options.date_order)


def _is_full(days: dict[str, Day]) -> bool:
    return PLAIN not in days and all(day[0] for day in days.values())


def _stamp(day: str, clock: str) -> Stamp | None:
    """None if both cells are blank."""
    day = "" if is_no_date(day) else day
    stamp = Stamp({}) if is_blank(day) else parse_stamp(day)
    if stamp is None:
        raise ValueError("is not a date")
    if is_blank(clock):
        return None if is_blank(day) else stamp
    time = parse_clock(clock)
    if time is None:
        raise ValueError("has no readable time of day")
    return Stamp(stamp.days, time.seconds, time.zone or stamp.zone)
