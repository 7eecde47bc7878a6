"""Lists of movements, in which a vessel's arrival and its departure each have a row."""

from datetime import timedelta

from quayline.files.cells.dates import parse_stamp
from quayline.files.cells.headers import Meaning, header_meanings, movements_in, phrases_of
from quayline.files.questions import quoted
from quayline.files.schedules.columns import Column, column_for
from quayline.files.schedules.rows import Row
from quayline.files.tables.grid import Grid, line_of, tidy
from quayline.files.tables.table import Table, distinct_labels
from quayline.files.vocabulary import meanings, squash, words

# Headers such as "Date" and "Start" rank from here on.
BARE_DATE = 4.55
_BARE_END = 3.55
_SAME_CALL = timedelta(days=2)


def movement_of(cell: str) -> str | None:
    """Whether the cell says "arrival" or "departure"."""
    kinds = movements_in(cell) if len(cell.split()) < 3 else set()
    return meanings("movements").get(squash(cell)) or (kinds.pop() if len(kinds) == 1 else None)


def add_movements(grid: Grid, table: Table) -> None:
    """Where only titles or places tell arrivals from departures, give them a column."""
    _spell_out_letters(table)
    # A title leaves cells empty, or is a short row.
    has_titles = any(len(row) < 2 or "" in row for row in grid.rows)
    titles = _titles(grid, table) if has_titles else {}
    if "departure" not in titles.values() and not _names_both_ends(table):
        return
    times = [
        (index, meaning)
        for index, label in enumerate(table.labels)
        for meaning in header_meanings(label, "schedule")
        if meaning.field in ("eta", "due")
    ]
    is_titled = "departure" in titles.values()
    said = [titles[number] for number in table.numbers] if is_titled else _by_places(table)
    kinds = [
        "" if _is_title(row) else "arrival" if _tells_arrival(row, times) else kind
        for kind, row in zip(said, table.rows, strict=True)
    ]
    if {"arrival", "departure"} <= set(kinds):
        table.labels = distinct_labels([*table.labels, "Movement"])
        table.rows = [[*row, kind] for row, kind in zip(table.rows, kinds, strict=True)]
    elif (
        is_titled
        and set(kinds) - {""} == {"departure"}
        and all(one.field == "eta" for _, one in times)
    ):
        table.notes.append("The title speaks of departures, but the times are read as arrivals.")


def _spell_out_letters(table: Table) -> None:
    """Beside an E for entrada or einlaufend, S is no shift and A no arrival."""
    for index, label in enumerate(table.labels):
        is_named = any(one.field == "movement" for one in header_meanings(label, "schedule"))
        letters = set(table.sample(index)) if is_named else set()
        # Vessels are also bound east, south, north and west.
        if "E" in letters and len(out := letters & {"S", "A"}) == 1 and not letters & {*"NWDO"}:
            names = {"E": "arrival", out.pop(): "departure"}
            if squash(label) not in ("direction", "type"):
                table.rows = [
                    [*row[:index], names.get(tidy(row[index]), row[index]), *row[index + 1 :]]
                    for row in table.rows
                ]


def _ends(table: Table) -> dict[str | None, int]:
    return {meanings("ends").get(squash(label)): i for i, label in enumerate(table.labels)}


def _names_both_ends(table: Table) -> bool:
    """Whether it has a "From" and a "To", and no column that says which way the vessel goes."""
    samples = map(table.sample, range(len(table.labels)))
    is_told = (set(map(movement_of, cells)) >= {"arrival", "departure"} for cells in samples)
    return _ends(table).keys() >= {"from", "to"} and not any(is_told)


def _by_places(table: Table) -> list[str]:
    """A pilots' list has vessels come from the sea, and go to it. Other lists name ports there."""
    ends, names = _ends(table), {(True, False): "arrival", (False, True): "departure"}
    at_sea = (
        (squash(row[ends["from"]]) in words("sea"), squash(row[ends["to"]]) in words("sea"))
        for row in table.rows
    )
    kinds = [names.get(pair, "shift") for pair in at_sea]
    return kinds if kinds.count("shift") * 2 < len(kinds) else [""] * len(kinds)


def _is_title(row: list[str]) -> bool:
    return len(row) - row.count("") == 1


def _titles(grid: Grid, table: Table) -> dict[int, str]:
    """By row number, the kind of movement that the last title named, or else its words."""
    titles, title, listed = {}, "", set(table.numbers)
    for number, row in enumerate(grid.rows, grid.first_row):
        if _is_title(row):
            line, is_headed = line_of(row), number + 1 not in listed
            if is_headed or not any(map(str.isdigit, line)):
                kinds = movements_in(line)
                # A list of shifts has a title and a header of its own.
                is_other = _is_shift(line) or (is_headed and len(line.split()) < 4)
                title = kinds.pop() if len(kinds) == 1 else line if is_other and title else title
        titles[number] = title
    return titles


def _is_shift(text: str) -> bool:
    return not words("shifts").isdisjoint(phrases_of(text))


def _tells_arrival(row: list[str], times: list[tuple[int, Meaning]]) -> bool:
    """Under any title, a time under "ETA" is an arrival, and so is a date beside an ETD."""
    stamps = [(one, stamp) for index, one in times if (stamp := parse_stamp(tidy(row[index])))]
    dated = {one.field for one, stamp in stamps if stamp.days and stamp.seconds is not None}
    return len(dated) > 1 or any(one.field == "eta" and one.rank < BARE_DATE for one, _ in stamps)


def find_movements(table: Table, columns: list[Column], free: list[Column]) -> None:
    """Where a row has only one time, a column that says "arrival" or "departure" tells which."""
    times, dues = column_for("eta", columns), column_for("due", columns)
    if not times:
        return
    # In a list of movements, "End" is when the pilot leaves.
    is_bare = dues in free and _is_bare(times, "eta") and _is_bare(dues, "due")
    is_bare = is_bare and not (dues and movements_in(dues.header))
    has_stays = dues and any(r[times.index].strip() and r[dues.index].strip() for r in table.rows)
    if not column_for("movement", columns) and (is_bare or not has_stays):
        _find_by_cells(times, dues, free)
    if dues and is_bare and column_for("movement", columns):
        for column in free:
            if column.reads_as in ("due", "due_clock"):
                column.reads_as = None


def _is_bare(column: Column | None, name: str) -> bool:
    """Whether its header names a time, but no arrival or departure."""
    meaning = column and column.meanings.get(name)
    return bool(meaning and meaning.rank > {"eta": BARE_DATE, "due": _BARE_END}[name])


def _find_by_cells(times: Column, dues: Column | None, free: list[Column]) -> None:
    is_either = len(movements_in(times.header)) != 1
    for column in free:
        cells = [cell for cell in column.sample if not _is_shift(cell)]
        kinds = [movement_of(cell) for cell in cells if len(cell) > 1]
        is_status = column.reads_as == "status"
        # Beside an ETA, "departed" is what became of the call.
        fits = (
            is_either and not dues
            if is_status
            else column.reads_as in (None, "ship_type") and (is_either or "arrival" in kinds)
        )
        if fits and "departure" in kinds and kinds.count(None) * 2 < len(cells):
            column.reads_as = "movement"
            return


def join_movements(rows: list[Row]) -> None:
    """A departure gives the ETD of the vessel's arrival before it. Only arrivals are calls."""
    for row in rows:
        if "due" in row.values and movement_of(row.values["movement"]) == "departure":
            row.values["eta"] = row.values["due"]
    in_port: dict[str, Row] = {}
    for row in sorted((r for r in rows if "eta" in r.values), key=lambda r: r.values["eta"]):
        movement = row.values["movement"]
        kind = movement_of(movement)
        vessel = row.values.get("vessel") or row.values.get("imo") or row.values.get("id", "")
        if kind == "arrival":
            before, in_port[vessel] = in_port.get(vessel), row
            if before and row.values["eta"] - before.values["eta"] < _SAME_CALL:
                row.doubts["movement"] = f"it has not left since it arrived in row {before.number}"
        elif kind == "departure" and vessel in in_port:
            in_port.pop(vessel).values.setdefault("due", row.values["eta"])
            row.left_out = "as it is a departure, which gives its arrival's ETD"
        else:
            row.left_out = f"as its movement is {quoted(movement)}, not an arrival"
        if row.left_out:
            row.faults.clear()


def doubt_second_arrivals(calls: list[Row], columns: list[Column]) -> None:
    """Under a bare "Time" and with no ETD, a vessel's next row may well be its departure."""
    times = column_for("eta", columns)
    if not times or column_for("due", columns) or column_for("movement", columns):
        return
    if "eta" in times.meanings and times.meanings["eta"].rank < BARE_DATE:
        return
    last: dict[str, Row] = {}
    dated = (row for row in calls if row.values.keys() >= {"eta", "vessel"})
    for row in sorted(dated, key=lambda row: row.values["eta"]):
        before, last[row.values["vessel"]] = last.get(row.values["vessel"]), row
        if before and timedelta() < row.values["eta"] - before.values["eta"] < _SAME_CALL:
            row.doubts["movement"] = f"it may be the departure of the call in row {before.number}"
