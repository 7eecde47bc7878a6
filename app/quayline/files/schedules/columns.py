"""Deciding which column holds which field: by its header, checked against its cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from quayline.files.cells.dates import parse_clock, parse_stamp
from quayline.files.cells.headers import Meaning, header_meanings, is_qualifier, unit_in
from quayline.files.cells.numbers import is_blank, is_number
from quayline.files.cells.zones import ZONE_IN_TEXT
from quayline.files.questions import listing, quoted
from quayline.files.schedules.fields import COMBINED, FIELDS, PARTS_OF_MOVES, PREVIOUS, cell_reader
from quayline.files.tables.table import Table
from quayline.files.vocabulary import squash
from quayline.planning.errors import InputError

_COPY_NUMBER = re.compile(r" #\d+$")


@dataclass
class Column:
    index: int
    label: str
    sample: list[str]
    # The field that it is read as, and the unit that its header states.
    reads_as: str | None = None
    unit: str | None = None
    meanings: dict[str, Meaning] = field(default_factory=dict)

    @property
    def header(self) -> str:
        return _COPY_NUMBER.sub("", self.label)

    @property
    def has_times(self) -> bool:
        return any((stamp := parse_stamp(cell)) and stamp.seconds for cell in self.sample)


def map_columns(table: Table, chosen: Mapping[str, str]) -> list[Column]:
    """`chosen` gives a field, or "" for none, to columns by label. The rest are recognised."""
    columns = [_column(table, index) for index in range(len(table.labels))]
    free = [column for column in columns if column.label not in chosen]
    for column in columns:
        column.reads_as = chosen.get(column.label) or None
    _recognise(free, {column.reads_as for column in columns})
    _find_other_arrival(table, columns, free)
    _drop_unlikely(columns, free)
    for name in ("eta", "due"):
        _pair_with_clock(name, columns, free)
    for column in columns:
        if column.reads_as:
            column.unit = _stated_unit(column, column.reads_as)
    return columns


def check_choices(table: Table, chosen: Mapping[str, str]) -> None:
    for label, name in chosen.items():
        if label not in table.labels:
            raise InputError(
                f"There is no column {quoted(label)}, only {listing(table.labels, 40)}."
            )
        if name and name not in FIELDS:
            raise InputError(f"{quoted(name)} is not a field; choose from {', '.join(FIELDS)}.")


def _column(table: Table, index: int) -> Column:
    sample = [cell for cell in table.sample(index) if not is_blank(cell)]
    column = Column(index, table.labels[index], sample)
    for meaning in header_meanings(column.header, "schedule"):
        if meaning.field in FIELDS:
            column.meanings.setdefault(meaning.field, meaning)
    return column


def _recognise(free: list[Column], taken: set[str | None]) -> None:
    offers = [(c, meaning) for c in free for meaning in c.meanings.values() if _suits(c, meaning)]
    shared = set()
    for column, meaning in sorted(offers, key=lambda offer: _preference(*offer)):
        is_wanted = meaning.field not in taken or (meaning.is_share and meaning.field in shared)
        if column.reads_as is None and is_wanted:
            column.reads_as = meaning.field
            taken.add(meaning.field)
            if meaning.is_share:
                shared.add(meaning.field)


def _find_other_arrival(table: Table, columns: list[Column], free: list[Column]) -> None:
    etas = next((column for column in columns if column.reads_as == "eta"), None)
    others = [c for c in free if not c.reads_as and "eta" in c.meanings and c.has_times]
    others = [column for column in others if _suits(column, column.meanings["eta"])]
    if etas and others and all(column.reads_as != "other_eta" for column in columns):
        without = [row for row in table.rows if not row[etas.index].strip()]
        useful = [column for column in others if any(row[column.index].strip() for row in without)]
        if useful:
            min(useful, key=lambda column: column.meanings["eta"].rank).reads_as = "other_eta"


def _stated_unit(column: Column, name: str) -> str | None:
    meaning = column.meanings.get(name)
    units = FIELDS[name].units
    return meaning.unit if meaning and meaning.unit in units else unit_in(column.header, (*units,))


def _suits(column: Column, meaning: Meaning) -> bool:
    """Whether enough of the cells are what the header promises."""
    spec = FIELDS[meaning.field]
    if meaning.is_share and meaning.field not in COMBINED:
        return False
    if meaning.is_timed and spec.kind != "time" and "min" not in spec.units:
        return False
    if spec.kind == "text":
        dated = [not cell.isdecimal() and parse_stamp(cell) for cell in column.sample]
        return sum(bool(stamp and stamp.seconds is not None) for stamp in dated) * 2 <= len(dated)
    # "Discharge (TEU)" and "Load (m)" do not count moves.
    if spec.is_numeric and (
        meaning.is_partial or (meaning.unit and meaning.unit not in spec.units)
    ):
        return False
    # A working time could be in hours or in minutes.
    if meaning.field == "handling_min" and not meaning.unit and any(map(is_number, column.sample)):
        return False
    return sum(_is_readable(meaning.field, cell) for cell in column.sample) * 3 >= len(
        column.sample
    )


def _is_readable(name: str, cell: str) -> bool:
    if FIELDS[name].kind == "time":
        return bool((stamp := parse_stamp(cell)) and stamp.days)
    try:
        cell_reader(name, [cell], None)(cell)
    except ValueError:
        return is_number(cell)
    return True


def _preference(column: Column, meaning: Meaning) -> tuple[object, ...]:
    """Least for the best. Of twin times, one in a stated zone is proof against clock changes."""
    is_time = FIELDS[meaning.field].kind == "time"
    return (
        not column.sample,
        meaning.rank,
        not is_time,
        is_time and not column.has_times,
        is_time and not ZONE_IN_TEXT.search(column.header),
        meaning.unit == "ft",
        # "Vessel name" before "Vessel code", and before a "Vessel" that holds codes.
        meaning.field == "vessel" and -sum(map(len, column.sample)) // (len(column.sample) or 1),
        column.index,
    )


def _drop_unlikely(columns: list[Column], free: list[Column]) -> None:
    """Some words mean a field only in company."""
    taken = {column.reads_as for column in columns}
    if {"previous.position_m", "previous.berth_at"} <= taken and "previous.quay" not in taken:
        for column in free:
            if squash(column.label) == "quay":
                column.reads_as = "previous.quay"
                taken.add("previous.quay")
    unlikely = set() if taken.issuperset(PREVIOUS) else set(PREVIOUS)
    if not taken & {"discharge", "load"}:
        unlikely.add("restows")
    for column in free:
        if column.reads_as in unlikely:
            column.reads_as = None


def _pair_with_clock(name: str, columns: list[Column], free: list[Column]) -> None:
    """Find the time of day for a column of bare dates, or for a departure with no date."""
    dates = next((column for column in columns if column.reads_as == name), None)
    if (dates and dates.has_times) or any(c.reads_as == f"{name}_clock" for c in columns):
        return
    rank = dates.meanings[name].rank if dates and name in dates.meanings else None
    is_general = dates is None or is_qualifier(dates.header)
    unused = [column for column in free if column.reads_as is None and _holds_clocks(column)]
    named = [
        column
        for column in unused
        if name in column.meanings
        and (is_general or abs(column.meanings[name].rank - (rank or 0)) < 1)
    ]
    beside = [
        column
        for column in unused
        if dates
        and column.index == dates.index + 1
        and (
            is_qualifier(column.header)
            or name in column.meanings
            or (not column.meanings and all(":" in cell for cell in column.sample))
        )
    ]
    if found := sorted(named, key=lambda column: column.meanings[name].rank) or beside:
        found[0].reads_as = f"{name}_clock"


def _holds_clocks(column: Column) -> bool:
    return sum(parse_clock(cell) is not None for cell in column.sample) * 2 > len(column.sample)


def remarks_on_moves(columns: list[Column]) -> list[str]:
    read = {column.reads_as for column in columns if column.sample}
    parts = [name for name in PARTS_OF_MOVES if name in read]
    if "moves" in read and parts:
        return [f"Moves are {' plus '.join(parts)} where a row has them, or else its total."]
    if parts and not read >= {"discharge", "load"}:
        return [f"Moves count only {' and '.join(parts)}: no other column of moves was recognised."]
    return []


def describe_columns(columns: list[Column]) -> list[str]:
    read = [
        f"{quoted(column.label)} as {column.reads_as}"
        + (f" (from {column.unit})" if column.unit not in (None, "m", "min") else "")
        for column in columns
        if column.reads_as and column.sample and squash(column.label) != squash(column.reads_as)
    ]
    unread = [quoted(column.label) for column in columns if column.sample and not column.reads_as]
    notes = [f"Read {listing(read, len(FIELDS))}."] if read else []
    return notes + ([f"Columns not read: {listing(unread, 30)}."] if unread else [])
