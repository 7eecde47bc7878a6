"""Checking that timed heights make a curve with no holes. Too much water grounds a ship."""

from bisect import bisect
from collections import Counter
from datetime import datetime, tzinfo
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
_LONGEST_TWICE_DAILY, _LONGEST_DAILY = 12 * _HOUR, 24 * _HOUR
# Where tides are mixed, the smaller of a day's two may vanish. Losing a whole one leaves 18.6 h.
_LONGEST_MIXED = 17.5 * _HOUR
# A spike stands out from this many heights on either side by more than their whole range.
_NEIGHBOURS, _LEAST_SPIKE_M = 4, 1
_SLIGHT_M = 0.1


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
        self._refuse_two_lists(points)
        self._steps = [later.minute - earlier.minute for earlier, later in pairwise(self.points)]
        self._rises = [b.height_m - a.height_m for a, b in pairwise(self.points)]
        self._usual_step = median(self._steps)
        is_typed = all(point.water for point in self.points)
        is_sampled = len(set(self._steps)) == 1 and any(a * b > 0 for a, b in pairwise(self._rises))
        is_sparse = self._usual_step > (6 * _HOUR if is_sampled else _LONGEST_SERIES_STEP)
        self.kind: Kind = "extremes" if is_typed or is_sparse else "series"
        self._refuse_spikes()
        if self.kind == "series":
            self._check_series()
        else:
            self._check_turns()
            self._check_extremes()
            if is_typed:
                self._check_types()

    def time(self, point: Point) -> datetime:
        return datetime.fromtimestamp(point.minute * 60, self._zone)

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

    def _refuse_two_lists(self, as_listed: list[Point]) -> None:
        """Lists that go over the same days at nearly the same times are of different places."""
        starts = [b for a, b in pairwise(as_listed) if b.minute < a.minute - _DOUBLE_TIDE]
        rows = sorted(point.row for point in starts)
        if not 0 < len(rows) * 3 < len(as_listed):
            return
        close = sum(
            b.minute - a.minute < _DOUBLE_TIDE and bisect(rows, a.row) != bisect(rows, b.row)
            for a, b in pairwise(self.points)
        )
        steps = {b.minute - a.minute for a, b in pairwise(self.points)}
        if close * 4 > len(self.points) and len(steps) > 1:
            raise InputError(
                f"From row {rows[0]}, the table goes over the same days again with other times. "
                "Does the file hold two stations?"
            )

    def _refuse_spikes(self) -> None:
        """A slip of the pen, or a code such as 9.99 for a missing height."""
        points, rises = self.points, self._rises
        for place in range(_NEIGHBOURS, len(points) - _NEIGHBOURS):
            if abs(rises[place]) > _LEAST_SPIKE_M:
                near = [p.height_m for p in points[place - _NEIGHBOURS : place + _NEIGHBOURS + 1]]
                height = near.pop(_NEIGHBOURS)
                leeway = max(_LEAST_SPIKE_M, max(near) - min(near))
                if not min(near) - leeway < height < max(near) + leeway:
                    raise InputError(
                        f"Row {points[place].row}: {height:g} m is far from the heights around it. "
                        "Is it mistyped, or does it mark a missing value?"
                    )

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
        is_typed = all(point.water for point in points)
        places = self._same_twice() if is_typed else self._unturned()
        if holes := [points[place : place + 2] for place in places]:
            missing = {"high": "Low", "low": "High"}.get(holes[0][0].water or "", "High or low")
            raise InputError(
                f"{missing} waters are missing, so there is no curve from "
                f"{listing((self._span(*hole) for hole in holes), 9)}."
            )

    def _check_types(self) -> None:
        """A low water lies below the high waters beside it, and few ports double both."""
        pairs = list(pairwise(self.points))
        doubles = Counter(first.water for first, second in pairs if first.water == second.water)
        if len(doubles) > 1 and doubles.total() * 5 > len(pairs) * 2:
            raise InputError("High and low waters come in pairs. Does the file hold two stations?")
        wrong = {
            f"{first.row} and {second.row}": abs(rise)
            for (first, second), rise in zip(pairs, self._rises, strict=True)
            if first.water != second.water and rise * (1 if first.water == "high" else -1) > 0
        }
        if wrong:
            message = f"Rows {listing(wrong, 9, '; ')}: a low water is above the high beside it."
            if max(wrong.values()) > _SLIGHT_M:
                raise InputError(f"{message} Is one of them mistyped?")
            self.notes.append(f"{message} Check them.")

    def _same_twice(self) -> list[int]:
        return [
            place
            for place, (first, second) in enumerate(pairwise(self.points))
            if first.water == second.water and self._steps[place] > _DOUBLE_TIDE
        ]

    def _unturned(self) -> list[int]:
        """The steps in which the water should have turned, judged by heights alone."""
        steps, rises = self._steps, self._rises
        heights = [point.height_m for point in self.points]
        is_twice_daily = self._usual_step < _USUAL_TWICE_DAILY
        # Unequal high waters alone go up and down too, but never far down.
        if not is_twice_daily and min(heights) > max(heights) * 0.6:
            return list(range(len(steps)))
        places = {
            max(place, place + 1, key=steps.__getitem__)
            for place, (first, second) in enumerate(pairwise(rises))
            if first * second > 0 and max(steps[place : place + 2]) > _USUAL_TWICE_DAILY
        }
        usual_rise = median(map(abs, rises))
        for place, step in enumerate(steps):
            is_level = abs(rises[place]) < usual_rise / 8
            if is_twice_daily and is_level and step > 1.7 * self._usual_step:
                places.add(place)
        return sorted(places)

    def _check_extremes(self) -> None:
        long = [place for place, step in enumerate(self._steps) if step > _LONGEST_TWICE_DAILY]
        self._refuse_gaps([place for place in long if self._steps[place] > self._longest_at(place)])
        if long and self._usual_step < _USUAL_TWICE_DAILY:
            spans = listing(self._span(*self.points[place : place + 2]) for place in long)
            self.notes.append(f"Taken as days with a single tide: {spans}.")

    def _longest_at(self, place: int) -> float:
        near = self._steps[max(0, place - 4) : place] + self._steps[place + 1 : place + 5]
        is_daily = sum(step > _USUAL_TWICE_DAILY for step in near) * 2 >= max(1, len(near))
        return (
            _LONGEST_DAILY if is_daily or self._usual_step > _USUAL_TWICE_DAILY else _LONGEST_MIXED
        )
