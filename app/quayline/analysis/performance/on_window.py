"""Who came on their weekly window, and whether we then berthed them on arrival."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from quayline.analysis.figures import ON_ARRIVAL_MIN
from quayline.analysis.performance.calls import HOUR, CallPerformance, Logged
from quayline.analysis.report import Report
from quayline.planning.service_windows import ServiceWindow
from quayline.planning.terminal import Terminal
from quayline.planning.window_matching import Arrival, Match, Punctuality, match_windows


class WindowCall(Report):
    """`late_h` is from the opening until it could be at the berth.

    `berthed_on_arrival` is null off window, or if the record cannot tell. A call `is_assumed` if
    nobody reported its arrival or its berthing.
    """

    call: str
    vessel: str
    line: str | None
    service: str
    opens: datetime
    punctuality: Punctuality
    late_h: float
    berthed_on_arrival: bool | None
    is_assumed: bool


class WindowGroup(Report):
    """Counts of calls. Those `on_window` were `berthed_on_arrival`, `kept_waiting`, or unknown."""

    name: str | None
    calls: int
    on_window: int
    late: int
    early: int
    extra: int
    berthed_on_arrival: int
    kept_waiting: int
    assumed: int


class WindowRecord(Report):
    totals: WindowGroup
    lines: list[WindowGroup]
    calls: list[WindowCall]


def match_record(
    record: Sequence[Logged], windows: Sequence[ServiceWindow], terminal: Terminal
) -> dict[str, Match]:
    """By when each ship did arrive, as far as that is known."""
    transit = timedelta(minutes=terminal.channel.transit_min)
    arrivals = {
        one.call.id: Arrival(
            one.call.service,
            one.arrived_at or min(one.call.eta, one.berthed_at - transit),
            one.first_eta,
        )
        for one in (record if windows else ())
    }
    return match_windows(arrivals, windows, terminal)


def window_record(
    calls: Sequence[CallPerformance], matches: Mapping[str, Match]
) -> WindowRecord | None:
    judged = [_judged(call, matches[call.call]) for call in calls if call.call in matches]
    if not judged:
        return None
    by_line = defaultdict(list)
    for call in judged:
        by_line[call.line].append(call)
    names = sorted(by_line, key=lambda name: (name is None, (name or "").casefold()))
    lines = [_group(name, by_line[name]) for name in names]
    return WindowRecord(totals=_group(None, judged), lines=lines, calls=judged)


def _judged(call: CallPerformance, match: Match) -> WindowCall:
    # A ship that comes early has no claim to the berth before its window opens.
    by_opening = call.actual.berthed_at - match.turn.opens <= timedelta(minutes=ON_ARRIVAL_MIN)
    return WindowCall(
        call=call.call,
        vessel=call.vessel,
        line=call.line or match.window.line,
        service=match.window.service,
        opens=match.turn.opens,
        punctuality=match.punctuality,
        late_h=match.late / HOUR,
        berthed_on_arrival=(by_opening or call.actual.on_arrival) if match.is_on_window else None,
        is_assumed=not {"arrived_at", "berthed_at"}.isdisjoint(call.assumed),
    )


def _group(name: str | None, calls: Sequence[WindowCall]) -> WindowGroup:
    came = Counter(call.punctuality for call in calls)
    berthed = Counter(call.berthed_on_arrival for call in calls)
    return WindowGroup(
        name=name,
        calls=len(calls),
        on_window=came["on_window"],
        late=came["late"],
        early=came["early"],
        extra=came["extra"],
        berthed_on_arrival=berthed[True],
        kept_waiting=berthed[False],
        assumed=sum(call.is_assumed for call in calls),
    )
