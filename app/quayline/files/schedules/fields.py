"""What a column of a schedule can mean, and how its cells are read."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from quayline.files.cells.numbers import METRES, MINUTES, Numbers

_LIST_MARKS = re.compile(r"\s*[;,|]\s*")
_JSON_MARKS = re.compile(r'[\[\]{}"]')
_PARTS = re.compile(r" ?/ ?|(?<=\d) ?[+x×] ?(?=\d)")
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
FIELDS = {
    "vessel": Field("Vessel"),
    "eta": Field("ETA", "time"),
    "eta_clock": Field("ETA, time of day", "clock"),
    "due": Field("ETD", "time"),
    "due_clock": Field("ETD, time of day", "clock"),
    "length_m": Field("Length", "number", 460, METRES),
    "draft_m": Field("Draft", "number", 25, METRES),
    "moves": Field("Moves", "whole", 50_000),
    "discharge": Field("Discharge", "whole", 50_000),
    "load": Field("Load", "whole", 50_000),
    "restows": Field("Restows", "whole", 50_000),
    "id": Field("Call id"),
    "imo": Field("IMO number"),
    "line": Field("Line"),
    "service": Field("Service"),
    "voyage": Field("Voyage"),
    "side": Field("Side to"),
    "status": Field("Status"),
    "movement": Field("Arrival or departure"),
    "time_zone": Field("Time zone"),
    "port": Field("Port"),
    "terminal": Field("Terminal"),
    "berth": Field("Berth in the file"),
    "ship_type": Field("Ship type"),
    "draft_out_m": Field("Draft on leaving", "number", 25, METRES),
    "other_eta": Field("Arrival, if no ETA", "time"),
    "deadline": Field("Deadline", "time"),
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
}
SHIP_SIZES = ("length_m", "draft_m", "draft_out_m")
PARTS_OF_MOVES = ("discharge", "load", "restows")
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
        numbers = Numbers(cells, spec.largest, spec.units, unit)
        return lambda cell: _amount(name, cell, numbers)
    if name == "imo":
        return lambda cell: match[1] if (match := _IMO.fullmatch(cell)) else str(cell)
    return {"list": _names, "table": _working_times}.get(spec.kind, _text)


def _text(cell: str) -> str:
    if cell.startswith("#") and cell.endswith(("!", "?")):
        raise ValueError("is a spreadsheet's error")
    return str(cell)


def _amount(name: str, cell: str, numbers: Numbers) -> float:
    # One cell may hold the parts of the moves, the drafts fore and aft, or the length and the beam.
    if name in ("moves", *SHIP_SIZES) and len(parts := _PARTS.split(cell)) > 1:
        amounts = [numbers.read(part) for part in parts]
        value = _moves(amounts) if name == "moves" else max(amounts)
    else:
        value = numbers.read(cell)
    if value < 0 and name != "preferred_position_m":
        raise ValueError("is negative")
    if FIELDS[name].kind == "number":
        return round(value, 6)
    if not FIELDS[name].units and value % 1:
        raise ValueError("is not a whole number")
    return round(value)


def _moves(parts: list[float]) -> float:
    """Discharge / load / restows, or the parts and then their total."""
    return parts[-1] if len(parts) > 2 and parts[-1] == sum(parts[:-1]) else sum(parts)


def _names(cell: str) -> list[str]:
    return [name for name in _LIST_MARKS.split(_JSON_MARKS.sub("", cell)) if name]


def _working_times(cell: str) -> dict[str, int]:
    pairs = [re.fullmatch(r"(.+?) ?[=:] ?(\d{1,9})", entry) for entry in _names(cell)]
    if not all(pairs):
        raise ValueError("is not a list such as 2=900; 3=660")
    return {pair[1]: int(pair[2]) for pair in pairs if pair}
