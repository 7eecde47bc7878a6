"""High and low waters of a fictional estuary, with springs, neaps and unequal daily tides."""

import math
from datetime import datetime, timedelta

from quayline.planning.tide import Tide, TidePoint

_MEAN_LEVEL_M = 2.7
# Period in hours, amplitude in metres, phase in radians. Only the periods are nature's.
_CONSTITUENTS = {
    "M2": (12.4206012, 1.65, 0.4),
    "S2": (12.0, 0.45, 1.3),
    "N2": (12.6583475, 0.2, 2.1),
    "K1": (23.9344721, 0.1, 0.9),
    "O1": (25.8193387, 0.09, 4.0),
}
_STEP = timedelta(minutes=3)


def _height_m(time: datetime) -> float:
    hours = time.timestamp() / 3600
    return _MEAN_LEVEL_M + sum(
        amplitude * math.cos(math.tau * hours / period - phase)
        for period, amplitude, phase in _CONSTITUENTS.values()
    )


def tide_table(start: datetime, days: int) -> Tide:
    times = [start + _STEP * step for step in range(timedelta(days=days) // _STEP)]
    heights = [_height_m(time) for time in times]
    turns = (
        TidePoint(time=time, height_m=round(height, 2))
        for time, before, height, after in zip(
            times[1:], heights, heights[1:], heights[2:], strict=False
        )
        if (height > before) != (after > height)
    )
    return Tide(kind="extremes", points=tuple(turns))
