"""The process in which a workbook is parsed: a sheet's name and the bytes in, JSON out."""

import gc
import io
import json
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from quayline.files.limits import MEGABYTE, check_table_size
from quayline.files.questions import listing, quoted
from quayline.planning.errors import InputError

_MEMORY = 768 * MEGABYTE


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))


def _read(data: bytes, name: str | None) -> dict[str, Any]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    if name is None:
        name = (names or workbook.sheet_names)[0]
    elif name not in workbook.sheet_names:
        raise InputError(f"There is no sheet {quoted(name)}; the workbook has {listing(names)}.")
    return {"sheet": name, "sheets": names, "rows": _rows(workbook.get_sheet_by_name(name))}


def _rows(sheet: CalamineSheet) -> list[tuple[Any, ...]]:
    if sheet.end is None:
        return []
    height, width = sheet.end[0] + 1, sheet.end[1] + 1
    check_table_size(height, width, height * width)
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    # A cell merged downwards holds for each of its rows that has anything else.
    merged = sheet.merged_cell_ranges or ()
    used = [any(cell != "" for cell in row) for row in rows] if merged else []
    for (top, left), (bottom, _) in merged:
        for below in range(top + 1, min(bottom + 1, height)):
            if used[below] and left < width:
                rows[below][left] = rows[top][left]
    return list(zip(*map(_plain_column, zip(*rows, strict=True)), strict=True))


def _plain_column(cells: Sequence[Any]) -> Sequence[Any]:
    """As text and numbers only."""
    kinds = set(map(type, cells))
    if kinds <= {str, float}:
        return cells
    # Midnight comes back as a bare date, which among times must not look like a missing time.
    midnight = "T00:00:00" if datetime in kinds else ""
    writers: dict[type, Callable[[Any], str]] = {
        datetime: datetime.isoformat,
        time: time.isoformat,
        date: lambda day: f"{day}{midnight}",
        timedelta: lambda span: "{:02}:{:02}".format(*divmod(round(span.total_seconds() / 60), 60)),
        bool: str,
    }
    return [write(cell) if (write := writers.get(type(cell))) else cell for cell in cells]


def main() -> None:
    # The cells make no cycles, and looking for some takes a quarter of the time.
    gc.disable()
    _limit_memory()
    name = json.loads(sys.stdin.buffer.readline())
    try:
        answer = _read(sys.stdin.buffer.read(), name)
    except PasswordError:
        answer = {"error": "The workbook has a password. Save a copy without one."}
    except InputError as error:
        answer = {"error": str(error)}
    sys.stdout.write(json.dumps(answer, allow_nan=False))


if __name__ == "__main__":
    main()
