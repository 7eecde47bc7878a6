"""Seeded problems by the recipes of Rodriguez-Molins 2014, Hsu 2020, Jiao 2018 and Zhang 2025."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from itertools import accumulate
from random import Random
from typing import Any, NamedTuple

from quayline.planning.errors import InputError
from quayline.planning.problem import MAX_CALLS, Problem
from quayline.planning.terminal import MAX_CRANES

Document = dict[str, Any]

START = datetime(2027, 1, 4, tzinfo=UTC)
HOUR = 60
SEGMENT_M = 50
MOVES_PER_CRANE_HOUR = 30


class VesselClass(NamedTuple):
    segments: tuple[int, int]
    cranes: tuple[int, int]
    crane_hours: tuple[int, int]
    draft_m: float | None = None


# Jumbos, mediums and feeders. Jiao's Table 3, in segments of 50 m. The drafts are ours: in a
# channel of 12 m, only a jumbo needs high water.
TIDAL_CLASSES = (
    VesselClass((7, 8), (4, 6), (40, 70), 14),
    VesselClass((5, 6), (2, 4), (20, 40), 10),
    VesselClass((3, 4), (1, 2), (10, 20), 9),
)
# Meisel and Bierwirth's, in segments of 10 m.
SERVICE_CLASSES = (
    VesselClass((30, 40), (4, 6), (50, 65)),
    VesselClass((21, 30), (2, 4), (15, 50)),
    VesselClass((8, 21), (1, 2), (5, 15)),
)


def congested(calls: int = 100, seed: int = 0) -> Problem:
    """Rodriguez-Molins 2014, section 7: a queue that never empties. A time unit is 5 minutes."""
    random = _random(calls, seed)
    vessels = [
        {
            "eta": _time(5 * unit),
            "length_m": random.randint(70, 400),
            "moves": random.randint(100, 1000),
        }
        for unit in _arrivals(random, calls, mean_gap=20)
    ]
    rules = {"time_step_min": 5, "margin_fraction": 0.025, "max_cranes": 5}
    return _problem("Congested quay", vessels, quay_m=700, cranes=7, rules=rules)


def shifting(calls: int = 15, seed: int = 0) -> Problem:
    """Hsu 2020, section 5.1: a week in which cranes shift between vessels."""
    random = _random(calls, seed)
    vessels = []
    for minute in sorted(random.randrange(0, 168 * HOUR, 6) for _ in range(calls)):
        length = random.randint(100, 200)
        vessels.append(
            {
                "eta": _time(minute),
                "length_m": length,
                "moves": random.randint(80, 2000),
                "min_cranes": 2,
                "max_cranes": 3,
                "preferred_position_m": random.randint(0, 800 - length),
            }
        )
    rules = {"time_step_min": 1, "crane_mode": "flexible", "moves_per_crane_hour": 25}
    # Equation 19 charges two minutes alongside for each 100 m off the preferred position.
    rates = {"waiting_hour": 1000, "berth_hour": 1000, "off_position_m": 1 / 3}
    return _problem("Shifting cranes", vessels, quay_m=800, cranes=8, rules=rules, rates=rates)


def tidal(
    calls: int = 30, seed: int = 0, window_hours: int = 6, mix: Sequence[float] = (1, 1, 1)
) -> Problem:
    """Jiao 2018, section 6.1. High and low water each last `window_hours` (0: no tide), and
    `mix` gives the shares of jumbos, mediums and feeders. The window does not change the calls."""
    if not 0 <= window_hours <= 24:
        raise InputError("the tide window must be from 0 to 24 hours")
    random = _random(calls, seed)
    classes = _fleet(calls, mix, TIDAL_CLASSES)
    random.shuffle(classes)
    hours = _arrivals(random, calls, mean_gap=2)
    vessels: list[Document] = [
        {
            "eta": _time(hour * HOUR),
            "length_m": SEGMENT_M * random.randint(*kind.segments),
            "draft_m": kind.draft_m,
            "moves": MOVES_PER_CRANE_HOUR * random.randint(*kind.crane_hours),
            "min_cranes": kind.cranes[0],
            "max_cranes": kind.cranes[1],
        }
        for hour, kind in zip(hours, classes, strict=True)
    ]
    segments = min(max(12, calls), 2 * MAX_CRANES)
    problem = _problem(
        "Tidal channel",
        vessels,
        quay_m=segments * SEGMENT_M,
        cranes=max(8, segments // 2),
        channel={"transit_min": HOUR, "depth_m": 12 if window_hours else None},
        rules={
            "time_step_min": HOUR,
            "position_step_m": SEGMENT_M,
            "crane_mode": "flexible",
            "max_crane_change": 1,
            "tide_wait": "anchorage",
        },
    )
    if not window_hours:
        return problem
    # Long enough to serve the vessels one at a time with their fewest cranes.
    slowest = (kind.crane_hours[1] // kind.cranes[0] + 1 for kind in classes)
    horizon = hours[-1] + sum(slowest) + (calls + 2) * window_hours
    return problem.replace(tide=_square_tide(window_hours * HOUR, horizon * HOUR))


def service(calls: int = 30, seed: int = 0) -> Problem:
    """For Zhang 2025: a week of Meisel and Bierwirth's vessel classes, each due as soon as its
    most cranes could finish it. The rates are ours."""
    random, interference = _random(calls, seed), 0.9
    classes = _fleet(calls, (1, 3, 6), SERVICE_CLASSES)
    random.shuffle(classes)
    vessels = []
    for hour, kind in zip(sorted(random.choices(range(151), k=calls)), classes, strict=True):
        length, crane_hours = random.randint(*kind.segments), random.randint(*kind.crane_hours)
        quickest = math.ceil(crane_hours / kind.cranes[1] ** interference)
        vessels.append(
            {
                "eta": _time(hour * HOUR),
                "length_m": 10 * length,
                "moves": MOVES_PER_CRANE_HOUR * crane_hours,
                "min_cranes": kind.cranes[0],
                "max_cranes": kind.cranes[1],
                "priority": 3 - SERVICE_CLASSES.index(kind),
                "preferred_position_m": 10 * random.randint(0, 100 - length),
                "due": _time((hour + quickest) * HOUR),
                "tolerance_min": HOUR,
            }
        )
    rules = {
        "time_step_min": HOUR,
        "position_step_m": 10,
        "interference": interference,
        "slowdown_per_m": 0.001,
    }
    rates = {"berth_hour": 100, "crane_hour": 100, "off_position_m": 2}
    return _problem(
        "Service against cost", vessels, quay_m=1000, cranes=10, rules=rules, rates=rates
    )


def _fleet(calls: int, mix: Sequence[float], classes: Sequence[VesselClass]) -> list[VesselClass]:
    if len(mix) != 3 or min(mix) < 0 or not 0 < sum(mix) < math.inf:
        raise InputError("the mix needs three shares, of jumbos, mediums and feeders")
    jumbos, larger = (round(calls * (sum(mix[:end]) / sum(mix))) for end in (1, 2))
    jumbo, medium, feeder = classes
    return [jumbo] * jumbos + [medium] * (larger - jumbos) + [feeder] * (calls - larger)


def _square_tide(window_min: int, horizon_min: int) -> Document:
    cycle = [(0, 4), (window_min, 4), (window_min + 1, 0), (2 * window_min - 1, 0)]
    points = [
        {"time": _time(begins + minute), "height_m": height}
        for begins in range(0, horizon_min, 2 * window_min)
        for minute, height in cycle
    ]
    return {"kind": "series", "points": points}


def _random(calls: int, seed: int) -> Random:
    if not 1 <= calls <= MAX_CALLS:
        raise InputError(f"the number of calls must be from 1 to {MAX_CALLS}")
    return Random(seed)


def _arrivals(random: Random, calls: int, mean_gap: float) -> list[int]:
    gaps = (random.expovariate(1 / mean_gap) for _ in range(calls - 1))
    return [round(time) for time in accumulate(gaps, initial=0.0)]


def _time(minute: int) -> datetime:
    return START + timedelta(minutes=minute)


def _problem(
    name: str, vessels: list[Document], *, quay_m: int, cranes: int, **terminal: Document
) -> Problem:
    rail = [{"id": f"QC{number}"} for number in range(1, cranes + 1)]
    digits = len(str(len(vessels)))
    return Problem.model_validate(
        {
            "start": START,
            "terminal": {
                "name": f"{name}, {len(vessels)} calls",
                "time_zone": "UTC",
                "quays": [{"id": "Q", "length_m": quay_m, "cranes": rail}],
                **terminal,
            },
            "calls": [
                {"id": f"C{number:0{digits}}", "vessel": f"V{number}", **vessel}
                for number, vessel in enumerate(vessels, 1)
            ],
        }
    )
