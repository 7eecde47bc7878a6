"""Reading a tide table: the one path for the pages, the API and the command line."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import tzinfo
from itertools import pairwise
from statistics import fmean, median
from typing import Annotated, Any

from pydantic import Field

from quayline.files.cells.calendar import (
    Calendar,
    calendar_for,
    choose_order,
    distinct_dates,
    possible_orders,
)
from quayline.files.cells.headers import date_order_in, header_meanings
from quayline.files.cells.numbers import METRES, UNITS, Numbers, is_blank
from quayline.files.cells.zones import clock_change, parse_zone
from quayline.files.questions import OpenQuestionError, listing, quoted, rows_named
from quayline.files.tables.choosing import Merit
from quayline.files.tables.grid import Grid
from quayline.files.tables.opening import FileOptions, open_grid
from quayline.files.tides.agencies import document_tides, text_grids
from quayline.files.tides.columns import TideColumn, TideTable
from quayline.files.tides.curve import Curve, Point
from quayline.files.tides.layout import Entry, Layout, Pointed
from quayline.files.tides.series import find_series, series_rank
from quayline.files.tides.statements import Statements, find_statements
from quayline.files.tides.table import tide_table
from quayline.files.tides.thinning import one_a_minute, thinned
from quayline.planning.errors import InputError
from quayline.planning.tide import MAX_TIDE_POINTS, Tide

# The world's highest tides reach 17 m.
_HIGHEST_M = 20
_LOWEST_USUAL_M, _LEAST_USUAL_RANGE_M = -1, 0.1
_FIRST_STEPS, _DENSE_SECONDS = 200, 15 * 60
_TOO_MANY = f"The table has more than the limit of {MAX_TIDE_POINTS:,} heights."


class TideOptions(FileOptions):
    # Added to every height.
    datum_offset_m: Annotated[float, Field(ge=-_HIGHEST_M, le=_HIGHEST_M)] | None = None
    # Labels of columns.
    date_column: str | None = None
    time_column: str | None = None
    height_column: str | None = None
    # The station or series, of a table that holds several.
    series: str | None = None


@dataclass
class TideReading:
    grid: Grid
    notes: list[str]
    stated: Statements = field(default_factory=Statements)
    # The table's columns, and those that were read as one date, time and height a row.
    columns: list[TideColumn] = field(default_factory=list)
    pointed: Pointed = field(default_factory=Pointed)
    all_series: list[str] = field(default_factory=list)
    series: str | None = None
    # One of the two is set. A question may be open, or the table may be unfit as it was read.
    curve: Curve | None = None
    error: InputError | None = None

    def to_document(self) -> dict[str, Any]:
        if self.curve is None:
            raise self.error or InputError("The tide table was not read.")
        points = [
            {"time": self.curve.time(point).isoformat(), "height_m": point.height_m}
            for point in self.curve.points
        ]
        return {"kind": self.curve.kind, "points": points}

    def to_tide(self) -> Tide:
        return Tide.model_validate(self.to_document())


def open_tide(data: bytes, options: TideOptions) -> Grid:
    return open_grid(
        data, options, judge=_merit, from_document=document_tides, from_text=text_grids
    )


def _merit(grid: Grid) -> Merit:
    """A prediction counts first, then a series named as tides, then high and low waters."""
    try:
        table = tide_table(grid)
        slots = Layout(table, Pointed()).slots
    except OpenQuestionError as question:
        return (False,) if question.option == "height_column" else ()
    except InputError:
        return ()
    if len(table.rows) * len(slots) < 2:
        return ()
    name = grid.sheet or ""
    is_typed = any(slot.water or slot.only for slot in slots)
    is_named = any(one.field == "height" for one in header_meanings(name.split(".")[-1], "tide"))
    has_heights = is_typed or is_named or slots[0].height.is_named_as_height
    return True, has_heights, -series_rank(name), is_named and not is_typed, is_typed


def read_tide(grid: Grid, options: TideOptions) -> TideReading:
    reading = TideReading(grid, list(grid.notes))
    try:
        reading.curve = _Reader(reading, options).curve()
    except InputError as error:
        reading.error = error
    return reading


class _Reader:
    """Reads the heights, and leaves in the reading what it learns on the way."""

    def __init__(self, reading: TideReading, options: TideOptions) -> None:
        self._reading, self._options, self._notes = reading, options, reading.notes
        self._local = parse_zone(options.time_zone)
        if reading.grid.sheet_question:
            raise reading.grid.sheet_question
        table = self._one_series(tide_table(reading.grid))
        # Only a series with times can be thinned.
        if len(table.rows) > MAX_TIDE_POINTS and not any(map(_tells_time, table.columns)):
            raise InputError(_TOO_MANY)
        pointed = Pointed(options.date_column, options.time_column, options.height_column)
        self._layout = layout = Layout(table, pointed)
        slot = layout.slots[0]
        if len(layout.slots) == 1:
            read = (layout.date, slot.clock, slot.height)
            reading.pointed = Pointed(*(column.label if column else None for column in read))
        reading.stated = find_statements(layout, self._local)
        if len(layout.other_heights) > 1:
            self._notes.append(f"Heights are from the column {quoted(slot.height.label)}.")

    def _one_series(self, table: TideTable) -> TideTable:
        reading, found = self._reading, find_series(table)
        reading.columns, reading.all_series = table.columns, list(found.tables)
        if len(found.tables) > 1:
            reading.series = found.choose(self._options.series)
            others = listing(quoted(name) for name in found.tables if name != reading.series)
            self._notes.append(f"Read the series {quoted(reading.series)}, not {others}.")
            table = found.tables[reading.series]
        elif found.tables:
            (table,) = found.tables.values()
        reading.columns = table.columns
        return table

    def curve(self) -> Curve:
        skipped: list[int] = []
        entries = self._layout.entries(skipped)
        if skipped:
            self._notes.append(f"There is no tide in {rows_named(skipped)}.")
        entries = self._complete(entries)
        entries = self._to_the_minute(entries)
        zone = self._zone(entries)
        heights = self._heights(entries)
        calendar, curve = self._dated(entries, heights, zone)
        self._notes += calendar.notes + curve.notes
        self._thin(curve)
        if max(heights) - min(heights) < _LEAST_USUAL_RANGE_M:
            self._notes.append("The heights hardly differ from one another. Check the unit.")
        if (lowest := min(heights)) < _LOWEST_USUAL_M:
            self._notes.append(
                f"The lowest height is {lowest:g} m, but tides rarely fall far below chart datum. "
                "Check the datum."
            )
        elif lowest < 0 and fmean(heights) < -lowest / 4:
            self._notes.append(
                "The heights swing about zero, as mean sea level's do. Check the datum."
            )
        return curve

    def _to_the_minute(self, entries: list[Entry]) -> list[Entry]:
        seconds = [entry.stamp.seconds or 0 for entry in entries[:_FIRST_STEPS]]
        step = median(abs(b - a) for a, b in pairwise(seconds)) if seconds[1:] else 0
        # Only a dense series can be thinned.
        if len(entries) > MAX_TIDE_POINTS and not 0 < step <= _DENSE_SECONDS:
            raise InputError(_TOO_MANY)
        if not 0 < step < 60:
            return entries
        self._notes.append("Heights are given more than once a minute; one a minute is kept.")
        return one_a_minute(entries)

    def _thin(self, curve: Curve) -> None:
        if (count := len(curve.points)) > MAX_TIDE_POINTS and curve.kind == "series":
            curve.points = thinned(curve.points)
            self._notes.append(
                f"The series is thinned from {count:,} heights to {len(curve.points):,}, "
                "which follow it within 1 cm."
            )
        if len(curve.points) > MAX_TIDE_POINTS:
            raise InputError(_TOO_MANY)

    def _complete(self, entries: list[Entry]) -> list[Entry]:
        """Without the blank entries. Whether the curve can do without them is checked later."""
        blank = [e for e in entries if is_blank(e.height) or e.stamp.seconds is None]
        if lost := [entry for entry in blank if entry.water]:
            days = dict.fromkeys(_day_named(entry) for entry in lost)
            raise InputError(
                f"{(lost[0].water or '').capitalize()} waters are missing their time or height "
                f"({listing(days)}), so there is no curve."
            )
        # Spreadsheets write midnight as a bare date.
        empty = dict.fromkeys(entry.row for entry in blank if is_blank(entry.height))
        if empty:
            self._notes.append(f"A height is missing in {rows_named(empty)}.")
        if timeless := [entry.row for entry in blank if not is_blank(entry.height)]:
            self._notes.append(
                f"There is no time of day in {rows_named(timeless)}: 00:00 is taken."
            )
        return [entry for entry in entries if not is_blank(entry.height)] if empty else entries

    def _zone(self, entries: list[Entry]) -> tzinfo:
        stated = self._reading.stated
        if entries and all(entry.stamp.zone for entry in entries):
            stated.has_offsets = True
            return self._local
        if stated.zone is None:
            self._notes.append(f"The file states no time zone; times are taken as {self._local}.")
        elif stated.zone != self._local:
            self._notes.append(f"The file gives its times in {stated.zone}.")
        return stated.zone or self._local

    def _heights(self, entries: list[Entry]) -> list[float]:
        stated, texts = self._reading.stated, {entry.height for entry in entries}
        unit = stated.unit or self._options.unit
        numbers = Numbers(texts, _HIGHEST_M, METRES, unit)
        quantities: dict[str, tuple[float, str | None]] = {}
        for entry in entries:
            if entry.height not in quantities:
                try:
                    quantities[entry.height] = numbers.quantity(entry.height)
                except ValueError as error:
                    message = f"Row {entry.row}: the height {quoted(entry.height)} {error}."
                    raise InputError(message) from None
        in_cells = {own for _, own in quantities.values()}
        if in_cells and None not in in_cells:
            unit = stated.unit = min(filter(None, in_cells))
        if unit is None:
            raise OpenQuestionError(
                "unit", "The file does not state the unit of its heights.", UNITS
            )
        if unit != "m" or not stated.unit or self._options.unit not in (None, unit):
            source = "as the file states" if stated.unit else "as given; the file states no unit"
            self._notes.append(f"Heights are read in {UNITS.get(unit, unit)}, {source}.")
        metres = {text: value * METRES[own or unit] for text, (value, own) in quantities.items()}
        if wild := next(
            (entry for entry in entries if abs(metres[entry.height]) > _HIGHEST_M), None
        ):
            raise InputError(
                f"Row {wild.row}: the height {quoted(wild.height)} is {metres[wild.height]:g} m, "
                "which no tide reaches. Is the unit right, or does it mark a missing value?"
            )
        offset = self._datum_offset()
        return [round(metres[entry.height] + offset, 4) + 0.0 for entry in entries]

    def _datum_offset(self) -> float:
        stated, given = self._reading.stated, self._options.datum_offset_m
        if stated.datum_offset_m:
            self._notes.append(
                f"The file's heights are above {stated.datum}; {stated.datum_offset_m:+g} m, as it "
                "states, brings them to chart datum."
                + (" The offset given is not added." * bool(given))
            )
            return stated.datum_offset_m
        if given is None and stated.datum and stated.datum_offset_m is None:
            raise OpenQuestionError(
                "datum_offset_m",
                f"The file's heights are above {stated.datum}, not chart datum. "
                f"How many metres is {stated.datum} above chart datum?",
            )
        if given:
            self._notes.append(f"{given:+g} m is added to each height to bring it to chart datum.")
        elif stated.datum:
            self._notes.append(f"Heights are above {stated.datum}, which is taken as chart datum.")
        else:
            self._notes.append("The file states no datum; heights are taken as above chart datum.")
        return given or 0.0

    def _dated(
        self, entries: list[Entry], heights: list[float], zone: tzinfo
    ) -> tuple[Calendar, Curve]:
        """Where day and month could be swapped, only one order makes a curve without gaps."""

        def read(order: str) -> tuple[Calendar, Curve]:
            calendar = calendar_for(dates, order, self._options.year)
            return calendar, Curve(_points(entries, heights, calendar, zone), zone)

        dates = distinct_dates(entry.stamp for entry in entries)
        given = date_order_in(self._layout.time_headers) or self._options.date_order
        orders = possible_orders(dates)
        if len(orders) > 1 and given not in orders:
            unbroken = []
            for order in orders:
                with suppress(InputError):
                    unbroken.append(read(order))
            if len(unbroken) == 1:
                return unbroken[0]
        return read(choose_order(dates, given))


def _tells_time(column: TideColumn) -> bool:
    return (
        column.has_times
        or column.holds_clocks
        or (column.is_whole(24) and len(set(column.sample)) > 1)
    )


def _day_named(entry: Entry) -> str:
    (year, month, day), *others = entry.stamp.days.values()
    date = "" if others or year is None else f"{year}-{month:02}-{day:02} in "
    return f"{date}row {entry.row}"


def _points(
    entries: list[Entry], heights: list[float], calendar: Calendar, zone: tzinfo
) -> list[Point]:
    points: list[Point] = []
    for entry, height in zip(entries, heights, strict=True):
        try:
            time = calendar.time(entry.stamp, zone)
        except ValueError as error:
            raise InputError(f"Row {entry.row}: the date {str(error).rstrip('.')}.") from None
        change = clock_change(time)
        if change == "skipped":
            raise InputError(
                f"Row {entry.row}: the clocks skip {time:%Y-%m-%d %H:%M} in {zone}. If the table "
                "ignores daylight saving, give its fixed offset, such as UTC+1, as the time zone."
            )
        # The second time through a repeated hour, the clock reads no later than the row before.
        if (
            change
            and points
            and time.timestamp() <= points[-1].minute * 60 < time.timestamp() + 7200
        ):
            time = time.replace(fold=1)
        points.append(Point(int(time.timestamp()) // 60, height, entry.water, entry.row))
    return points
