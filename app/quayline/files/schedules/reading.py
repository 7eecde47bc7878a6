"""Reading a schedule: the one path for the pages, the API and the command line."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any

from quayline.files.cells.calendar import Calendar
from quayline.files.cells.headers import movements_in, words_of
from quayline.files.questions import OpenQuestionError, counted, listing, quoted, rows_named
from quayline.files.schedules.columns import Column, column_for, describe_columns, remarks_on_moves
from quayline.files.schedules.dcsa import dcsa_grid
from quayline.files.schedules.double_columns import split_double_columns
from quayline.files.schedules.edifact import iftsai_grid, is_edifact
from quayline.files.schedules.fields import FIELDS, FILTERS
from quayline.files.schedules.mapping import check_choices, check_columns, map_columns
from quayline.files.schedules.movements import (
    BARE_DATE,
    add_movements,
    doubt_second_arrivals,
    join_movements,
)
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.rows import Row, grouped_notes
from quayline.files.schedules.sense import (
    BY_CHOICE,
    check_cell_count,
    check_row,
    check_together,
    leave_out_unsailed,
    remarks_on_midnight,
)
from quayline.files.schedules.times import TimeReader
from quayline.files.schedules.units import settle_units
from quayline.files.schedules.values import apply_fixes, read_values
from quayline.files.tables.choosing import Merit
from quayline.files.tables.delimited import split_text
from quayline.files.tables.grid import Grid, line_of
from quayline.files.tables.nesting import document_grids
from quayline.files.tables.opening import open_grid
from quayline.files.tables.table import Table, find_header, table_of
from quayline.files.vocabulary import meanings, squash
from quayline.planning.call import WORK_FIELDS
from quayline.planning.errors import InputError
from quayline.planning.problem import MAX_CALLS

# How a filter names the rows that have no value.
NO_VALUE = "(none)"


@dataclass
class ScheduleFile:
    grid: Grid
    table: Table


@dataclass
class ScheduleReading:
    columns: list[Column]
    # For each filter that the file allows, how many rows have each value.
    facets: dict[str, Counter[str]]
    remarks: list[str]
    # The rows that pass the filters. None are read while a question is open.
    rows: list[Row] = field(default_factory=list)
    question: OpenQuestionError | None = None
    calendar: Calendar = field(default_factory=Calendar)

    @property
    def wanted(self) -> list[Row]:
        return [row for row in self.rows if not row.left_out]

    def row_notes(self) -> list[str]:
        left_out = ((row, row.left_out) for row in self.rows if row.left_out)
        faults = ((row, fault) for row in self.wanted for fault in row.faults.values())
        doubts = ((row, doubt) for row in self.wanted for doubt in row.doubts.values())
        return [
            *grouped_notes(left_out, "left out, "),
            *grouped_notes(faults, "left out, as "),
            *grouped_notes(doubts),
        ]

    def to_document(self) -> dict[str, Any]:
        """What the file gives, with nothing filled in."""
        if self.question:
            raise self.question
        sound = [row for row in self.wanted if not row.faults]
        if self.wanted and not sound:
            raise refusal(self.wanted, "No row can be read.")
        notes = [
            *describe_columns(self.columns),
            *self.remarks,
            *_lacking(sound),
            *self.row_notes(),
        ]
        if len(sound) > MAX_CALLS:
            notes.append(f"A problem holds at most {MAX_CALLS:,} calls, so filter these first.")
        return {"calls": [row.to_document() for row in sound], "notes": notes}


def open_schedule(data: bytes, options: ScheduleOptions) -> ScheduleFile:
    grid = open_grid(
        data,
        options,
        judge=_merit,
        from_document=_document_grids,
        from_text=lambda text: [iftsai_grid(text) if is_edifact(text) else split_text(text)],
    )
    table = table_of(grid, "schedule")
    if not table.rows:
        raise InputError("The file has headers but no rows under them.")
    split_double_columns(table)
    add_movements(grid, table)
    return ScheduleFile(grid, table)


def read_schedule(
    file: ScheduleFile, options: ScheduleOptions, most_calls: int | None = None
) -> ScheduleReading:
    check_choices(file.table, options.columns)
    columns = map_columns(file.table, options.columns)
    remarks = [*file.grid.notes, *file.table.notes, *remarks_on_moves(columns)]
    filters = {n: _values(file.table, c, remarks) for c in columns if (n := c.reads_as) in FILTERS}
    facets = {name: Counter(filters[name]) for name in FILTERS if name in filters}
    reading = ScheduleReading(columns, facets, remarks)
    try:
        if question := file.grid.sheet_question or file.grid.encoding_question:
            raise question
        check_columns(columns)
        remarks += settle_units(columns, file.table.remarks, options.unit)
        places = _filtered(file.table, filters, options, remarks)
        if not (options.first_day or options.last_day):
            # Some rows may turn out not to be calls.
            _check_count(len(places), most_calls and 2 * most_calls + len(options.leave_out))
        rows = _read_rows(
            _with_days_handed_down(file.table, columns, remarks), places, reading, options
        )
        _check_count(sum(not row.left_out for row in rows), most_calls)
        _check_one_place(rows, must=file.grid.lists_rotations, remarks=remarks)
        reading.rows = rows
    except OpenQuestionError as question:
        reading.question = question
    return reading


def refusal(faulty: list[Row], opening: str) -> InputError:
    notes = grouped_notes((row, fault) for row in faulty for fault in row.faults.values())
    return InputError(f"{opening} {listing(notes, 10, ' ')}")


def _document_grids(document: Any) -> list[Grid]:
    grid = dcsa_grid(document)
    return [grid] if grid else document_grids(document)


def _merit(grid: Grid) -> Merit:
    """A table needs arrivals, and is the better the more surely it names them and their vessels."""
    if (top := find_header(grid.rows, "schedule")) is None:
        return ()
    split_double_columns(table := table_of(grid, "schedule"))
    add_movements(grid, table)
    columns = map_columns(table, {})
    eta, vessel = column_for("eta", columns), column_for("vessel", columns)
    if not (eta and eta.sample):
        return ()
    is_named = any(column_for(name, columns) for name in ("vessel", "imo", "id"))
    is_timed = eta.has_times or column_for("eta_clock", columns) is not None
    # Under "departures", a bare date is no arrival.
    heading = movements_in((grid.sheet or "").rpartition(".")[2])
    is_ours = heading != {"departure"} or "arrival" in movements_in(eta.header)
    is_sure = "eta" in eta.meanings and eta.meanings["eta"].rank < BARE_DATE
    title = line_of(grid.rows[top - 1]) if top else ""
    is_expected = "expected" in map(meanings("phases").get, words_of(title))
    is_titled = (movements_in(title) or ({"arrival"} if is_expected else set())) == {"arrival"}
    is_sure = is_sure or is_titled or column_for("movement", columns) is not None
    return (is_named, is_sure, is_timed, vessel is not None) if is_ours else ()


def _values(table: Table, column: Column, remarks: list[str]) -> list[str]:
    cells = table.column(column.index)
    if column.reads_as in ("port", "terminal") and _heads_groups(cells):
        cells = list(accumulate(cells, _own_or_above))
        remarks.append(f"Rows without a {column.reads_as} are taken to be at the one above them.")
    return [str(cell) or NO_VALUE for cell in cells]


def _with_days_handed_down(table: Table, columns: list[Column], remarks: list[str]) -> Table:
    """A date may stand only beside the first time of its day."""
    days, clocks = column_for("eta", columns), column_for("eta_clock", columns)
    if not (days and clocks and _heads_groups(cells := table.column(days.index))):
        return table
    rows = [
        [*row[: days.index], day, *row[days.index + 1 :]] if row[clocks.index].strip() else row
        for row, day in zip(table.rows, accumulate(cells, _own_or_above), strict=True)
    ]
    if rows != table.rows:
        remarks.append("Times without a date are taken to be on the date above them.")
    return replace(table, rows=rows)


def _own_or_above(above: str, cell: str) -> str:
    return cell or above


def _heads_groups(cells: list[str]) -> bool:
    """Whether each value stands only on the first of its rows, as a merged cell's does."""
    named = list(filter(None, cells))
    is_sparse = bool(cells[0]) and len(named) < len(cells)
    return is_sparse and all(above != below for above, below in pairwise(named))


def _check_count(count: int, most: int | None) -> None:
    if most and count > most:
        raise OpenQuestionError(
            "last_day",
            f"The file has {count:,} calls, and the limit is {MAX_CALLS:,}. Filter or split it.",
        )


def _filtered(
    table: Table, filters: dict[str, list[str]], options: ScheduleOptions, remarks: list[str]
) -> list[int]:
    """The places in the table of the rows that have the chosen values."""
    places = list(range(len(table.rows)))
    for name in FILTERS:
        if not (chosen := getattr(options, name)):
            continue
        label = FIELDS[name].label.lower()
        if name not in filters:
            raise InputError(f"The file has no column of the {label} to filter by.")
        present = dict.fromkeys(filters[name])
        kept = {value for word in chosen for value in _matching(word, list(present))}
        if not kept:
            message = f"No row has the {label} {listing(map(quoted, chosen))}."
            raise OpenQuestionError(name, message, {value: value for value in list(present)[:30]})
        unnamed = [table.numbers[place] for place in places if filters[name][place] == NO_VALUE]
        before, places = len(places), [place for place in places if filters[name][place] in kept]
        if dropped := before - len(places):
            only = listing(map(quoted, sorted(kept)))
            remarks.append(f"Only the {label} {only}: {counted(dropped, 'row')} filtered out.")
        if unnamed and NO_VALUE not in kept:
            remarks.append(f"Filtered out for having no {label}: {rows_named(unnamed)}.")
    return places


def _matching(word: str, values: list[str]) -> list[str]:
    exact = [value for value in values if squash(value) == squash(word)]
    return exact or [value for value in values if squash(word) and squash(word) in squash(value)]


def _read_rows(
    table: Table, places: list[int], reading: ScheduleReading, options: ScheduleOptions
) -> list[Row]:
    rows = [Row(table.numbers[place]) for place in places]
    cells = [table.rows[place] for place in places]
    times = TimeReader(table, reading.columns, options)
    read_values(rows, cells, reading.columns, times)
    reading.calendar = times.calendar
    reading.remarks += times.notes
    harmless = []
    for row, line in zip(rows, cells, strict=True):
        if is_fixed := row.number in options.fixes:
            apply_fixes(row, options.fixes[row.number], times)
        check_row(row, line)
        is_ragged = row.number in table.mended or row.number in table.short
        if is_ragged and check_cell_count(row, table, reading.columns, is_fixed=is_fixed):
            harmless.append(row.number)
        if row.number in options.leave_out:
            row.left_out = BY_CHOICE
    if harmless:
        reading.remarks.append(
            f"Unquoted separators give {counted(len(harmless), 'row')} extra cells, all after the "
            f"columns needed: {rows_named(harmless)}."
        )
    join_movements([row for row in rows if "movement" in row.values and not row.left_out])
    within = [row for row in rows if _is_within(row, options)]
    if dropped := len(rows) - len(within):
        reading.remarks.append(f"Only the days chosen: {counted(dropped, 'row')} filtered out.")
    leave_out_unsailed(within)
    reading.remarks += remarks_on_midnight(within)
    check_together(calls := [row for row in within if not row.left_out])
    doubt_second_arrivals(calls, reading.columns)
    return within


def _is_within(row: Row, options: ScheduleOptions) -> bool:
    if not (options.first_day or options.last_day) or "eta" not in row.values:
        return True
    day = row.values["eta"].date()
    return bool((options.first_day or day) <= day <= (options.last_day or day))


def _check_one_place(rows: list[Row], *, must: bool, remarks: list[str]) -> None:
    for name in ("port", "terminal"):
        places = sorted(
            {row.values[name] for row in rows if name in row.values and not row.left_out}
        )
        if len(places) > 1:
            message = f"The calls are at {len(places)} {name}s: {listing(places)}."
            if must:
                raise OpenQuestionError(name, message, {place: place for place in places[:30]})
            remarks.append(message)


def _lacking(rows: list[Row]) -> list[str]:
    alike = defaultdict(list)
    for row in rows:
        alike[tuple(row.values)].append(row.number)
    notes = []
    for what, names in (
        ("call id", {"id"}),
        ("vessel name", {"vessel"}),
        ("length (length_m)", {"length_m"}),
        ("moves or working time", set(WORK_FIELDS)),
        ("departure (due)", {"due"}),
        ("draft (draft_m)", {"draft_m"}),
    ):
        without = sorted(
            n for has, numbers in alike.items() if names.isdisjoint(has) for n in numbers
        )
        if without:
            where = "" if len(without) == len(rows) else f" in {rows_named(without, 100)}"
            notes.append(f"The file gives no {what}{where}.")
    return notes
