"""The record's figures: in all, by line, by service and over time."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import Literal
from zoneinfo import ZoneInfo

from quayline.analysis.performance.calls import CallPerformance, Outcome
from quayline.analysis.report import Report

Step = Literal["day", "week", "month"]
Calls = Sequence[CallPerformance]
# A call's value and its weight in the mean.
_Weighted = tuple[float | None, float | None]

_MOST_DAYS, _MOST_WEEKS = 31, 26
_SLIP_EDGES_H = (-6, -1, 1, 3, 6, 12, 24)


class Figure(Report):
    """A mean, or null without calls. `actual` rests on `calls` calls, for `assumed` of which it
    uses something that nobody reported. `planned` rests on `planned_calls`."""

    actual: float | None
    calls: int
    assumed: int
    planned: float | None = None
    planned_calls: int = 0


class Totals(Report):
    """`berth_on_arrival` and `departures_on_time` are shares. `moves_per_hour` is all the moves
    over all the hours alongside. In the slips, early and late cancel."""

    calls: int
    berth_on_arrival: Figure
    mean_wait_h: Figure
    departures_on_time: Figure
    moves_per_hour: Figure
    eta_slip_h: Figure
    berthing_slip_h: Figure


class Group(Totals):
    """A line, a service, or a period by its first day. Null stands for calls that name none."""

    name: str | None


class SlipBand(Report):
    """The calls that came over `over_h` and at most `up_to_h` hours after their first ETA."""

    over_h: int | None
    up_to_h: int | None
    calls: int


def slip_bands(calls: Calls) -> list[SlipBand]:
    slips = (call.eta_slip_h for call in calls if call.eta_slip_h is not None)
    counts = Counter(bisect_left(_SLIP_EDGES_H, slip) for slip in slips)
    bands = enumerate(pairwise((None, *_SLIP_EDGES_H, None)))
    return [SlipBand(over_h=low, up_to_h=high, calls=counts[band]) for band, (low, high) in bands]


def totals(calls: Calls) -> Totals:
    waiting, sailing = ("arrived_at", "berthed_at"), ("unberthed_at",)
    working = ("berthed_at", "unberthed_at", "moves")
    return Totals(
        calls=len(calls),
        berth_on_arrival=_beside(calls, lambda own: (own.on_arrival, 1), waiting),
        mean_wait_h=_beside(calls, lambda own: (own.wait_h, 1), waiting),
        departures_on_time=_beside(calls, lambda own: (own.on_time, 1), sailing),
        moves_per_hour=_beside(calls, lambda own: (own.moves_per_hour, own.alongside_h), working),
        eta_slip_h=_figure(calls, lambda call: (call.eta_slip_h, 1), ("arrived_at",)),
        berthing_slip_h=_figure(calls, lambda call: (call.berthing_slip_h, 1), ("berthed_at",)),
    )


def grouped(calls: Calls, name_of: Callable[[CallPerformance], str | None]) -> list[Group]:
    """In order of name, the nameless last."""
    groups: dict[str | None, list[CallPerformance]] = defaultdict(list)
    for call in calls:
        groups[name_of(call) or None].append(call)
    names = sorted(groups, key=lambda name: (name is None, (name or "").casefold()))
    return [Group(name=name, **dict(totals(groups[name]))) for name in names]


def over_time(calls: Calls, zone: ZoneInfo) -> tuple[Step, list[Group]]:
    """By the local day of berthing or, for a longer record, by its week or month."""

    def day_of(call: CallPerformance) -> date:
        return call.actual.berthed_at.astimezone(zone).date()

    days = [day_of(call) for call in calls]
    span = (max(days) - min(days)).days if days else 0
    step: Step = "day" if span < _MOST_DAYS else "week" if span < 7 * _MOST_WEEKS else "month"
    return step, grouped(calls, lambda call: _first_day(day_of(call), step).isoformat())


def _first_day(day: date, step: Step) -> date:
    return day - timedelta({"day": 0, "week": day.weekday(), "month": day.day - 1}[step])


def _beside(calls: Calls, read: Callable[[Outcome], _Weighted], uses: Sequence[str]) -> Figure:
    planned, count = _mean(read(call.planned) for call in calls if call.planned)
    actual = _figure(calls, lambda call: read(call.actual), uses)
    return actual.model_copy(update={"planned": planned, "planned_calls": count})


def _figure(
    calls: Calls, read: Callable[[CallPerformance], _Weighted], uses: Sequence[str]
) -> Figure:
    known = [call for call in calls if read(call)[0] is not None]
    actual, count = _mean(map(read, known))
    assumed = sum(any(name in call.assumed for name in uses) for call in known)
    return Figure(actual=actual, calls=count, assumed=assumed)


def _mean(values: Iterable[_Weighted]) -> tuple[float | None, int]:
    known = [(value, weight) for value, weight in values if value is not None and weight]
    whole = sum(weight for _, weight in known)
    return sum(value * weight for value, weight in known) / whole if known else None, len(known)
