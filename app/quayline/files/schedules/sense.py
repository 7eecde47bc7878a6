"""Making sense of a row's values together, and of the rows together."""

import re
from collections import Counter
from datetime import timedelta
from itertools import filterfalse, pairwise

from quayline.files.questions import quoted
from quayline.files.schedules.columns import Column
from quayline.files.schedules.fields import ACTUAL_TIMES, FIELDS, PARTS_OF_MOVES, PREVIOUS
from quayline.files.schedules.rows import Row
from quayline.files.tables.table import Table
from quayline.files.vocabulary import squash, words

# Why a row is left out.
NOT_A_CALL, BY_CHOICE = "as it is not a call", "as asked"
# The key of a fault or a doubt about a whole row.
WHOLE_ROW = "row"

_LONGEST_STAY = timedelta(days=30)
_LONELY = timedelta(days=120)
_WEEKS, _MOST_STRAYS = timedelta(days=14), 5
_SHORTEST_SHIP_M, _MOST_USUAL_MOVES = 25, 15_000
_NEVER_ZERO = ("length_m", "draft_m", "draft_out_m", "handling_min")
_WORD = re.compile(r"[^\W\d]+")
_NEEDS_PIN = {"inbound": ("pin.berth_at",), "alongside": ("pin.quay", "pin.position_m")}


def check_row(row: Row, cells: list[str]) -> None:
    for name in ACTUAL_TIMES if row.faults else ():
        if fault := row.faults.pop(name, None):
            row.doubts[name] = f"{fault}, so it is not taken"
    if "other_eta" in row.texts or "eta" not in row.values:
        _settle_arrival(row)
    if "eta" not in row.values and _is_not_a_call(row, cells):
        row.left_out = NOT_A_CALL
        return
    if "eta" not in row.values:
        row.faults.setdefault("eta", "there is no ETA")
    if "status" in row.values:
        _settle_status(row)
    if "cancelled" in row.values and squash(row.values.pop("cancelled")) in words("yes"):
        row.left_out = "as it is marked as cancelled"
    _settle_moves(row)
    values = row.values
    for name in _NEVER_ZERO if 0 in values.values() else ():
        if values.get(name) == 0:
            del values[name]
            row.doubts[name] = f"{FIELDS[name].label.lower()} 0 is taken as unknown"
    if values.get("length_m", _SHORTEST_SHIP_M) < _SHORTEST_SHIP_M:
        row.doubts["length_m"] = f"length {values['length_m']:g} m is unusually small"
    if values.get("moves", 0) > _MOST_USUAL_MOVES:
        row.doubts["moves"] = f"over {_MOST_USUAL_MOVES:,} moves are unusual, and may be tonnes"
    if 0 < len(given := values.keys() & PREVIOUS) < len(PREVIOUS):
        for name in given:
            del values[name]
    if "eta" in values and "due" in values:
        if values["due"] <= values["eta"]:
            row.doubts["due"] = "the ETD is not after the ETA"
        elif values["due"] - values["eta"] > _LONGEST_STAY:
            row.doubts["due"] = f"the stay is over {_LONGEST_STAY.days} days"


def _settle_arrival(row: Row) -> None:
    """Some lists clear the ETA once the vessel is in."""
    other, doubt = row.values.pop("other_eta", None), row.doubts.pop("other_eta", None)
    row.faults.pop("other_eta", None)
    other = other or row.values.get("ata") or row.values.get("atb")
    if other and "eta" not in row.values and "eta" not in row.faults:
        row.values["eta"] = other
        row.doubts["eta"] = doubt or "it has no ETA, so its other time of arrival is taken"


def _is_not_a_call(row: Row, cells: list[str]) -> bool:
    """A total, a section's title or a footnote."""
    used = [cell for cell in cells if cell.strip()]
    labels = {squash(part) for cell in used[:3] for part in (cell, cell.split()[0])}
    names = [row.texts.get(name) for name in ("vessel", "id", "imo", "eta")]
    is_total = labels & words("totals") and not any(map(str.isdigit, row.texts.get("eta", "")))
    return len(used) < 2 or bool(is_total) or not any(names) or used[0].startswith("# ")


def _settle_status(row: Row) -> None:
    """Other systems' "inbound" is a forecast. The model's needs a pin, so that tells them apart."""
    status = row.values.pop("status")
    word = squash(status)
    if word in words("cancelled"):
        row.left_out = f"as its status is {quoted(status)}"
    elif not words("cancelled").isdisjoint(map(squash, status.split())):
        row.doubts["status"] = f"it is read as a call, although it is marked {quoted(status)}"
    elif word in _NEEDS_PIN and all(name in row.values for name in _NEEDS_PIN[word]):
        row.values["status"] = word
    # An exported plan gives all the moves of a call under way, and the model wants what is left.
    if "moves_left" in row.values:
        row.values["moves"] = row.values.pop("moves_left")
    if row.values.get("status") == "alongside" and "atb" in row.values:
        row.values["berthed_at"] = row.values.pop("atb")


def _settle_moves(row: Row) -> None:
    """The parts where the file has them, or else the total: never both."""
    values = row.values
    total = values.get("moves")
    parts = {name: values.pop(name) for name in PARTS_OF_MOVES if name in values}
    # Where the total says so, discharge and load include the boxes that change ships.
    if "transhipment" in parts and total == sum(parts.values()) - parts["transhipment"]:
        del parts["transhipment"]
    added = sum(parts.values())
    is_whole = "discharge" in parts and "load" in parts
    if parts and (not total or (is_whole and added) or added - parts.get("restows", 0) == total):
        values["moves"] = added
        if total and total not in (added, added - parts.get("restows", 0)):
            row.doubts["moves"] = f"the moves add up to {added}, which is taken, not to {total}"
    # Schedules show 0 until the stowage plan arrives. With the model's status, 0 is meant.
    is_meant = "status" in values or row.texts.get("status") == "expected"
    if values.get("moves") == 0 and not is_meant and (parts or "due" in values):
        del values["moves"]
        row.doubts["moves"] = "zero moves are taken as unknown"
    if "moves" in values and "handling_min" in values:
        del values["handling_min"]
        row.doubts["handling_min"] = "it has both moves and a working time; the moves are taken"


def check_cell_count(row: Row, table: Table, columns: list[Column], *, is_fixed: bool) -> bool:
    """Mark a row with too many or too few cells. True if it was mended past the columns needed."""
    read = [column.index for column in columns if column.reads_as]
    if row.number in table.short and table.short[row.number] <= max(read):
        row.doubts[WHOLE_ROW] = "it has fewer cells than the header, so check each value's column"
    if row.number not in table.mended:
        return False
    mending = table.mended[row.number]
    # Actual times stand far to the right, and their cells show where they belong.
    needed = [c.index for c in columns if c.reads_as and c.reads_as[:3] not in ACTUAL_TIMES]
    if mending is None or any(mending.cells[i : i + 1] != mending.rival[i : i + 1] for i in read):
        holder = row.doubts if is_fixed else row.faults
        holder[WHOLE_ROW] = "it has more cells than the header, and their columns are unclear"
    elif joined := [index for index in mending.joined_columns if index <= max(needed)]:
        row.doubts[WHOLE_ROW] = (
            f"an unquoted separator shifted its cells; {quoted(mending.cells[joined[0]])} "
            f"was joined again under {quoted(table.labels[joined[0]])}"
        )
    else:
        return bool(mending.joined_columns)
    return False


def leave_out_unsailed(rows: list[Row]) -> None:
    """A list with no status may say it in the name: "BLANK SAILING" or "ALDER BAY (OMIT)"."""
    names = "\n".join(row.values.get("vessel", "") for row in rows).lower()
    marks = words("cancelled").intersection(map(squash, _words_in(names)))
    for row in rows if marks else ():
        name = row.values.get("vessel", "")
        if squash(name) in words("cancelled"):
            row.left_out = row.left_out or f"as its vessel is {quoted(name)}"
        elif not marks.isdisjoint(map(squash, _WORD.findall(name))):
            row.doubts["vessel"] = "it is read as a call, although its name says that it is off"


def _words_in(text: str) -> set[str]:
    return set(_WORD.findall(" ".join(filterfalse(str.isdecimal, set(text.split())))))


def remarks_on_midnight(rows: list[Row]) -> list[str]:
    """Databases write 00:00 where only the day is known."""
    etas = [row.values["eta"] for row in rows[:200] if "eta" in row.values and not row.doubts]
    count = sum(eta.hour == eta.minute == 0 for eta in etas)
    is_usual = count > 2 and count * 2 > len(etas)
    return ["Most ETAs are at 00:00. The file may give only their days."] if is_usual else []


def check_together(rows: list[Row]) -> None:
    """Point out twins and stray dates, and keep ids apart."""
    first_rows: dict[object, int] = {}
    uses: Counter[str] = Counter()
    ids = {row.values.get("id") for row in rows}
    for row in rows:
        values = row.values
        ship = values.get("vessel") or values.get("imo")
        first = first_rows.setdefault((ship, values.get("eta")), row.number)
        if ship and "eta" in values and first != row.number:
            row.doubts.setdefault(WHOLE_ROW, f"it repeats the vessel and ETA of row {first}")
        if (given := values.get("id")) is None:
            continue
        uses[given] += 1
        if uses[given] > 1:
            while f"{given}/{uses[given]}" in ids:
                uses[given] += 1
            values["id"] = f"{given}/{uses[given]}"
            row.doubts["id"] = f"its id is repeated, so it becomes {quoted(values['id'])}"
    _doubt_stray_dates([row for row in rows if "eta" in row.values])


def _doubt_stray_dates(rows: list[Row]) -> None:
    dated = sorted(rows, key=lambda row: row.values["eta"])
    for row, later in pairwise(dated[: min(_MOST_STRAYS, len(dated) // 3) + 1]):
        eta, next_eta = row.values["eta"], later.values["eta"]
        if next_eta - eta > _WEEKS and row.values.get("due", eta) > next_eta:
            row.doubts["eta"] = "its ETA is weeks before its ETD and the other calls"
    for row, neighbour in ((dated[0], dated[1]), (dated[-1], dated[-2])) if len(dated) > 2 else ():
        if abs(row.values["eta"] - neighbour.values["eta"]) > _LONELY:
            row.doubts["eta"] = "its ETA is months away from all the others"
