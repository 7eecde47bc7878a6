"""One call that has berthed, planned beside actual."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from quayline.analysis.figures import ON_ARRIVAL_MIN
from quayline.analysis.report import Report
from quayline.planning.call import Call
from quayline.planning.plan import Stay
from quayline.planning.terminal import Terminal

# A ship that sails this soon after its due time, or comes this soon after its ETA, is on time.
ON_TIME_MIN = 60

HOUR = timedelta(hours=1)


class Promise(NamedTuple):
    """A call's stay in the last plan published before it berthed, and what that plan knew."""

    stay: Stay
    version_id: int
    eta: datetime
    due: datetime | None
    moves: int | None


@dataclass(frozen=True)
class Logged:
    """A call that has berthed, as the record has it.

    `assumed` names what nobody reported: any of these fields, and `moves` if they are an estimate.
    `is_reported` is false for a call that is only taken to have followed the plan.
    """

    call: Call
    first_eta: datetime
    berthed_at: datetime
    arrived_at: datetime | None = None
    unberthed_at: datetime | None = None
    quay: str | None = None
    berth: str | None = None
    position_m: int | None = None
    promise: Promise | None = None
    assumed: Collection[str] = ()
    is_reported: bool = True


class Outcome(Report):
    """How a call went, or was to go. `arrived_at` is at the anchorage; in a plan, the ETA.

    What cannot be known is null, and so are the last three until the ship has sailed.
    """

    arrived_at: datetime | None
    berthed_at: datetime
    unberthed_at: datetime | None
    quay: str | None
    berth: str | None
    position_m: int | None
    wait_h: float | None
    on_arrival: bool | None
    moves: int | None
    alongside_h: float | None
    on_time: bool | None
    moves_per_hour: float | None


class CallPerformance(Report):
    """`planned` is null for a call that was in no published plan before it berthed.

    `due` is what its sailing is held against. `eta_slip_h` is its arrival less its `first_eta`,
    and `berthing_slip_h` its berthing less the planned one. `assumed` names the fields of `actual`
    that nobody reported.
    """

    call: str
    vessel: str
    line: str | None
    service: str | None
    voyage: str | None
    version_id: int | None
    first_eta: datetime
    due: datetime | None
    planned: Outcome | None
    actual: Outcome
    eta_slip_h: float | None
    berthing_slip_h: float | None
    assumed: list[str]


def call_performance(terminal: Terminal, logged: Logged) -> CallPerformance:
    call, promise = logged.call, logged.promise
    transit = timedelta(minutes=terminal.channel.transit_min)
    # A list moves its ETD along with the ship, so the one that the plan knew is the fair mark.
    due = (promise.due or promise.stay.unberth_at) if promise else call.due
    if not promise and "unberthed_at" in logged.assumed and logged.unberthed_at == due:
        # Its ETD stands in for its sailing, and cannot be the mark as well.
        due = None
    arrived = logged.arrived_at or min(call.eta, logged.berthed_at - transit)
    has_sailed, tells_wait = logged.unberthed_at is not None, _tells_wait(logged)
    times = (arrived if tells_wait else None, logged.berthed_at, logged.unberthed_at)
    actual = _outcome(logged, times, call.moves, due, transit, has_sailed=has_sailed)
    planned = None
    if promise:
        stay = promise.stay
        times = (promise.eta, stay.berth_at, stay.unberth_at)
        planned = _outcome(stay, times, promise.moves, due, transit, has_sailed=has_sailed)
    # Of a ship that was first heard of alongside, there never was a forecast.
    was_forecast = promise or tells_wait or logged.first_eta != call.eta
    # Where the list's ETA is the time at the berth, so was the first.
    slip = (arrived if tells_wait else call.eta) - logged.first_eta
    assumed = {*logged.assumed, *(() if logged.arrived_at else ("arrived_at",))}
    return CallPerformance(
        call=call.id,
        **call.model_dump(include={"vessel", "line", "service", "voyage"}),
        version_id=promise.version_id if promise else None,
        first_eta=logged.first_eta,
        due=due,
        planned=planned,
        actual=actual,
        eta_slip_h=slip / HOUR if was_forecast else None,
        berthing_slip_h=(logged.berthed_at - planned.berthed_at) / HOUR if planned else None,
        assumed=[name for name in Outcome.model_fields if name in assumed],
    )


def _tells_wait(logged: Logged) -> bool:
    """Many lists give one time for a ship, which ends up as its berthing. That shows no wait."""
    if logged.arrived_at or logged.call.eta != logged.berthed_at:
        return True
    return not logged.is_reported


def _outcome(
    place: Logged | Stay,
    times: tuple[datetime | None, datetime, datetime | None],
    moves: int | None,
    due: datetime | None,
    transit: timedelta,
    *,
    has_sailed: bool,
) -> Outcome:
    arrived, berthed, unberthed = times
    wait = max(timedelta(), berthed - transit - arrived) if arrived else None
    left = unberthed if has_sailed else None
    hours = (left - berthed) / HOUR if left else None
    return Outcome(
        arrived_at=arrived,
        berthed_at=berthed,
        unberthed_at=unberthed,
        quay=place.quay,
        berth=place.berth,
        position_m=place.position_m,
        wait_h=None if wait is None else wait / HOUR,
        on_arrival=None if wait is None else wait <= timedelta(minutes=ON_ARRIVAL_MIN),
        moves=moves,
        alongside_h=hours,
        on_time=left - due <= timedelta(minutes=ON_TIME_MIN) if left and due else None,
        moves_per_hour=moves / hours if moves and hours else None,
    )
