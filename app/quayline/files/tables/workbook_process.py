"""The process in which a workbook is parsed: a sheet's name and the bytes in, JSON out."""

import io
import json
import sys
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


def _rows(sheet: CalamineSheet) -> list[list[Any]]:
    if sheet.end is None:
        return []
    height, width = sheet.end[0] + 1, sheet.end[1] + 1
    check_table_size(height, width, height * width)
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    # A cell merged downwards holds for each of its rows that has anything else.
    used = [any(cell != "" for cell in row) for row in rows]
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for below in range(top + 1, min(bottom + 1, height)):
            if used[below] and left < width:
                rows[below][left] = rows[top][left]
    # Midnight comes back as a bare date, which among times must not look like a missing time.
    timed = {index for row in rows for index, cell in enumerate(row) if type(cell) is datetime}
    return [
        [
            cell if type(cell) in (str, float) else _plain(cell, i in timed)
            for i, cell in enumerate(row)
        ]
        for row in rows
    ]


def _plain(cell: object, among_times: bool) -> object:
    if isinstance(cell, datetime | time):
        return cell.isoformat()
    if isinstance(cell, date):
        return cell.isoformat() + ("T00:00:00" if among_times else "")
    if isinstance(cell, timedelta):
        return "{:02}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return str(cell) if isinstance(cell, bool) else cell


def main() -> None:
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
