"""When the channel is open and deep enough for each draft."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from quayline.planning.problem import EPSILON, MAX_DAYS_AHEAD, Problem
from quayline_worker.engine.core.layout import ALWAYS_OPEN, NEVER, PASSAGE, WINDOW, Rows, rows

Span = tuple[int, int]

# The tide is sampled by the minute, so a table is read no further than a plan could need it.
_LAST_TIDE_MINUTE = 2 * MAX_DAYS_AHEAD * 24 * 60


def merged(spans: Iterable[Span]) -> list[Span]:
    """The same time as sorted spans that neither overlap nor touch."""
    result: list[Span] = []
    for start, end in sorted(spans):
        if result and start <= result[-1][1]:
            result[-1] = result[-1][0], max(end, result[-1][1])
        else:
            result.append((start, end))
    return result


def _without(spans: list[Span], gaps: list[Span]) -> list[Span]:
    result, passed = [], 0
    for start, end in spans:
        while passed < len(gaps) and gaps[passed][0] < end:
            gap_start, gap_end = gaps[passed]
            if start < gap_start:
                result.append((start, gap_start))
            start = max(start, gap_end)
            if gap_end > end:
                break
            passed += 1
        if start < end:
            result.append((start, end))
    return result


def _lowest_water(problem: Problem) -> NDArray[np.float64]:
    """The least height of tide during a transit that begins at each step."""
    if problem.tide is None:
        return np.empty(0)
    times = np.array([problem.minute(point.time) for point in problem.tide.points])
    heights = np.array([point.height_m for point in problem.tide.points])
    transit = problem.terminal.channel.transit_min
    minutes = np.arange(min(times[-1], _LAST_TIDE_MINUTE) + 1)
    if len(minutes) <= transit:
        return np.empty(0)
    after = np.searchsorted(times, minutes, side="right").clip(1, len(times) - 1)
    share = (minutes - times[after - 1]) / (times[after] - times[after - 1])
    if problem.tide.kind == "extremes":
        share = (1 - np.cos(np.pi * share)) / 2
    water = heights[after - 1] + share * (heights[after] - heights[after - 1])
    water[minutes < times[0]] = -np.inf
    transits = np.lib.stride_tricks.sliding_window_view(water, transit + 1)
    return np.asarray(transits[:: problem.terminal.rules.time_step_min].min(axis=1))


class Passages:
    """Gives each draft a row of windows; vessels that need the same tide share one."""

    def __init__(self, problem: Problem) -> None:
        step = problem.terminal.rules.time_step_min
        self._channel = problem.terminal.channel
        self._water = _lowest_water(problem)
        self._low_water = min(p.height_m for p in problem.tide.points) if problem.tide else 0.0
        crossing = max(1, self._channel.transit_min)
        self._shut = merged(
            ((start - crossing) // step + 1, -(-end // step))
            for start, end in map(problem.minutes, problem.channel_closures)
        )
        self._row_of: dict[float | None, int] = {}
        self._windows: list[list[Span]] = []

    def for_draft(self, draft: float | None) -> int:
        needed = self._tide_needed(draft)
        if needed is None and not self._shut:
            return ALWAYS_OPEN
        if needed not in self._row_of:
            self._row_of[needed] = len(self._windows)
            self._windows.append(_without(self._afloat(needed), self._shut))
        return self._row_of[needed]

    def arrays(self) -> tuple[Rows, Rows]:
        ends = np.cumsum([len(windows) for windows in self._windows])
        passages = [
            {"first_window": end - len(windows), "end_window": end}
            for end, windows in zip(ends, self._windows, strict=True)
        ]
        spans = [(start, end - 1) for windows in self._windows for start, end in windows]
        return rows(PASSAGE, passages), np.array(spans, WINDOW)

    def _tide_needed(self, draft: float | None) -> float | None:
        if draft is None or self._channel.depth_m is None:
            return None
        needed = draft * (1 + self._channel.under_keel_fraction) - self._channel.depth_m
        return None if needed <= self._low_water + EPSILON else needed

    def _afloat(self, needed: float | None) -> list[Span]:
        if needed is None:
            return [(0, NEVER)]
        deep_enough = self._water >= needed - EPSILON
        edges = np.flatnonzero(np.diff(deep_enough, prepend=False, append=False)).tolist()
        return list(zip(edges[::2], edges[1::2], strict=True))
