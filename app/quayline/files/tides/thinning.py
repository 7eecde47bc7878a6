"""Thinning a series that is denser than a plan needs."""

from quayline.files.tides.curve import Point
from quayline.files.tides.layout import Entry

TOLERANCE_M = 0.01
# No longer than a gap that the reader would bridge.
_LONGEST_STEP = 30


def one_a_minute(entries: list[Entry]) -> list[Entry]:
    """Of heights that follow each other within a minute, the nearest to the whole minute."""
    kept: list[Entry] = []
    last_minute, last_off = None, 0.0
    for entry in entries:
        minute, off = divmod((entry.stamp.seconds or 0) + 30, 60)
        off = abs(off - 30)
        is_repeat = kept and entry.stamp == kept[-1].stamp
        if minute % 1440 != last_minute or is_repeat or off == last_off == 0:
            kept.append(entry)
        elif off < last_off:
            kept[-1] = entry
        else:
            continue
        last_minute, last_off = minute % 1440, off
    return kept


def thinned(points: list[Point]) -> list[Point]:
    """Some of the points, between which straight lines pass within the tolerance of the rest."""
    kept = [points[0]]
    # The slopes from the last point kept that suit all those passed over since.
    least, most = float("-inf"), float("inf")
    previous = points[0]
    for point in points[1:]:
        step, rise = point.minute - kept[-1].minute, point.height_m - kept[-1].height_m
        if previous is not kept[-1] and (step > _LONGEST_STEP or not least <= rise / step <= most):
            kept.append(previous)
            least, most = float("-inf"), float("inf")
            step, rise = point.minute - previous.minute, point.height_m - previous.height_m
        leeway = TOLERANCE_M * 0.99
        least, most = max(least, (rise - leeway) / step), min(most, (rise + leeway) / step)
        previous = point
    return [*kept, previous]
