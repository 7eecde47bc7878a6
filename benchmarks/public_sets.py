"""Readers for the public benchmark sets, in their authors' formats."""

import json
import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from quayline.planning.errors import InputError
from quayline.planning.problem import Problem

# The sets count hours from zero, so any start will do.
START = datetime(2027, 1, 4, tzinfo=UTC)
SECTION_M = 10
BERTH_M = 100
NOT_ALLOWED = 99999

_SHORT_NAMES = {
    r"instance_Gen_Meisel2009_10m_(\d+)_(\d+)": r"genmb-\1-\2",
    r"instance_Gen_ParkKim2003_10m_(\d+)_(\d+)": r"genpk-\1-\2",
    r"f(200|250)x\d+-0?(\d+)": r"kramer-\1-\2",
    r"bcn_(\d+[A-Z])_(\d+)(?:_100)?": r"barcelona-\1-\2",
}


def short_name(path: Path) -> str:
    """The name by which reference values know a file."""
    for pattern, name in _SHORT_NAMES.items():
        if match := re.fullmatch(pattern, path.stem):
            return match.expand(name).lower()
    return path.stem


def read_correcher(path: Path) -> Problem:
    """A continuous quay with cranes: a line for the quay, then a line a vessel."""
    numbers = _numbers(path)
    sections, _horizon, cranes, vessels = _take(numbers, 4)
    calls, prices = [], set()
    for number in range(1, vessels + 1):
        length, arrival, due, off, waiting, late, position, fewest, most = _take(numbers, 9)
        hours = _take(numbers, most - fewest + 1)
        prices.add((off, waiting, late))
        calls.append(
            _call(number, vessels, arrival, length * SECTION_M)
            | {
                # The file gives the last hour worked, and counts sections from 1.
                "due": _hour(due + 1),
                "preferred_position_m": (position - 1) * SECTION_M,
                "handling_min_by_cranes": {n: 60 * h for n, h in enumerate(hours, fewest)},
            }
        )
    if len(prices) != 1:
        raise InputError("the vessels must share one set of prices")
    off, waiting, late = prices.pop()
    rail = [{"id": f"QC{number}"} for number in range(1, cranes + 1)]
    terminal = _terminal(short_name(path), {"length_m": sections * SECTION_M, "cranes": rail})
    terminal["rules"]["position_step_m"] = SECTION_M
    terminal["rates"] = {
        "waiting_hour": waiting,
        "late_hour": late,
        "off_position_m": off / SECTION_M,
    }
    return Problem.model_validate({"start": START, "terminal": terminal, "calls": calls})


def read_kramer(path: Path) -> Problem:
    """Discrete berths with opening hours, and a handling time for each vessel at each."""
    numbers = _numbers(path)
    vessels, count = _take(numbers, 2)
    arrivals, openings = _take(numbers, vessels), _take(numbers, count)
    handling = [_take(numbers, count) for _ in range(vessels)]
    closings, deadlines = _take(numbers, count), _take(numbers, vessels)
    weights = _take(numbers, vessels)
    berths = [
        {"id": f"B{k + 1}", "from_m": k * BERTH_M, "to_m": (k + 1) * BERTH_M} for k in range(count)
    ]
    calls = [
        _call(k + 1, vessels, arrivals[k], BERTH_M)
        | {
            "deadline": _hour(deadlines[k]),
            "priority": weights[k],
            "handling_min_by_berth": {
                berth["id"]: 60 * hours
                for berth, hours in zip(berths, handling[k], strict=True)
                if hours != NOT_ALLOWED
            },
        }
        for k in range(vessels)
    ]
    closures = [
        {"quay": "Q", "from_m": b["from_m"], "to_m": b["to_m"], "start": _hour(s), "end": _hour(e)}
        for b, opening, closing in zip(berths, openings, closings, strict=True)
        for s, e in ((0, opening), (closing, max(deadlines)))
        if s < e
    ]
    quay = {"length_m": count * BERTH_M, "layout": "discrete", "berths": berths}
    terminal = _terminal(path.stem, quay)
    return Problem.model_validate(
        {"start": START, "terminal": terminal, "calls": calls, "closures": closures}
    )


def read_santini(path: Path) -> Problem:
    """A quay of equal sections without cranes, and a fixed handling time for each ship."""
    match json.loads(path.read_bytes()):
        case {
            "n_berths": int(sections),
            "ship_len": list(lengths),
            "arrival_time": list(arrivals),
            "handling_time": [int(), *_] as handling,
            **rest,
        } if set(rest.get("berth_len", [1])) == {1} and "ship_importance" not in rest:
            ships = list(zip(lengths, arrivals, handling, strict=True))
        case _:
            raise InputError("only the instances of hyb_dyn_fix_max-compl are read")
    calls = [
        _call(number, len(ships), arrival, length * SECTION_M) | {"handling_min": 60 * hours}
        for number, (length, arrival, hours) in enumerate(ships, 1)
    ]
    terminal = _terminal(short_name(path), {"length_m": sections * SECTION_M})
    terminal["rules"]["position_step_m"] = SECTION_M
    return Problem.model_validate({"start": START, "terminal": terminal, "calls": calls})


def _numbers(path: Path) -> Iterator[int]:
    return map(int, path.read_text().split())


def _take(numbers: Iterator[int], count: int) -> list[int]:
    taken = list(islice(numbers, count))
    if len(taken) < count:
        raise InputError("the file ends early")
    return taken


def _hour(hours: int) -> datetime:
    return START + timedelta(hours=hours)


def _call(number: int, of: int, arrival: int, length_m: int) -> dict[str, Any]:
    return {
        "id": f"C{number:0{len(str(of))}}",
        "vessel": f"V{number}",
        "eta": _hour(arrival),
        "length_m": length_m,
    }


def _terminal(name: str, quay: dict[str, Any]) -> dict[str, Any]:
    return {
        "name": name,
        "time_zone": "UTC",
        "quays": [{"id": "Q"} | quay],
        "rules": {"time_step_min": 60},
    }
