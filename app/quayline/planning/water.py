"""Water in the channel: the height of the tide, and when a vessel may pass.

Times are minutes since the problem's start.
"""

import math
from bisect import bisect_left
from operator import itemgetter

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quayline.planning.problem import EPSILON, Problem
from quayline.planning.timeline import FOREVER

# The first and the last minute of a stretch, both included.
Window = tuple[int, int]


class Water:
    """The channel of one problem. It remembers each draft's windows, so keep it for reuse."""

    def __init__(self, problem: Problem) -> None:
        points = problem.tide.points if problem.tide else ()
        self._times = np.array([problem.minute(point.time) for point in points], dtype=np.int64)
        self._heights = np.array([point.height_m for point in points])
        self._is_series = problem.tide is not None and problem.tide.kind == "series"
        self._channel = problem.terminal.channel
        self._step = problem.terminal.rules.time_step_min
        self._closures = sorted(map(problem.minutes, problem.channel_closures))
        self._windows: dict[float | None, list[Window]] = {}
        self.lowest_m = float(self._heights.min()) if points else 0.0
        self.highest_m = float(self._heights.max()) if points else 0.0
        self.table: Window | None = (int(self._times[0]), int(self._times[-1])) if points else None

    def heights(self, minutes: ArrayLike) -> NDArray[np.float64]:
        """The tide above chart datum: NaN outside the table's dates, 0 without a table."""
        at = np.asarray(minutes, dtype=np.float64)
        if self.table is None:
            return np.zeros_like(at)
        before = np.searchsorted(self._times, at, side="right") - 1
        before = np.clip(before, 0, len(self._times) - 2)
        share = (at - self._times[before]) / (self._times[before + 1] - self._times[before])
        if not self._is_series:
            share = (1 - np.cos(np.pi * share)) / 2
        height = self._heights[before] + share * (self._heights[before + 1] - self._heights[before])
        return np.where((self.table[0] <= at) & (at <= self.table[1]), height, np.nan)

    def tide_needed_m(self, draft_m: float | None) -> float | None:
        """The height of tide that the draft needs, or None if it is free of the tide."""
        if draft_m is None or self._channel.depth_m is None:
            return None
        needed = draft_m * (1 + self._channel.under_keel_fraction) - self._channel.depth_m
        return None if needed <= self.lowest_m + EPSILON else needed

    def afloat(self, draft_m: float | None) -> list[Window]:
        """The stretches in which the channel is deep enough for the draft at every minute."""
        needed = self.tide_needed_m(draft_m)
        if needed is None:
            return [(-FOREVER, FOREVER)]
        if self.table is None:
            return []
        is_deep = self._heights >= needed - EPSILON
        rises = np.flatnonzero(~is_deep[:-1] & is_deep[1:])
        falls = np.flatnonzero(is_deep[:-1] & ~is_deep[1:])
        firsts = [math.ceil(at) for at in self._crossings(rises, needed - EPSILON).tolist()]
        lasts = [math.floor(at) for at in self._crossings(falls, needed - EPSILON).tolist()]
        if is_deep[0]:
            firsts.insert(0, self.table[0])
        if is_deep[-1]:
            lasts.append(self.table[1])
        return list(zip(firsts, lasts, strict=True))

    def windows(self, draft_m: float | None) -> list[Window]:
        """The stretches of grid times at which a transit may begin, given tide and closures."""
        if draft_m not in self._windows:
            if draft_m is not None and self.tide_needed_m(draft_m) is None:
                return self._windows.setdefault(draft_m, self.windows(None))
            transit, step = self._channel.transit_min, self._step
            deep = [(first, last - transit) for first, last in self.afloat(draft_m)]
            on_grid = (
                (-(-first // step) * step, last // step * step) for first, last in self._open(deep)
            )
            self._windows[draft_m] = [(first, last) for first, last in on_grid if first <= last]
        return self._windows[draft_m]

    def next_transit(self, draft_m: float | None, minute: int) -> int | None:
        """The first grid time from `minute` on at which a transit may begin, in or out."""
        minute = -(-minute // self._step) * self._step
        windows = self.windows(draft_m)
        index = bisect_left(windows, minute, key=itemgetter(1))
        return max(minute, windows[index][0]) if index < len(windows) else None

    def meets(self, minute: int, closure: tuple[int, int]) -> bool:
        """Whether a transit that begins at `minute` meets a channel closure's start and end."""
        first, last = self._barred(closure)
        return first <= minute <= last

    def _barred(self, closure: tuple[int, int]) -> Window:
        start, end = closure
        return start - max(self._channel.transit_min - 1, 0), end - 1

    def _open(self, windows: list[Window]) -> list[Window]:
        """What the channel closures leave of the windows."""
        barred = [self._barred(closure) for closure in reversed(self._closures)]
        left = []
        open_from = -FOREVER
        for first, last in windows:
            while barred and barred[-1][0] <= last:
                shut_from, shut_to = barred.pop()
                left.append((max(first, open_from), shut_from - 1))
                open_from = max(open_from, shut_to + 1)
            left.append((max(first, open_from), last))
        return left

    def _crossings(self, before: NDArray[np.intp], height_m: float) -> NDArray[np.float64]:
        """When the tide passes the height, between each of these points and the next."""
        times, heights = self._times, self._heights
        share = (height_m - heights[before]) / (heights[before + 1] - heights[before])
        if not self._is_series:
            share = np.arccos(1 - 2 * share) / np.pi
        return np.asarray(times[before] + share * (times[before + 1] - times[before]))
