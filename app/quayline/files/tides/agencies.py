"""Agencies' own formats that are not tables, each rewritten as one that says what it holds."""

import re
from typing import Any

from quayline.files.limits import MAX_TIDE_ROWS
from quayline.files.tables.delimited import split_text
from quayline.files.tables.grid import Grid
from quayline.files.tables.nesting import document_grids
from quayline.files.tides.dia import dia_grid, is_dia

_BSH_RECORD = re.compile(r"^VB\d#", re.MULTILINE)
_BSH_DETAIL = re.compile(r"^([A-Z]\d\d)#[^#\n]*#([^#\n]*)", re.MULTILINE)
# 24 heights, the date and the station.
_JMA_DAY = re.compile(r"([ \d-]{72})([ \d]\d)([ \d]\d)([ \d]\d)[A-Z][A-Z\d].*")


def text_grids(text: str) -> list[Grid]:
    if is_dia(text):
        return [dia_grid(text)]
    if _BSH_RECORD.search(text[:20_000]):
        return [_bsh_grid(text)]
    return [_jma_grid(text) if _JMA_DAY.match(text) else split_text(text, MAX_TIDE_ROWS)]


def document_tides(document: Any) -> list[Grid]:
    grids = document_grids(document)
    for grid in grids:
        if {"EventType", "IsApproximateHeight"} <= set(grid.rows[0]):
            grid.details += ["Units: metres", "Time zone: UTC"]
            grid.notes.append("Read as UKHO tidal events, which are always in metres and UTC.")
    return grids


def _bsh_grid(text: str) -> Grid:
    """Germany's BSH: coded header lines, then a tide a line with its own UTC offset."""
    detail = {code: value.strip() for code, value in _BSH_DETAIL.findall(text[:20_000])}
    rows: list[list[str]] = []
    for line in text.splitlines():
        cells = [cell.replace(" ", "") for cell in line.split("#")]
        is_tide = _BSH_RECORD.match(line) and len(cells) > 10
        rows.append([cells[5], f"{cells[6]} UTC{cells[10]}", cells[7], cells[3]] if is_tide else [])
    rows[0] = rows[0] or ["Date", "Time", "Height", "Type"]
    level = detail.get("C03", "PNP")
    details = [f"Units: {detail.get('C05', '')}", f"Datum: {level}"]
    # Chart datum (SKN) above the gauge's zero (PNP), or above the land survey's (NHN).
    if above := detail.get({"PNP": "D03", "NHN": "D02"}.get(level, "")):
        details.append(f"Chart datum above that: {above.replace(' ', '')}")
    return Grid(rows, details=details)


def _jma_grid(text: str) -> Grid:
    """Japan's JMA: a day a line in fixed columns, in centimetres and Japan's time."""
    rows = [["Year", "Month", "Day", *map(str, range(24))]]
    for day in map(_JMA_DAY.fullmatch, text.splitlines()):
        heights = [day[1][place : place + 3] for place in range(0, 72, 3)] if day else []
        rows.append([f"20{day[2].replace(' ', '0')}", day[3], day[4], *heights] if day else [])
    notes = ["Read as JMA hourly heights, which are always in centimetres and UTC+9."]
    return Grid(rows, notes, details=["Units: cm", "Time zone: UTC+9"], first_row=0)
