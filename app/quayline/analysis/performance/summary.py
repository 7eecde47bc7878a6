"""All that is told of a stretch of the record."""

from collections.abc import Sequence
from datetime import datetime

from quayline.analysis.performance.calls import CallPerformance, Logged, call_performance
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


class Performance(Report):
    """`calls` are those that berthed from `start` until before `end`, in that order.

    `periods` has the figures of each `step` in which one did. `usual` is of the whole record.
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
    calls: list[CallPerformance]


def summarise(
    terminal: Terminal,
    record: Sequence[Logged],
    start: datetime | None,
    end: datetime | None,
    usual: Usual,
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
        calls=calls,
    )
