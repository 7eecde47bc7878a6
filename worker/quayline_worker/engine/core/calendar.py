"""The work calendar as tables, so that kernels need no dates."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from quayline.planning.calendar import DatedShift, Stretch, WorkCalendar
from quayline.planning.problem import MAX_DAYS_AHEAD, Problem
from quayline.planning.shifts import DAY_MIN
from quayline_worker.engine.core.layout import NEVER, NOWHERE, PERIOD, SHIFT, Calendar, Rows, rows

_LAST_MINUTE = 2 * MAX_DAYS_AHEAD * DAY_MIN
_SPARE_DAYS = 15
# Kernels look through the whole of a period whenever they change a part.
_LONGEST_PERIOD = 128
_LONGEST_BREAK_MIN = 90


def has_calendar(problem: Problem) -> bool:
    return bool(problem.terminal.shifts or problem.stoppages or problem.gang_limits)


def calendar_quays(problem: Problem) -> list[str | None]:
    """The quay of each calendar. None stands for all that have no stoppage of their own."""
    return [None, *sorted({each.quay for each in problem.stoppages if each.quay})]


def build_calendar(problem: Problem, longest_work_min: float) -> Calendar:
    """`longest_work_min` is what all the calls would take, one after another, at their slowest."""
    source, step = WorkCalendar(problem), problem.terminal.rules.time_step_min
    steps = _horizon(problem, source, longest_work_min) // step if has_calendar(problem) else 0
    times, quays = step * np.arange(steps + 1), calendar_quays(problem)
    worked = np.zeros((len(quays), steps + 1), np.int32)
    reached = np.zeros((len(quays), steps + 2), np.int32)
    for row, quay in enumerate(quays if steps else ()):
        spans = np.array([(0, 0), *(each[:2] for each in source.stretches(quay, 0, steps * step))])
        totals = np.cumsum(np.diff(spans) * (0, 1))
        worked[row] = np.interp(times, spans.ravel(), totals).round()
        reached[row] = np.searchsorted(worked[row], step * np.arange(steps + 2))
    periods, shifts = _periods(problem, source, steps * step)
    period_at = np.searchsorted(periods["end"], np.arange(steps + 1), side="right")
    return Calendar(worked, reached, period_at.astype(np.int32), periods, shifts)


def _horizon(problem: Problem, source: WorkCalendar, longest_work_min: float) -> int:
    """After the last thing that is known, time for every call to be worked alone, with a buffer
    and a day's wait for the tide."""
    obstacles = problem.closures, problem.channel_closures, problem.outages
    known = [
        each.end for kind in (*obstacles, problem.stoppages, problem.gang_limits) for each in kind
    ]
    for call in problem.calls:
        known += [call.eta, call.pinned.berth_at or call.eta]
        known += [call.previous.berth_at] if call.previous else []
    last = min(max(0, problem.minute(max(known))), _LAST_MINUTE)
    end = source.work_end(None, last, int(min(2 * longest_work_min, _LAST_MINUTE)))
    return min(end + (len(problem.calls) + _SPARE_DAYS) * DAY_MIN, _LAST_MINUTE)


def _periods(problem: Problem, source: WorkCalendar, horizon: int) -> tuple[Rows, Rows]:
    step = problem.terminal.rules.time_step_min
    periods: list[dict[str, Any]] = []
    shifts: list[dict[str, Any]] = []
    numbers: dict[DatedShift, int] = {}
    slots, last_end, last_kind = 0, 0, None
    for (start, end, shift, gangs), stopped in _pieces(problem, source, horizon):
        number = numbers.setdefault(shift, len(numbers)) if shift else NOWHERE
        if shift:
            if number == len(shifts):
                shifts.append({"first_period": len(periods), "gang_cost": shift.shift.gang_cost})
            shifts[number]["end_period"] = len(periods) + 1
        kind = {"shift": number, "gangs": gangs, "stopped": stopped}
        is_turn = kind != last_kind or start - last_end > _LONGEST_BREAK_MIN
        first, beyond = start // step, -(-end // step)
        periods.append(kind | {"first": first, "end": beyond, "slot": slots - first})
        periods[-1]["is_turn"] = is_turn
        slots, last_end, last_kind = slots + beyond - first, end, kind
    periods.append({"first": NEVER, "end": NEVER, "slot": slots - NEVER, "is_turn": True})
    return rows(PERIOD, periods), rows(SHIFT, shifts)


def _pieces(problem: Problem, source: WorkCalendar, horizon: int) -> Iterator[tuple[Stretch, int]]:
    """The terminal's stretches, cut where a quay stops or resumes, and the calendars stopped."""
    quays = calendar_quays(problem)
    edges = {at for each in problem.stoppages if each.quay for at in problem.minutes(each)}
    last_edge = max(edges, default=0)
    longest = _LONGEST_PERIOD * problem.terminal.rules.time_step_min
    cuts = sorted(edges | set(range(0, horizon, longest)))
    for stretch in source.stretches(None, 0, horizon) if horizon else ():
        inside = cuts[bisect_right(cuts, stretch.start) : bisect_left(cuts, stretch.end)]
        for start, end in pairwise([stretch.start, *inside, stretch.end]):
            doubtful = enumerate(quays if start < last_edge else ())
            stopped = sum(1 << row for row, quay in doubtful if not source.worked(quay, start, end))
            yield stretch._replace(start=start, end=end), stopped
