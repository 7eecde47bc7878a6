"""What the preview of a schedule shows of its rows and changes."""

from datetime import datetime
from typing import Any, NamedTuple

from pydantic import BaseModel

from quayline.files.schedules.fields import FIELDS
from quayline.files.schedules.filling import DEFAULT, NO_WORK
from quayline.files.schedules.rows import Row
from quayline.files.schedules.sense import BY_CHOICE, WHOLE_ROW
from quayline.planning.call import WORK_FIELDS
from quayline.services.importing import ScheduleImport

MOST_ROWS_SHOWN = 300


class Cell(NamedTuple):
    field: str
    text: str
    is_faulty: bool
    is_fixed: bool
    filled: str | None


class ShownRow(NamedTuple):
    row: Row
    state: str
    cells: list[Cell]
    # Cells of other fields that need mending.
    extra_cells: list[Cell]
    reasons: list[str]
    # The row as it stands in the file, where its cells may be in the wrong columns.
    unclear_text: str | None


class RowsView:
    """The rows, those that need the planner first."""

    def __init__(self, prepared: ScheduleImport) -> None:
        self._prepared = prepared
        rows = prepared.reading.rows
        present = {name for row in rows for name in row.values}
        optional = [name for name in ("line", "due", "draft_m", "handling_min") if name in present]
        wanted = {"vessel", "eta", "length_m", "moves", *optional}
        order = ("vessel", "line", "eta", "due", "length_m", "draft_m", "moves", "handling_min")
        self.fields = [name for name in order if name in wanted]
        self.total = len(rows)
        self.rows = [self._shown(row) for row in sorted(rows, key=self._urgency)[:MOST_ROWS_SHOWN]]
        sound = [row for row in prepared.reading.wanted if not row.faults]
        self.doubtful = sum(bool(row.doubts) for row in sound)
        self.left_out = self.total - len(prepared.reading.wanted)

    def lacking(self, name: str) -> int:
        """How many of the calls the file gives no value for."""
        names = WORK_FIELDS if name == "moves" else (name,)
        rows = self._prepared.reading.wanted
        return sum(all(n in row.filled or n not in row.values for n in names) for row in rows)

    @property
    def without_stay(self) -> int:
        """How many of the calls have neither work nor a stay to estimate it from."""
        rows = self._prepared.reading.wanted
        return sum(
            row.faults.get("moves") == NO_WORK or row.filled.get("moves") == DEFAULT for row in rows
        )

    def unshown_fixes(self) -> list[tuple[int, str, str]]:
        cells = ((s.row.number, c.field) for s in self.rows for c in s.cells + s.extra_cells)
        shown, fixes = set(cells), self._prepared.options.fixes
        every = ((number, *fix) for number, row in fixes.items() for fix in row.items())
        return [fix for fix in every if fix[:2] not in shown]

    def unshown_left_out(self) -> frozenset[int]:
        return self._prepared.options.leave_out - {shown.row.number for shown in self.rows}

    def _urgency(self, row: Row) -> int:
        # A row that the planner has just dealt with stays near the top, where it was.
        options = self._prepared.options
        if row.faults or row.number in options.fixes or row.number in options.leave_out:
            return 0
        return 1 if row.doubts or row.left_out else 2

    def _shown(self, row: Row) -> ShownRow:
        fixes = self._prepared.options.fixes.get(row.number, {})
        others = [n for n in FIELDS if n not in self.fields and (n in row.faults or n in fixes)]
        table = self._prepared.file.table
        is_unclear = row.number in table.mended and (WHOLE_ROW in row.faults or fixes)
        reasons = [*row.faults.values(), *row.doubts.values()]
        if row.left_out:
            reasons = [] if row.left_out == BY_CHOICE else [f"left out, {row.left_out}"]
        return ShownRow(
            row,
            _state(row),
            [_cell(row, name, fixes) for name in self.fields],
            [_cell(row, name, fixes) for name in others],
            reasons,
            ", ".join(table.rows[table.numbers.index(row.number)])[:300] if is_unclear else None,
        )


def _state(row: Row) -> str:
    if row.left_out:
        return "out"
    return "faulty" if row.faults else "doubtful" if row.doubts else "sound"


def _cell(row: Row, name: str, fixes: dict[str, str]) -> Cell:
    text = plain(row.values[name]) if name in row.values else row.texts.get(name, "")
    if name not in row.values and name not in row.faults and not row.left_out:
        text = ""
    return Cell(
        name, fixes.get(name, text), name in row.faults, name in fixes, row.filled.get(name)
    )


def plain(value: Any) -> str:
    """A value as it could be typed back in."""
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, BaseModel):
        value = value.model_dump(exclude_none=True)
    if isinstance(value, dict):
        return "; ".join(f"{key}={plain(inner)}" for key, inner in value.items())
    if isinstance(value, list | tuple):
        return "; ".join(value)
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
