"""Lists of movements, in which a vessel's arrival and its departure each have a row."""

from datetime import timedelta

from quayline.files.cells.headers import movements_in
from quayline.files.questions import quoted
from quayline.files.schedules.columns import Column, column_for
from quayline.files.schedules.rows import Row
from quayline.files.tables.grid import Grid, line_of
from quayline.files.tables.table import Table, distinct_labels
from quayline.files.vocabulary import meanings, squash

_SAME_CALL = timedelta(days=2)


def movement_of(cell: str) -> str | None:
    """Whether the cell says "arrival" or "departure"."""
    kinds = movements_in(cell) if len(cell.split()) < 3 else set()
    return meanings("movements").get(squash(cell)) or (kinds.pop() if len(kinds) == 1 else None)


def add_sections(grid: Grid, table: Table) -> None:
    """Where only the titles "Arrivals" and "Departures" tell the rows apart, give them a column."""
    if any(map(movements_in, table.labels)):
        return
    titles, title, listed = {}, "", set(table.numbers)
    for number, row in enumerate(grid.rows, grid.first_row):
        if len(row) - row.count("") == 1 and not any(map(str.isdigit, line := line_of(row))):
            kinds = movements_in(line)
            # A list of shifts has a title and a header of its own.
            is_headed = number + 1 not in listed and len(line.split()) < 4
            title = kinds.pop() if len(kinds) == 1 else line if is_headed and title else title
        titles[number] = title
    if {"arrival", "departure"} <= set(titles.values()):
        table.labels = distinct_labels([*table.labels, "Movement"])
        for number, row in zip(table.numbers, table.rows, strict=True):
            is_title = len(row) - row.count("") == 1
            row[len(table.labels) - 1 :] = ["" if is_title else titles[number]]


def find_movements(table: Table, columns: list[Column], free: list[Column]) -> None:
    """Where a row has only one time, a column that says "arrival" or "departure" tells which."""
    times, dues = column_for("eta", columns), column_for("due", columns)
    if not times or column_for("movement", columns):
        return
    if dues and any(row[times.index].strip() and row[dues.index].strip() for row in table.rows):
        return
    is_either = len(movements_in(times.header)) != 1
    for column in free:
        kinds = [movement_of(cell) for cell in column.sample if len(cell) > 1]
        is_status = column.reads_as == "status"
        # Beside an ETA, "departed" is what became of the call.
        fits = (
            is_either and not dues
            if is_status
            else not column.reads_as and (is_either or "arrival" in kinds)
        )
        if fits and "departure" in kinds and kinds.count(None) * 2 < len(column.sample):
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
