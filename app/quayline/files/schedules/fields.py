"""What a column of a schedule can mean, and how its cells are read."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from quayline.files.cells.numbers import METRES, MINUTES, Numbers, is_blank

_LIST_MARKS = re.compile(r"\s*[;,|]\s*")
_JSON_MARKS = re.compile(r'[\[\]{}"]')
_PARTS = re.compile(r" ?/ ?|(?<=\d) ?[+x×] ?(?=\d)")
_END = r"(?:F|FWD|A|AFT)[ :.]*(\d[\d.,]* ?m?)"
_FORE_AND_AFT = re.compile(rf"(?i){_END}[ /;-]*{_END}")
# DCSA's placeholder, which reaches other lists through the lines' systems.
NO_VOYAGE = "9999R"
_IMO = re.compile(r"(?:IMO|UN)?\W*(\d{7})(?:\.0)?", re.IGNORECASE)


@dataclass(frozen=True)
class Field:
    label: str
    kind: Literal["text", "time", "clock", "number", "whole", "list", "table"] = "text"
    # The most that is believable, in the model's unit.
    largest: float = 0
    units: dict[str, float] = field(default_factory=dict)

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "whole")


# Names that are the model's go into the call; the rest are worked into those, or filter the rows.
FIELD_GROUPS = {
    "The call": {
        "vessel": Field("Vessel"),
        "eta": Field("ETA", "time"),
        "due": Field("ETD", "time"),
        "length_m": Field("Length", "number", 460, METRES),
        "draft_m": Field("Draft", "number", 25, METRES),
        "moves": Field("Moves", "whole", 50_000),
        "discharge": Field("Discharge", "whole", 50_000),
        "load": Field("Load", "whole", 50_000),
        "transhipment": Field("Transhipment", "whole", 50_000),
        "restows": Field("Restows", "whole", 50_000),
    },
    "Times in other forms": {
        "eta_clock": Field("ETA, time of day", "clock"),
        "due_clock": Field("ETD, time of day", "clock"),
        "other_eta": Field("Arrival, if no ETA", "time"),
        "time_zone": Field("Time zone"),
        "movement": Field("Arrival or departure"),
    },
    "What has happened": {
        "ata": Field("Arrived (ATA)", "time"),
        "atb": Field("Berthed (ATB)", "time"),
        "atd": Field("Sailed (ATD)", "time"),
        "ata_clock": Field("ATA, time of day", "clock"),
        "atb_clock": Field("ATB, time of day", "clock"),
        "atd_clock": Field("ATD, time of day", "clock"),
        "status": Field("Status"),
        "cancelled": Field("Cancelled, yes or no"),
    },
    "Details": {
        "id": Field("Call id"),
        "imo": Field("IMO number"),
        "line": Field("Line"),
        "service": Field("Service"),
        "voyage": Field("Voyage"),
        "side": Field("Side to"),
        "draft_out_m": Field("Draft on leaving", "number", 25, METRES),
    },
    "Place by bollard": {
        "bow_bollard": Field("Bollard at the bow"),
        "stern_bollard": Field("Bollard at the stern"),
        "from_bollard": Field("From bollard"),
        "to_bollard": Field("To bollard"),
        "bollards": Field("Bollards, such as 12-25"),
    },
    "Only to filter by": {
        "port": Field("Port"),
        "terminal": Field("Terminal"),
        "berth": Field("Berth in the file"),
        "ship_type": Field("Ship type"),
    },
    "For planning": {
        "deadline": Field("Deadline", "time"),
        "moves_left": Field("Moves left", "whole", 50_000),
        "handling_min": Field("Working time", "whole", 100_000, MINUTES),
        "handling_min_by_cranes": Field("Working time by cranes", "table"),
        "handling_min_by_berth": Field("Working time by berth", "table"),
        "min_cranes": Field("Fewest cranes", "whole", 60),
        "max_cranes": Field("Most cranes", "whole", 60),
        "moves_per_crane_hour": Field("Moves per crane hour", "number", 999),
        "priority": Field("Priority", "number", 999),
        "risk": Field("Risk", "number", 999),
        "tolerance_min": Field("Tolerance", "whole", 100_000, MINUTES),
        "quays": Field("Allowed quays", "list"),
        "preferred_position_m": Field("Preferred position", "whole", 100_000, METRES),
        "pin.quay": Field("Pinned quay"),
        "pin.position_m": Field("Pinned position", "whole", 100_000, METRES),
        "pin.berth_at": Field("Pinned berthing", "time"),
        "previous.quay": Field("Previous quay"),
        "previous.position_m": Field("Previous position", "whole", 100_000, METRES),
        "previous.berth_at": Field("Previous berthing", "time"),
    },
}
FIELDS = {name: spec for group in FIELD_GROUPS.values() for name, spec in group.items()}
BOLLARD_FIELDS = tuple(FIELD_GROUPS["Place by bollard"])
ACTUAL_TIMES = ("ata", "atb", "atd")
SHIP_SIZES = ("length_m", "draft_m", "draft_out_m")
PARTS_OF_MOVES = ("discharge", "load", "transhipment", "restows")
# Fields that several columns may share, as full and empty boxes or fore and aft drafts do.
COMBINED: dict[str, Callable[[list[float]], float]] = {
    **dict.fromkeys(PARTS_OF_MOVES, sum),
    **dict.fromkeys(("draft_m", "draft_out_m"), max),
}
FILTERS = ("port", "terminal", "berth", "ship_type")
PREVIOUS = ("previous.quay", "previous.position_m", "previous.berth_at")


def cell_reader(name: str, cells: list[str], unit: str | None) -> Callable[[str], Any]:
    """How to read a cell of any field but a time. The reader raises ValueError."""
    spec = FIELDS[name]
    if spec.is_numeric:
        parts = [p for cell in set(cells) if "/" in cell for p in _PARTS.split(cell)]
        numbers = Numbers([*cells, *parts], spec.largest, spec.units, unit)
        # A total is the largest of its cell's numbers.
        is_largest = name in SHIP_SIZES or _end_in_totals(cells, numbers)
        combine: Callable[[list[float]], float] = max if is_largest else sum
        return lambda cell: _checked(name, combine(_amounts(name, cell, numbers)))
    if name == "status":
        return str
    if name == "imo":
        return _imo
    if name == "voyage":
        return _voyage
    return {"list": _names, "table": _working_times}.get(spec.kind, _text)


def _voyage(cell: str) -> str | None:
    """A data frame with an empty cell writes 612 as 612.0, which a newer version must match."""
    whole = cell.removesuffix(".0")
    return None if cell == NO_VOYAGE else _text(whole if whole.isdecimal() else cell)


def _imo(cell: str) -> str | None:
    """Lists write 0 for a vessel that has no number."""
    number = match[1] if (match := _IMO.fullmatch(cell)) else str(cell)
    return number if number.strip("0.") else None


def _text(cell: str) -> str:
    if cell.startswith("#") and cell.endswith(("!", "?")):
        raise ValueError("is a spreadsheet's error")
    return str(cell)


def _amounts(name: str, cell: str, numbers: Numbers) -> list[float]:
    """One cell may hold the parts of the moves, the drafts fore and aft, or length and beam."""
    if name != "length_m" and name in SHIP_SIZES and (ends := _FORE_AND_AFT.fullmatch(cell)):
        cell = "/".join(ends.groups())
    parts = _PARTS.split(cell) if name == "moves" or name in SHIP_SIZES else []
    given = [part for part in parts if not is_blank(part)] if len(parts) > 1 else []
    return [numbers.read(part) for part in given or [cell]]


def _end_in_totals(cells: list[str], numbers: Numbers) -> bool:
    """Whether the moves are written as discharge / load / total."""
    verdicts = set()
    for cell in (cell for cell in cells if "/" in cell):
        with suppress(ValueError):
            *parts, last = _amounts("moves", cell, numbers)
            verdicts.add(len(parts) > 1 and last == sum(parts))
    return verdicts == {True}


def _checked(name: str, value: float) -> float:
    if value < 0 and name != "preferred_position_m":
        raise ValueError("is negative")
    if FIELDS[name].kind == "number":
        return round(value, 6)
    if not FIELDS[name].units and value % 1:
        raise ValueError("is not a whole number")
    return round(value)


def _names(cell: str) -> list[str]:
    return [name for name in _LIST_MARKS.split(_JSON_MARKS.sub("", cell)) if name]


def _working_times(cell: str) -> dict[str, int]:
    pairs = [re.fullmatch(r"(.+?) ?[=:] ?(\d{1,9})", entry) for entry in _names(cell)]
    if not all(pairs):
        raise ValueError("is not a list such as 2=900; 3=660")
    return {pair[1]: int(pair[2]) for pair in pairs if pair}
