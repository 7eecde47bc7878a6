"""Deciding which column holds which field: by its header, checked against its cells."""

import re
from collections import Counter
from collections.abc import Mapping

from quayline.files.cells.dates import is_no_date, parse_half_day, parse_stamp
from quayline.files.cells.headers import Meaning, header_meanings, unit_in
from quayline.files.cells.numbers import is_blank, is_number
from quayline.files.cells.zones import ZONE_IN_TEXT
from quayline.files.questions import OpenQuestionError, listing, quoted
from quayline.files.schedules.actual_columns import find_actuals
from quayline.files.schedules.clocks import pair_dates_with_clocks
from quayline.files.schedules.columns import Column, column_for
from quayline.files.schedules.fields import COMBINED, FIELDS, PARTS_OF_MOVES, PREVIOUS, cell_reader
from quayline.files.schedules.movements import find_movements, movement_of
from quayline.files.tables.table import Table
from quayline.files.vocabulary import squash
from quayline.planning.errors import InputError

_VOYAGE = re.compile(r"\w*\d\d[NSEW]")
_STAMP_OF_CHANGE = re.compile(
    r"(.+?)(?:timestamp|(?:updated?|modified|changed)(?:at|on|time|date))"
)


def map_columns(table: Table, chosen: Mapping[str, str]) -> list[Column]:
    """`chosen` gives a field, or "" for none, to columns by label. The rest are recognised."""
    columns = [_column(table, index) for index in range(len(table.labels))]
    _ignore_stamps_of_change(columns)
    free = [column for column in columns if column.label not in chosen]
    for column in columns:
        column.reads_as = chosen.get(column.label) or None
    _recognise(free, {column.reads_as for column in columns})
    _find_other_arrival(table, columns, free)
    _drop_unlikely(columns, free)
    pair_dates_with_clocks(columns, free)
    find_movements(table, columns, free)
    find_actuals(columns, free)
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


def check_columns(columns: list[Column]) -> None:
    uses = Counter(column.reads_as for column in columns if column.reads_as)
    unread = listing((quoted(column.label) for column in columns if not column.reads_as), 30)
    labels = unread and f". Not read: {unread}"
    for name, count in uses.items():
        if count > 1 and name not in COMBINED:
            raise OpenQuestionError("columns", f"{count} columns are read as {FIELDS[name].label}.")
    if "eta" not in uses:
        offered = (c for c in columns if "eta" in c.meanings and c.sample)
        named = next((c for c in offered if not _suits(c, c.meanings["eta"])), None)
        why = (
            f"The column {quoted(named.label)} holds {quoted(named.sample[0])}, which is not a date"
            if named
            else f"It is unclear which column holds the ETA{labels}"
        )
        raise OpenQuestionError("columns", f"{why}.")
    if not uses.keys() & {"vessel", "imo", "id"}:
        raise OpenQuestionError("columns", f"It is unclear which column holds the vessel{labels}.")


def _column(table: Table, index: int) -> Column:
    sample = [cell for cell in table.sample(index) if not (is_blank(cell) or is_no_date(cell))]
    column = Column(index, table.labels[index], sample)
    for meaning in header_meanings(column.header, "schedule"):
        if meaning.field in FIELDS:
            column.meanings.setdefault(meaning.field, meaning)
    return column


def _ignore_stamps_of_change(columns: list[Column]) -> None:
    """Beside "eta", "etaTimestamp" tells when the estimate was made."""
    labels = {squash(label) for c in columns for label in (c.label, c.label.rpartition(".")[0])}
    for column in columns:
        stem = _STAMP_OF_CHANGE.fullmatch(squash(column.label))
        if stem and stem[1] in labels:
            column.meanings.clear()


def _recognise(free: list[Column], taken: set[str | None]) -> None:
    offers = [(c, meaning) for c in free for meaning in c.meanings.values() if _suits(c, meaning)]
    offers = [offer for offer in offers if not _has_rival(*offer, offers)]
    shared = set()
    for column, meaning in sorted(offers, key=lambda offer: _preference(*offer)):
        # Transhipment may be given for each direction.
        is_share = meaning.is_share or (meaning.field == "transhipment" and meaning.rank >= 1)
        is_wanted = meaning.field not in taken or (is_share and meaning.field in shared)
        if column.reads_as is None and is_wanted:
            column.reads_as = meaning.field
            taken.add(meaning.field)
            if is_share:
                shared.add(meaning.field)


def _has_rival(column: Column, meaning: Meaning, offers: list[tuple[Column, Meaning]]) -> bool:
    """Nothing tells which of "ETA Rotterdam" and "ETA Hamburg" is ours."""
    if not (meaning.is_partial and column.has_times):
        return False
    return any(
        other is not column and other.has_times and offered == meaning for other, offered in offers
    )


def _find_other_arrival(table: Table, columns: list[Column], free: list[Column]) -> None:
    etas = column_for("eta", columns)
    others = [c for c in free if not c.reads_as and "eta" in c.meanings and c.has_times]
    others = [column for column in others if _suits(column, column.meanings["eta"])]
    if etas and others and not column_for("other_eta", columns):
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
    # MT is metres after a length, and empty boxes after a count.
    if meaning.is_share and meaning.field not in COMBINED and meaning.unit not in spec.units:
        return False
    if meaning.is_timed and spec.kind != "time" and "min" not in spec.units:
        return False
    if meaning.field == "movement":
        return set(map(movement_of, column.sample)) >= {"arrival", "departure"}
    # Under "IMO" may stand the class of dangerous goods, or a Y for carrying some.
    if meaning.field == "imo" and all(
        0 < len(cell.strip("0")) < 4 > len(cell) for cell in column.sample
    ):
        return not column.sample
    # 45000 under "Arrival tonnage" is not one of Excel's dates.
    if spec.kind == "time" and meaning.is_partial and all(map(_is_count, column.sample)):
        return not column.sample
    if spec.kind == "text":
        dated = [not cell.isdecimal() and parse_stamp(cell) for cell in column.sample]
        return sum(bool(stamp and stamp.seconds is not None) for stamp in dated) * 2 <= len(dated)
    # Under "Import" and "Export" may stand the voyages.
    if meaning.field in PARTS_OF_MOVES and any(map(_VOYAGE.fullmatch, column.sample)):
        return False
    # "Load (m)" does not count moves.
    has_other_unit = meaning.unit and meaning.unit not in spec.units and not meaning.is_share
    if spec.is_numeric and (meaning.is_partial or has_other_unit):
        return False
    # A working time could be in hours or in minutes.
    if meaning.field == "handling_min" and not meaning.unit and any(map(is_number, column.sample)):
        return False
    readable = sum(_is_readable(meaning.field, cell) for cell in column.sample)
    return readable * 3 >= len(column.sample)


def _is_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 8


def _is_readable(name: str, cell: str) -> bool:
    if FIELDS[name].kind == "time":
        return bool((stamp := parse_stamp(cell) or parse_half_day(cell)) and stamp.days)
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
        meaning.field == "vessel" and column.holds_codes,
        meaning.rank,
        not is_time,
        is_time and not column.has_times,
        is_time and not ZONE_IN_TEXT.search(column.header),
        meaning.unit == "ft",
        # "Vessel name" before "Vessel code".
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
    # One kind of box alone is not all that is discharged or loaded, and a lone MT may be tonnes.
    shares = [
        c.reads_as for c in free if c.reads_as in PARTS_OF_MOVES and c.meanings[c.reads_as].is_share
    ]
    if len(shares) == len(set(shares)):
        unlikely.update(filter(None, shares))
    # Single digits are a code for the kind of call.
    counts = [cell for c in free if c.reads_as in PARTS_OF_MOVES for cell in c.sample]
    if not taken >= {"discharge", "load"} and counts and all(len(cell) == 1 for cell in counts):
        unlikely.update(("discharge", "load"))
    if not (taken - unlikely) & {"discharge", "load"}:
        unlikely.update(("restows", "transhipment"))
    for column in free:
        if column.reads_as in unlikely:
            column.reads_as = None
