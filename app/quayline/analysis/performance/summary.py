"""All that is told of a stretch of the record."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from quayline.analysis.performance.calls import CallPerformance, Logged, call_performance
from quayline.analysis.performance.on_window import WindowRecord, window_record
from quayline.analysis.performance.totals import (
    Group,
    SlipBand,
    Step,
    Totals,
    grouped,
    over_time,
    slip_bands,
    totals,
)
from quayline.analysis.performance.usual import Usual
from quayline.analysis.report import Report
from quayline.planning.terminal import Terminal
from quayline.planning.window_matching import Match


class Performance(Report):
    """`calls` are those that berthed from `start` until before `end`, in that order.

    `periods` has the figures of each `step` in which one did. `usual` is of the whole record.
    `windows` is null unless a call has a weekly window.
    """

    start: datetime | None
    end: datetime | None
    totals: Totals
    lines: list[Group]
    services: list[Group]
    step: Step
    periods: list[Group]
    eta_slips: list[SlipBand]
    usual: Usual
    windows: WindowRecord | None
    calls: list[CallPerformance]


def summarise(
    terminal: Terminal,
    record: Sequence[Logged],
    start: datetime | None,
    end: datetime | None,
    usual: Usual,
    matches: Mapping[str, Match],
) -> Performance:
    calls = [call_performance(terminal, one) for one in record]
    step, periods = over_time(calls, terminal.zone)
    return Performance(
        start=start,
        end=end,
        totals=totals(calls),
        lines=grouped(calls, lambda call: call.line),
        services=grouped(calls, lambda call: call.service),
        step=step,
        periods=periods,
        eta_slips=slip_bands(calls),
        usual=usual,
        windows=window_record(calls, matches),
        calls=calls,
    )
