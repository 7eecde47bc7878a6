"""Finding the times and heights in a tide table: a tide a row, several a row, or hours across."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from quayline.files.cells.dates import Stamp, parse_clock, parse_stamp, with_zeros
from quayline.files.cells.headers import words_of
from quayline.files.cells.numbers import is_blank
from quayline.files.limits import MAX_TIDE_ROWS, check_table_size
from quayline.files.questions import OpenQuestionError, listing, quoted
from quayline.files.tides.columns import TideColumn, TideTable, is_of_sky, water_in
from quayline.files.tides.datums import names_chart_datum, names_other_datum
from quayline.files.vocabulary import squash, words
from quayline.planning.errors import InputError

_HALF_DAY = 12 * 3600
_HOUR = re.compile(r"(?i)(?:h|hr|hour)?[ _]?(\d\d?)(?::?00)?(?::00)? ?(?:[h時时시]|([ap])m)?")


class Entry(NamedTuple):
    """One height as the file gives it."""

    row: int
    stamp: Stamp
    height: str
    water: str | None


@dataclass
class _Slot:
    """The columns that give one height of a row."""

    height: TideColumn
    clock: TideColumn | None = None
    water: TideColumn | None = None
    hour: int | None = None
    # The one kind of water that the column holds, being empty in the rows of the other.
    only: str | None = None
    # 0 or 1 where only the header says AM or PM.
    half_day: int | None = None


class Pointed(NamedTuple):
    """The labels of the columns that the planner points at. The others are recognised."""

    date: str | None = None
    time: str | None = None
    height: str | None = None


class Layout:
    def __init__(self, table: TideTable, pointed: Pointed) -> None:
        self.table = table
        columns = table.columns
        by_label = {column.label: column for column in columns}
        date, self._clock = by_label.get(pointed.date or ""), by_label.get(pointed.time or "")
        for label in (pointed.date, pointed.time):
            if label and label not in by_label:
                raise InputError(
                    f"There is no column {quoted(label)}, only {listing(by_label, 40)}."
                )
        self.slots = _hours_across(columns)
        taken = {slot.height.index for slot in self.slots}
        rest = [column for column in columns if column.index not in taken]
        self.date = date or date_column(rest)
        is_told = self.date and (self._clock or self.date.has_times)
        self._parts = {} if is_told else _date_parts(rest, has_date=self.date is not None)
        rest = [column for column in rest if column not in self._parts.values()]
        rest = [column for column in rest if column is not self._clock]
        if not (self.slots or self._clock):
            self.slots = _several_a_row(rest)
        self.slots = self.slots or self._one_a_row(rest, pointed.height)
        self.other_heights = [] if len(self.slots) > 1 else height_columns(rest)
        check_table_size(rows=len(table.rows) * len(self.slots), most_rows=MAX_TIDE_ROWS)

    @property
    def time_headers(self) -> str:
        columns = (self.date, self.slots[0].clock, self._parts.get("hour"))
        return " ".join(column.header for column in columns if column)

    def _one_a_row(self, columns: list[TideColumn], chosen: str | None) -> list[_Slot]:
        clocks = [column for column in columns if column.holds_clocks and column.label != chosen]
        if self._clock or (self.date and self.date.has_times):
            clocks = [self._clock] if self._clock and self._clock is not self.date else []
        elif not clocks and "hour" not in self._parts:
            raise OpenQuestionError("time_column", "The table has dates but no times of day.")
        clock = min(clocks, key=_zoned_first, default=None)
        by_water = {column.water: column for column in height_columns(columns)}
        if {"high", "low"} <= by_water.keys() and not chosen:
            return [_Slot(by_water[water], clock, only=water) for water in ("high", "low")]
        water = next((column for column in columns if column.kind == "water"), None)
        return [_Slot(_height_column(columns, chosen), clock, water)]

    def entries(self, skipped: list[int]) -> list[Entry]:
        """Every height, blank ones included. Rows that hold none are added to `skipped`."""
        entries: list[Entry] = []
        day = None
        for clock in (s.clock for s in self.slots if s.clock and s.clock.kind == "number"):
            cells = with_zeros([row[clock.index] for row in self.table.rows])
            for row, cell in zip(self.table.rows, cells, strict=True):
                row[clock.index] = cell
        for number, row in zip(self.table.numbers, self.table.rows, strict=True):
            text = self._date_text(row)
            # A date may stand only beside the first tide of its day.
            stamp = parse_stamp(text) if text else day and Stamp(day.days)
            found = [_entry(number, row, stamp, slot) for slot in self.slots] if stamp else []
            if stamp and stamp.days and (any(found) or text):
                entries += filter(None, found)
                day = stamp
            elif any(row[slot.height.index][-1:].isdigit() for slot in self.slots) and (
                any(map(str.isdigit, text)) and not _is_total(row)
            ):
                written = text.replace("月 ", " ") if self._parts else text
                raise InputError(f"Row {number}: {quoted(written)} is not a date.")
            else:
                skipped.append(number)
        return entries

    def _date_text(self, row: list[str]) -> str:
        if self.date and not self._parts:
            return row[self.date.index]
        part = {name: row[column.index] for name, column in self._parts.items()}
        if self.date:
            text = row[self.date.index]
        elif "first" in part:
            text = f"{part['first']}/{part['second']}/{part['year']}"
        else:
            month = part["month"] + ("月" if part["month"].isdecimal() else "")
            text = f"{part.get('year', '')} {month} {part['day']}" if part["day"] else ""
        return f"{text} {part['hour']}:{part.get('minute', '0'):0>2}" if "hour" in part else text


def _is_total(row: list[str]) -> bool:
    return any(squash(cell) in words("totals") for cell in row[:3])


def _entry(number: int, row: list[str], day: Stamp, slot: _Slot) -> Entry | None:
    height = row[slot.height.index]
    water = water_in(row[slot.water.index]) if slot.water else slot.only
    if slot.only and is_blank(height):
        return None
    if height.isalpha() and not water and any(map(is_of_sky, row)):
        return None
    if slot.hour is not None:
        return Entry(number, Stamp(day.days, slot.hour * 3600, day.zone), height, None)
    if slot.clock is None:
        return Entry(number, day, height, water)
    text = row[slot.clock.index]
    if is_blank(text):
        return None if is_blank(height) else Entry(number, Stamp(day.days), height, water)
    clock = parse_clock(text)
    if clock is None and not any(map(str.isdigit, text + height)):
        return None
    if clock is None:
        raise InputError(f"Row {number}: {quoted(text)} is not a time of day.")
    seconds = clock.seconds
    if slot.half_day is not None and seconds is not None and seconds < 13 * 3600:
        seconds = seconds % _HALF_DAY + slot.half_day * _HALF_DAY
    return Entry(number, Stamp(day.days, seconds, clock.zone or day.zone), height, water)


def _hour(header: str) -> int | None:
    match = _HOUR.fullmatch(header)
    if match and match[2]:
        return int(match[1]) % 12 + 12 * (match[2] in "Pp")
    return int(match[1]) if match else None


def is_hours_header(row: list[str]) -> bool:
    hours = [hour for hour in map(_hour, row) if hour is not None]
    return hours[-24:] in (list(range(24)), list(range(1, 25)))


def _hours_across(columns: list[TideColumn]) -> list[_Slot]:
    if not is_hours_header([column.header for column in columns]):
        return []
    slots = [_Slot(column, hour=_hour(column.header)) for column in columns]
    return [slot for slot in slots if slot.hour is not None][-24:]


def _zoned_first(column: TideColumn) -> tuple[bool, float, int]:
    return not column.states_zone, column.rank("when"), column.index


def date_column(columns: list[TideColumn]) -> TideColumn | None:
    dated = [column for column in columns if column.kind == "date"]
    # Beside a column of times of day, a "Date" counts before, say, the time of issue.
    if any(column.holds_clocks for column in columns):
        dated = [column for column in dated if column.rank("when") < 2] or dated
    return min(
        dated, key=lambda c: (not c.has_times, c.rank("when"), *_zoned_first(c)), default=None
    )


def _date_parts(columns: list[TideColumn], *, has_date: bool) -> dict[str, TideColumn]:
    """Columns of the year, month, day and hour."""
    names = ("hour",) if has_date else ("year", "month", "day", "hour")
    parts: dict[str, TideColumn] = {}
    for column in columns:
        is_part = column.is_whole(2200) or column.kind == "month"
        fits = [name for name in names if name not in parts and column.rank(name) < 0.5]
        if is_part and fits and (fits[0] != "hour" or column.is_whole(24)):
            parts[fits[0]] = column
    # Under a month, each row starts with its day.
    if "month" in parts and columns[0] not in parts.values() and columns[0].is_whole(31):
        parts.setdefault("day", columns[0])
    return parts if has_date or {"month", "day"} <= parts.keys() else _unnamed_parts(columns)


def _unnamed_parts(columns: list[TideColumn]) -> dict[str, TideColumn]:
    """Without headers, the year tells where the parts of the date stand."""
    date = [column for column in columns[:6] if column.is_whole(2200)][:3]
    years = [column for column in date if not column.is_whole(1969)]
    if len(date) < 3 or years not in (date[:1], date[2:]):
        message = "No dates were found. A tide table needs a date, a time and a height."
        raise OpenQuestionError("date_column", message)
    names = ("year", "month", "day") if years == date[:1] else ("first", "second", "year")
    parts = dict(zip(names, date, strict=True))
    # Whole numbers between the date and a lone height are the time.
    between = columns[columns.index(date[2]) + 1 : -1]
    if len(between) <= 3 and all(c.is_whole(59) and not c.holds_clocks for c in between):
        parts |= zip(("hour", "minute", "seconds"), between, strict=False)
    return parts


def _several_a_row(columns: list[TideColumn]) -> list[_Slot]:
    """Each time of day goes with the first number after it, or before it if the last has none."""
    used = [column for column in columns if column.kind in ("clock", "number")]
    if used and used[-1].holds_clocks and not used[0].holds_clocks:
        columns = columns[::-1]
    starts = [place for place, column in enumerate(columns) if column.holds_clocks]
    slots = []
    for start, end in pairwise([*starts, len(columns)]):
        following = columns[start + 1 : end]
        if heights := [column for column in following if column.kind == "number"]:
            metric = [column for column in heights if column.unit in ("m", "cm")]
            water = next((column for column in following if column.kind == "water"), None)
            slots.append(_Slot((metric or heights)[0], columns[start], water))
    # A type that comes before its time would be taken for the tide before.
    if slots and not slots[-1].water:
        slots = [_Slot(slot.height, slot.clock) for slot in slots]
    _find_half_days(slots)
    return sorted(slots, key=lambda slot: slot.height.index) if len(slots) > 1 else []


def _find_half_days(slots: list[_Slot]) -> None:
    """Without an AM, PM may be the French for high water."""
    named = [set(words_of(slot.clock.header if slot.clock else "")) for slot in slots]
    if any("am" in own for own in named):
        for slot, own in zip(slots, named, strict=True):
            slot.half_day = 0 if "am" in own else 1 if "pm" in own else None


def height_columns(columns: list[TideColumn]) -> list[TideColumn]:
    return [c for c in columns if c.kind == "number" and not c.holds_clocks and not c.topic]


def _height_column(columns: list[TideColumn], chosen: str | None) -> TideColumn:
    numeric = height_columns(columns)
    if found := [column for column in columns if column.label == chosen]:
        return found[0]
    if not numeric:
        raise InputError("No column of heights was found.")
    best = min(column.height_rank for column in numeric)
    likely = [column for column in numeric if column.height_rank == best]
    likely = [column for column in likely if not column.holds_codes] or likely
    likely = [column for column in likely if names_chart_datum(column.header)] or likely
    likely = [column for column in likely if not names_other_datum(column.header)] or likely
    # A tide's coefficient is given only at high water.
    if not likely[0].is_named_as_height:
        likely = [column for column in likely if not any(map(is_blank, column.sample))] or likely
    # The same heights may stand in feet and in centimetres; the metric ones have more digits.
    if len({column.unit for column in likely} - {None}) == len(likely):
        likely = [min(likely, key=lambda column: column.unit == "ft")]
    if len(likely) > 1 or chosen or likely[0].is_no_tide:
        choices = {c.label: f"{quoted(c.label)} ({listing(c.sample[:2], 2)}, …)" for c in numeric}
        message = f"It is unclear which column holds the heights: {listing(choices.values())}."
        raise OpenQuestionError("height_column", message, choices)
    return likely[0]
