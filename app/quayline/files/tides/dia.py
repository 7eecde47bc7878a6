"""Rijkswaterstaat's DIA: blocks of coded lines, each followed by its values."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta

from quayline.files.limits import MAX_TIDE_ROWS, check_table_size
from quayline.files.questions import quoted
from quayline.files.tables.grid import Grid
from quayline.planning.errors import InputError

_VALUES = re.compile(r"^\[WRD\]([^\[]*)", re.MULTILINE)
_CODED_LINE = re.compile(r"^(LOC|PAR|EHD|HDH|TYD|MX[PEH]);(.*)", re.MULTILINE)
# A block of several channels codes these for each, and its heights come last.
_OF_CHANNEL = {"MXP": "PAR", "MXE": "EHD", "MXH": "HDH"}
# 3 to 5 are a double low water with the small rise between.
_WATERS = {"1": "high", "2": "low", "3": "low", "4": "high", "5": "low"}
_MISSING = "99"
_STEPS = {"min": 60, "uur": 3600, "s": 1, "sec": 1}
_HEADER = ["Time", "Height", "Type", "Station", "Series", "Unit", "Vertical datum"]


def is_dia(text: str) -> bool:
    return text[:200].lstrip().startswith("[IDT;")


def dia_grid(text: str) -> Grid:
    """Its row numbers count the values."""
    check_table_size(rows=text.count(":"), most_rows=MAX_TIDE_ROWS)
    rows, start = [list(_HEADER)], 0
    # A block repeats only the lines that differ from the one before.
    codes: dict[str, list[str]] = {}
    for block in _VALUES.finditer(text):
        for code, line in _CODED_LINE.findall(text[start : block.start()]):
            fields = line.strip().split(";")
            codes[_OF_CHANNEL.get(code, code)] = fields[code in _OF_CHANNEL :]
        start = block.end()
        about = [
            _field(codes, *place) for place in (("LOC", 1), ("PAR", 1), ("EHD", 1), ("HDH", 0))
        ]
        # What follows the last colon was cut off.
        values = "".join(block[1].split()).split(":")[:-1]
        rows += ([*tide, *about] for tide in _tides(values, codes.get("TYD", [])))
    if len(rows) == 1:
        raise InputError("The DIA file has no values under [WRD].")
    notes = ["Read as Rijkswaterstaat's DIA, whose times are in UTC+1 all year."]
    return Grid(rows, notes, details=["Time zone: UTC+1"], first_row=0)


def _field(codes: dict[str, list[str]], code: str, place: int) -> str:
    fields = codes.get(code, [])[: place + 1]
    return fields[-1][:100] if fields else ""


def _tides(values: list[str], period: list[str]) -> Iterator[list[str]]:
    """A value has its own date and time, or lies one step of the period after the last."""
    steps = _steps(period, len(values)) if values and ";" not in values[0] else None
    for value in values:
        fields = value.split(";")
        if steps is None and len(fields) < 3:
            raise InputError(f"The DIA value {quoted(value)} has no date and time.")
        day, clock = fields[0], "".join(fields[1:2])
        time = next(steps) if steps else f"{day[:4]}-{day[4:6]}-{day[6:]} {clock[:2]}:{clock[2:4]}"
        height, _, quality = fields[-1].partition("/")
        water = _WATERS.get(fields[2].partition("/")[0], "") if len(fields) > 3 else ""
        yield [time, "" if quality == _MISSING else height, water]


def _steps(period: list[str], count: int) -> Iterator[str]:
    try:
        first, last = (datetime.fromisoformat(f"{period[i]}T{period[i + 1]}") for i in (0, 2))
        step = timedelta(seconds=int(period[4]) * _STEPS[period[5]])
        is_within = step > timedelta() and first + step * (count - 1) <= last
    except (ValueError, LookupError, OverflowError, TypeError):
        raise InputError(
            "The DIA file's line TYD gives no period and step for its values."
        ) from None
    if not is_within:
        raise InputError("The DIA file has more values than the period in its line TYD holds.")
    return (str(first + step * number) for number in range(count))
