"""A schedule's record, planned beside actual."""

from datetime import date, datetime, time, timedelta

from sqlalchemy.orm import Session

from quayline.analysis.performance.calls import CallPerformance, Logged, Promise, call_performance
from quayline.analysis.performance.totals import Group, Step, Totals, grouped, over_time, totals
from quayline.analysis.performance.usual import Usual, usual
from quayline.analysis.report import Report
from quayline.planning.errors import InputError
from quayline.planning.plan import Stay
from quayline.planning.problem import Stoppage
from quayline.planning.record import FIRST_YEAR, LAST_YEAR
from quayline.planning.terminal import Terminal
from quayline.store.record import recorded_calls
from quayline.store.schedule_rows import CallRow, ScheduleRow


class Performance(Report):
    """`calls` are those that berthed from `start` until before `end`, in that order.

    `periods` has the figures of each `step` in which one did. `usual` heeds neither bound.
    """

    start: datetime | None
    end: datetime | None
    totals: Totals
    lines: list[Group]
    services: list[Group]
    step: Step
    periods: list[Group]
    usual: Usual
    calls: list[CallPerformance]


def performance(
    db: Session, schedule: ScheduleRow, start: date | None = None, end: date | None = None
) -> Performance:
    """A bound is a time or else a whole local day, which is included."""
    terminal, record = schedule.terminal.terminal, logged_calls(db, schedule)
    since, until = _bound("start", start, terminal, 0), _bound("end", end, terminal, 1)
    if since and until and until <= since:
        raise InputError("The end of the period must be after its start.")
    calls = [
        call_performance(terminal, one)
        for one in record
        if (since is None or since <= one.berthed_at) and (until is None or one.berthed_at < until)
    ]
    step, periods = over_time(calls, terminal.zone)
    return Performance(
        start=since,
        end=until,
        totals=totals(calls),
        lines=grouped(calls, lambda call: call.line),
        services=grouped(calls, lambda call: call.service),
        step=step,
        periods=periods,
        usual=usual(terminal, record, _stoppages(schedule)),
        calls=calls,
    )


def usual_of(db: Session, schedule: ScheduleRow) -> Usual:
    return usual(schedule.terminal.terminal, logged_calls(db, schedule), _stoppages(schedule))


def logged_calls(db: Session, schedule: ScheduleRow) -> list[Logged]:
    """The calls that have berthed, in that order."""
    logged = filter(None, map(_logged, recorded_calls(db, schedule)))
    return sorted(logged, key=lambda one: one.berthed_at)


def _logged(row: CallRow) -> Logged | None:
    actual = row.actual
    if actual.phase not in ("berthed", "sailed"):
        return None
    call, promise = row.call, _promise(row)
    # A status may say that it has berthed, and not when.
    likely = promise.stay.berth_at if promise else call.eta
    berthed = actual.berthed_at or min(
        filter(None, (max(likely, actual.arrived_at or likely), actual.as_of, actual.unberthed_at))
    )
    implied = {"berthed_at": actual.berthed_at is None, "moves": "moves" in row.filled}
    return Logged(
        call=call,
        first_eta=row.first_eta or call.eta,
        berthed_at=berthed,
        arrived_at=actual.arrived_at,
        unberthed_at=actual.unberthed_at,
        quay=actual.quay,
        berth=actual.berth,
        position_m=actual.position_m,
        promise=promise,
        assumed={*actual.assumed, *(name for name in implied if implied[name])},
        is_reported=not actual.values.keys() <= set(actual.assumed),
    )


def _promise(row: CallRow) -> Promise | None:
    if not (kept := row.planned):
        return None
    eta, due = datetime.fromisoformat(kept["eta"]), kept.get("due")
    stay = Stay.model_validate(kept)
    moves = kept.get("moves", row.document.get("moves"))
    return Promise(stay, kept["version_id"], eta, due and datetime.fromisoformat(due), moves)


def _stoppages(schedule: ScheduleRow) -> list[Stoppage]:
    return [period for row in schedule.periods if isinstance(period := row.period, Stoppage)]


def _bound(name: str, given: date | None, terminal: Terminal, days_on: int) -> datetime | None:
    if given is None or isinstance(given, datetime):
        return given
    if not FIRST_YEAR <= given.year <= LAST_YEAR:
        raise InputError(f"The year of the {name} must be from {FIRST_YEAR} to {LAST_YEAR}.")
    return datetime.combine(given + timedelta(days_on), time(), terminal.zone)
