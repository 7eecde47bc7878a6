"""Checking that timed heights make a curve with no holes. Too much water grounds a ship."""

from datetime import UTC, datetime, tzinfo
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

from quayline.files.questions import counted, listing
from quayline.planning.errors import InputError

Kind = Literal["extremes", "series"]

_HOUR = 60
_LONGEST_SERIES_STEP = 3 * _HOUR
_LONGEST_BRIDGE = 30
# Some ports have two high waters, or two low, close together.
_DOUBLE_TIDE = 4 * _HOUR
# From high to low water takes about 6 h where there are two tides a day, and 12 h where one.
_USUAL_TWICE_DAILY = 8.5 * _HOUR
_LONGEST_TWICE_DAILY, _LONGEST_DAILY = 14 * _HOUR, 24 * _HOUR


class Point(NamedTuple):
    # Since 1970, in UTC.
    minute: int
    height_m: float
    water: str | None
    row: int


class Curve:
    def __init__(self, points: list[Point], zone: tzinfo) -> None:
        self.notes: list[str] = []
        self._zone = zone
        self.points = self._in_order(points)
        if len(self.points) < 2:
            raise InputError("A tide table needs at least two heights.")
        self._steps = [later.minute - earlier.minute for earlier, later in pairwise(self.points)]
        self._usual_step = median(self._steps)
        is_typed = all(point.water for point in self.points)
        is_sparse = self._usual_step > _LONGEST_SERIES_STEP
        self.kind: Kind = "extremes" if is_typed or is_sparse else "series"
        if self.kind == "series":
            self._check_series()
        else:
            self._check_turns()
            self._check_extremes()

    def time(self, point: Point) -> datetime:
        return datetime.fromtimestamp(point.minute * 60, UTC).astimezone(self._zone)

    def _span(self, earlier: Point, later: Point) -> str:
        return f"{self.time(earlier):%Y-%m-%d %H:%M} to {self.time(later):%Y-%m-%d %H:%M}"

    def _in_order(self, points: list[Point]) -> list[Point]:
        kept: list[Point] = []
        for point in sorted(points, key=lambda point: point.minute):
            if not kept or kept[-1].minute != point.minute:
                kept.append(point)
            elif abs(kept[-1].height_m - point.height_m) > 0.011:
                raise InputError(
                    f"Rows {kept[-1].row} and {point.row} give different heights for "
                    f"{self.time(point):%Y-%m-%d %H:%M}. Does the file hold two stations?"
                )
        if repeats := len(points) - len(kept):
            self.notes.append(f"Left out as repeated: {counted(repeats, 'height')}.")
        return kept

    def _refuse_gaps(self, places: list[int]) -> None:
        if places:
            spans = (self._span(*self.points[place : place + 2]) for place in places[:9])
            rest = f" and {len(places) - 9:,} more" if len(places) > 9 else ""
            raise InputError(f"The table has gaps, with no heights from {listing(spans)}{rest}.")

    def _check_series(self) -> None:
        # A table may change its step, say from ten minutes to an hour.
        steps = self._steps
        long = [
            place
            for place, step in enumerate(steps)
            if step > 1.5 * self._usual_step
            and not (step <= _HOUR and steps[max(0, place - 2) : place + 3].count(step) > 2)
        ]
        gaps = [place for place in long if steps[place] - self._set_back(place) > self._bridge]
        self._refuse_gaps(gaps)
        if long:
            spans = listing(self._span(*self.points[place : place + 2]) for place in long)
            self.notes.append(f"Short gaps are bridged by straight lines: {spans}.")

    @property
    def _bridge(self) -> float:
        return max(_LONGEST_BRIDGE, self._usual_step)

    def _set_back(self, place: int) -> float:
        """The minutes that a clock change repeats here, which a table may give only once."""
        before, after = (self.time(point).utcoffset() for point in self.points[place : place + 2])
        return (
            0 if before is None or after is None else max(0, (before - after).total_seconds() / 60)
        )

    def _check_turns(self) -> None:
        """High and low waters must alternate."""
        points = self.points
        heights = [point.height_m for point in points]
        if all(point.water for point in points):
            holes = [
                (first, second)
                for first, second in pairwise(points)
                if first.water == second.water and second.minute - first.minute > _DOUBLE_TIDE
            ]
        else:
            holes = [
                (first, third)
                for first, second, third in zip(points, points[1:], points[2:], strict=False)
                if (second.height_m - first.height_m) * (third.height_m - second.height_m) > 0
                and min(second.minute - first.minute, third.minute - second.minute) > _DOUBLE_TIDE
            ]
            # Unequal high waters alone go up and down too, but never far down.
            if self._usual_step > _USUAL_TWICE_DAILY and min(heights) > max(heights) * 0.6:
                holes = [(points[0], points[-1])]
        if holes:
            missing = {"high": "Low", "low": "High"}.get(holes[0][0].water or "", "High or low")
            raise InputError(
                f"{missing} waters are missing, so there is no curve from "
                f"{listing((self._span(*hole) for hole in holes), 9)}."
            )

    def _check_extremes(self) -> None:
        long = [place for place, step in enumerate(self._steps) if step > _LONGEST_TWICE_DAILY]
        self._refuse_gaps([place for place in long if not self._is_daily_tide(place)])
        if long and self._usual_step < _USUAL_TWICE_DAILY:
            spans = listing(self._span(*self.points[place : place + 2]) for place in long)
            self.notes.append(f"Taken as days with a single tide: {spans}.")

    def _is_daily_tide(self, place: int) -> bool:
        """Where tides are mixed, one of the day's two shrinks before it vanishes."""
        if self._steps[place] > _LONGEST_DAILY:
            return False
        near = [
            *range(max(0, place - 4), place),
            *range(place + 1, min(len(self._steps), place + 5)),
        ]
        ranges = [abs(self.points[i + 1].height_m - self.points[i].height_m) for i in near]
        if ranges and min(ranges) < 0.2 * max(ranges):
            return True
        return sum(self._steps[i] > _USUAL_TWICE_DAILY for i in near) * 2 >= max(1, len(near))
