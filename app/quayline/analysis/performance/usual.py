"""What the record says is usual, as the stress test's delays and as crane rates."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from statistics import fmean
from typing import NamedTuple

from quayline.analysis.performance.calls import ON_TIME_MIN, Logged, call_performance
from quayline.analysis.report import Report
from quayline.analysis.stress import MAX_LATE_MEAN_H, MAX_SLOW_MEAN
from quayline.planning.calendar import WorkCalendar
from quayline.planning.problem import Problem, Stoppage
from quayline.planning.terminal import Terminal

# Fewer calls than this say little, and more than that reach back to other ships and other cranes.
FEWEST_CALLS, LATEST_CALLS = 20, 500
# A ship that was planned to lie idle for longer may or may not have done so.
_MOST_IDLE_MIN = 60
_LONGEST_LOOK_BACK = timedelta(days=730)


class Lateness(Report):
    """As the stress test takes it: the share of ships over an hour behind their first ETA, and
    their mean delay. For `assumed` of the calls, the last ETA stands in for the arrival."""

    late_share: float
    late_mean_h: float
    calls: int
    assumed: int


class Slowness(Report):
    """As the stress test takes it: how much longer work took than today's rates allow.

    For `assumed` of the calls, the last ETD stands in for the sailing.
    """

    slow_mean: float
    calls: int
    assumed: int


class CraneRate(Report):
    """The rate at which the planned cranes would have taken as long as the ships really stayed."""

    line: str | None = None
    moves_per_crane_hour: float
    calls: int
    assumed: int


class Usual(Report):
    """From the latest calls of which there are reports. A figure needs `fewest_calls` of them."""

    fewest_calls: int = FEWEST_CALLS
    lateness: Lateness | None = None
    slowness: Slowness | None = None
    crane_rate: CraneRate | None = None
    line_rates: tuple[CraneRate, ...] = ()


class _Work(NamedTuple):
    """`counted_moves` leaves out estimates, and `crane_h` allows for interference."""

    line: str | None
    counted_moves: int
    crane_h: float
    overrun: float
    is_assumed: bool


def usual(
    terminal: Terminal, record: Sequence[Logged], stoppages: Sequence[Stoppage] = ()
) -> Usual:
    latest = _latest(record)
    if not latest:
        return Usual()
    start = min(one.berthed_at for one in latest) - timedelta(days=31)
    # Only the calendar is wanted of it.
    stopped = tuple(stoppages)
    past = Problem.model_construct(start=start, terminal=terminal, calls=(), stoppages=stopped)
    calendar = WorkCalendar(past)
    works = [work for one in latest if (work := _work(past, calendar, one))]
    by_line = defaultdict(list)
    for work in works:
        by_line[work.line].append(work)
    rates = (_rate(by_line[line], line) for line in sorted(filter(None, by_line)))
    return Usual(
        lateness=_lateness(terminal, latest),
        slowness=_slowness(works),
        crane_rate=_rate(works, None),
        line_rates=tuple(filter(None, rates)),
    )


def eta_slips_h(terminal: Terminal, record: Sequence[Logged]) -> list[float]:
    """How long after its first ETA each of the latest ships came, of those that were reported."""
    slips = (call_performance(terminal, one).eta_slip_h for one in _latest(record))
    return [slip for slip in slips if slip is not None]


def _latest(record: Sequence[Logged]) -> list[Logged]:
    reported = sorted((one for one in record if one.is_reported), key=lambda one: one.berthed_at)
    latest = reported[-LATEST_CALLS:]
    return [one for one in latest if latest[-1].berthed_at - one.berthed_at < _LONGEST_LOOK_BACK]


def _lateness(terminal: Terminal, record: Sequence[Logged]) -> Lateness | None:
    """An ETA that nobody corrected passes for a punctual ship, so reported arrivals come first."""
    reported = eta_slips_h(terminal, [one for one in record if _has_arrival(one)])
    slips = reported if len(reported) >= FEWEST_CALLS else eta_slips_h(terminal, record)
    if len(slips) < FEWEST_CALLS:
        return None
    # A call that was put off by weeks would otherwise set the mean alone.
    late = [min(slip, MAX_LATE_MEAN_H) for slip in slips if 60 * slip > ON_TIME_MIN]
    mean = fmean(late) if late else 0
    share, assumed = len(late) / len(slips), len(slips) - len(reported)
    return Lateness(late_share=share, late_mean_h=mean, calls=len(slips), assumed=assumed)


def _has_arrival(logged: Logged) -> bool:
    return logged.arrived_at is not None and "arrived_at" not in logged.assumed


def _slowness(works: Sequence[_Work]) -> Slowness | None:
    if not (works := _surest(works)):
        return None
    mean = fmean(min(work.overrun, MAX_SLOW_MEAN) for work in works)
    assumed = sum(work.is_assumed for work in works)
    return Slowness(slow_mean=mean, calls=len(works), assumed=assumed)


def _rate(works: Sequence[_Work], line: str | None) -> CraneRate | None:
    if not (counted := _surest([work for work in works if work.counted_moves and work.crane_h])):
        return None
    rate = sum(work.counted_moves for work in counted) / sum(work.crane_h for work in counted)
    assumed = sum(work.is_assumed for work in counted)
    return CraneRate(line=line, moves_per_crane_hour=rate, calls=len(counted), assumed=assumed)


def _surest(works: Sequence[_Work]) -> Sequence[_Work]:
    """Those whose sailing was reported, if they are enough; or else all, if those are."""
    reported = [work for work in works if not work.is_assumed]
    return next((some for some in (reported, works) if len(some) >= FEWEST_CALLS), ())


def _work(past: Problem, calendar: WorkCalendar, logged: Logged) -> _Work | None:
    """Nobody reports the cranes, so they are taken to be as many as were planned."""
    call, rules, left = logged.call, past.terminal.rules, logged.unberthed_at
    is_assumed = "unberthed_at" in logged.assumed
    # Many lists never report a sailing. Their last ETD tells something, but our own plan nothing.
    is_timed = "berthed_at" not in logged.assumed and (not is_assumed or left == call.due)
    if not (logged.promise and left and is_timed):
        return None
    stay = logged.promise.stay
    has_cranes = any(spell.cranes for spell in stay.work)

    def working(start: datetime, end: datetime, before: int = 0, after: int = 0) -> int:
        first, last = past.minute(start) + before, past.minute(end) - after
        return calendar.worked(stay.quay, first, last) if has_cranes else last - first

    mooring = (past.round_up(rules.mooring_min), past.round_up(rules.unmooring_min))
    spells = [(working(spell.start, spell.end), len(spell.cranes)) for spell in stay.work]
    planned = sum(minutes for minutes, _ in spells)
    idle = working(stay.berth_at, stay.unberth_at, *mooring) - planned
    actual = working(logged.berthed_at, left, *mooring)
    if planned <= 0 or actual <= 0 or idle > _MOST_IDLE_MIN:
        return None
    cranes = sum(minutes * count**rules.interference for minutes, count in spells) / planned
    allowed: float = planned
    if call.moves and cranes:
        # By today's rate, so that a rate taken from the record is not allowed for twice.
        allowed = 60 * call.moves / (past.crane_rate(call) * cranes)
    counted = 0 if "moves" in logged.assumed else call.moves or 0
    overrun = max(0, actual / allowed - 1) / call.risk
    return _Work(call.line, counted, cranes * actual / 60, overrun, is_assumed)
