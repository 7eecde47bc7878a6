"""A schedule's record, planned beside actual."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from pydantic import field_validator
from sqlalchemy.orm import Session

from quayline.analysis.performance.calls import Logged, Promise
from quayline.analysis.performance.on_window import match_record
from quayline.analysis.performance.summary import Performance, summarise
from quayline.analysis.performance.usual import Usual, usual
from quayline.planning.errors import InputError
from quayline.planning.plan import Stay
from quayline.planning.problem import Stoppage
from quayline.planning.record import FIRST_YEAR, LAST_YEAR, Record, Text, Time
from quayline.planning.service_windows import ServiceWindow
from quayline.planning.terminal import Terminal
from quayline.store.record import recorded_calls
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.windows import windows_of


class Selection(Record):
    """`start` and `end` are times with an offset, or whole local days, both of which count."""

    start: Time | date | None = None
    end: Time | date | None = None
    line: Text | None = None
    service: Text | None = None

    @field_validator("*", mode="before")
    @classmethod
    def _blank_is_any(cls, given: object) -> object:
        return given or None


def performance(db: Session, schedule: ScheduleRow, selection: Selection) -> Performance:
    windows = windows_of(db, schedule.terminal_id)
    return performance_from(schedule, logged_calls(db, schedule), selection, windows)


def performance_from(
    schedule: ScheduleRow,
    record: Sequence[Logged],
    selection: Selection,
    windows: Sequence[ServiceWindow] = (),
) -> Performance:
    terminal = schedule.terminal.terminal
    start = _bound("start", selection.start, terminal, 0)
    end = _bound("end", selection.end, terminal, 1)
    if start and end and end <= start:
        raise InputError("The end of the period must be after its start.")
    chosen = [
        one
        for one in record
        if (start is None or start <= one.berthed_at) and (end is None or one.berthed_at < end)
        if selection.line in (None, one.call.line) and selection.service in (None, one.call.service)
    ]
    habits = usual(terminal, record, _stoppages(schedule))
    return summarise(terminal, chosen, start, end, habits, match_record(record, windows, terminal))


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
