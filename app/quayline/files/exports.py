"""A plan as CSV files and as a workbook. Each takes a plan that has passed the rules check."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from quayline.files.cells.zones import clock_change
from quayline.files.plan_tables import (
    Moves,
    Sheet,
    calls_sheet,
    cranes_sheet,
    gangs_sheet,
    summary_sheet,
)
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem

# Text that a spreadsheet would run as a formula. The reader takes the guarding apostrophe off.
_FORMULA = re.compile(r"'*\s*[=+\-@]|[\t\r]")
_WIDEST_COLUMN = 40
_TIME_FORMAT = "yyyy-mm-dd hh:mm"


def plan_csv(
    problem: Problem, plan: Plan, what_if: str | None = None, whole_moves: Moves = None
) -> bytes:
    """A row a call. It holds all of each call's own fields, so it can be uploaded again."""
    return csv_bytes(_marked(calls_sheet(problem, plan, whole_moves), what_if))


def cranes_csv(problem: Problem, plan: Plan, what_if: str | None = None) -> bytes:
    """A row for each unbroken job of each crane, in rail order."""
    return csv_bytes(_marked(cranes_sheet(problem, plan), what_if))


def gangs_csv(problem: Problem, plan: Plan, what_if: str | None = None) -> bytes:
    return csv_bytes(_marked(gangs_sheet(problem, plan), what_if))


def plan_workbook(
    problem: Problem, plan: Plan, what_if: str | None = None, whole_moves: Moves = None
) -> bytes:
    file = io.BytesIO()
    sheets = {
        "Berth plan": calls_sheet(problem, plan, whole_moves),
        "Cranes": cranes_sheet(problem, plan),
    }
    if problem.terminal.shifts:
        sheets["Gang order"] = gangs_sheet(problem, plan)
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        for name, (header, *rows) in sheets.items():
            # A spreadsheet's dates have no offset, so each row names their zone.
            zoned = [[*row, problem.terminal.time_zone] for row in rows]
            _add_sheet(workbook, name, _marked([[*header, "time_zone"], *zoned], what_if), what_if)
        summary = summary_sheet(problem, plan)
        if what_if:
            summary.insert(1, ["What if", what_if])
        _add_sheet(workbook, "Summary", summary, what_if)
    return file.getvalue()


def workbook_bytes(sheets: Mapping[str, Sheet]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        for name, rows in sheets.items():
            _add_sheet(workbook, name, rows)
    return file.getvalue()


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_csv_cell, row) for row in rows)
    # Without the byte-order mark, Excel reads UTF-8 as the local code page.
    return text.getvalue().encode("utf-8-sig")


def _marked(sheet: Sheet, what_if: str | None) -> Sheet:
    """On every row, so that the mark survives sorting, filtering and copying."""
    header, *rows = sheet
    return [[*header, "what_if"], *([*row, what_if] for row in rows)] if what_if else sheet


def _csv_cell(value: object) -> object:
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def _add_sheet(workbook: Any, name: str, rows: Sheet, what_if: str | None = None) -> None:
    sheet = workbook.add_worksheet(name)
    if what_if:
        sheet.set_header("WHAT IF: not a plan to work to")
    time_format = workbook.add_format({"num_format": _TIME_FORMAT, "align": "left"})
    sheet.write_row(0, 0, rows[0], workbook.add_format({"bold": True, "bottom": 1}))
    for number, row in enumerate(rows[1:], 1):
        for column, value in enumerate(row):
            if isinstance(value, datetime) and not clock_change(value):
                sheet.write_datetime(number, column, value.replace(tzinfo=None), time_format)
            elif isinstance(value, datetime):
                # In an hour that the clocks repeat, only the offset tells which is meant.
                sheet.write_string(number, column, value.isoformat())
            elif isinstance(value, str):
                sheet.write_string(number, column, value)
            elif value is not None:
                sheet.write_number(number, column, value)
    for column, values in enumerate(zip(*rows, strict=True)):
        sheet.set_column(column, column, min(_WIDEST_COLUMN, max(map(_width, values)) + 3))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)


def _width(value: object) -> int:
    return len(_TIME_FORMAT if isinstance(value, datetime) else str(value))
