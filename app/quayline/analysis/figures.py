"""The figures that terminals report, and what each crane does."""

from collections.abc import Sequence
from datetime import datetime

from quayline.analysis.report import Report
from quayline.analysis.waits import Explanation
from quayline.planning.measures import cost_by_part, crane_min
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing

# The trade's usual allowance for "berthed on arrival".
ON_ARRIVAL_MIN = 120
# Liner services are weekly, so a port that is empty for longer lies between two schedules.
LONGEST_LULL_MIN = 7 * 24 * 60


class Figures(Report):
    """Utilisations are shares of the time from the plan's start to its last departure, less any
    lull of over a week with no ship alongside. For cranes, only working minutes count."""

    berth_on_arrival: float
    mean_wait_h: float
    worst_wait_h: float
    worst_wait_call: str | None
    quay_utilisation: float
    crane_utilisation: float
    tide_loss_h: float
    cost: dict[str, float]


class Job(Report):
    call: str
    start: datetime
    end: datetime


class CraneTimeline(Report):
    crane: str
    quay: str
    utilisation: float
    jobs: list[Job]


def figures(
    prepared: Prepared, stays: Sequence[Berthing], explanations: Sequence[Explanation]
) -> Figures:
    arriving = [e for e in explanations if prepared.visits[e.call].call.status != "alongside"]
    waits = {each.call: each.wait_min for each in arriving}
    worst = max(waits, key=waits.__getitem__) if any(waits.values()) else None
    busy, quays = busy_periods(stays), prepared.quays.values()
    span = sum(end - start for start, end in busy)
    metre_minutes = sum(_metres_taken(stay) * (stay.end - stay.start) for stay in stays)
    in_service = sum(_in_service(prepared, q.id, c.id, busy) for q in quays for c in q.cranes)
    return Figures(
        berth_on_arrival=1 - _share(sum(w > ON_ARRIVAL_MIN for w in waits.values()), len(waits)),
        mean_wait_h=_share(sum(waits.values()), len(waits)) / 60,
        worst_wait_h=max(waits.values(), default=0) / 60,
        worst_wait_call=worst,
        quay_utilisation=_share(metre_minutes, span * sum(quay.length_m for quay in quays)),
        crane_utilisation=_share(sum(crane_min(prepared, stay) for stay in stays), in_service),
        tide_loss_h=sum(each.tide_loss_min for each in explanations) / 60,
        cost=cost_by_part(prepared, stays),
    )


def crane_timelines(prepared: Prepared, stays: Sequence[Berthing]) -> list[CraneTimeline]:
    """Every crane, in rail order, with its jobs in order of time."""
    jobs: dict[str, list[tuple[int, int, str]]] = {}
    for stay in stays:
        for start, end, cranes in stay.work:
            for crane in cranes:
                own = jobs.setdefault(crane, [])
                goes_on = own and own[-1][1:] == (start, stay.id)
                own.append((own.pop()[0] if goes_on else start, end, stay.id))
    time, busy = prepared.problem.time, busy_periods(stays)
    return [
        CraneTimeline(
            crane=crane,
            quay=quay,
            utilisation=_share(
                sum(prepared.calendar.worked(quay, a, b) for a, b, _ in jobs.get(crane, ())),
                _in_service(prepared, quay, crane, busy),
            ),
            jobs=[
                Job(call=call, start=time(start), end=time(end))
                for start, end, call in sorted(jobs.get(crane, ()))
            ],
        )
        for quay, rail in prepared.rails.items()
        for crane in rail
    ]


def busy_periods(stays: Sequence[Berthing]) -> list[tuple[int, int]]:
    """From the plan's start to its last departure, without the long lulls."""
    periods = [(0, 0)]
    for start, end in sorted((stay.start, stay.end) for stay in stays):
        first, last = periods[-1]
        if start - last > LONGEST_LULL_MIN:
            periods.append((start, end))
        else:
            periods[-1] = first, max(last, end)
    return periods


def _metres_taken(stay: Berthing) -> int:
    low, high = stay.space()
    return high - low if stay.quay.is_discrete else stay.visit.hull_m


def _in_service(
    prepared: Prepared, quay: str, crane: str, periods: Sequence[tuple[int, int]]
) -> int:
    minutes, worked = 0, prepared.calendar.worked
    for first, last in periods:
        counted_to = first
        for start, end in prepared.outages.get(crane, ()):
            minutes += worked(quay, counted_to, min(start, last))
            counted_to = max(counted_to, end)
        minutes += worked(quay, counted_to, last)
    return minutes


def _share(part: float, whole: float) -> float:
    return part / whole if whole > 0 else 0.0
