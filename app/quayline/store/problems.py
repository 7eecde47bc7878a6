"""From a stored schedule to a problem, and back."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta

from pydantic import ValidationError
from sqlalchemy.orm import Session

from quayline.desk.updating.known import Known
from quayline.desk.windows.supplying import supplied
from quayline.planning.call import Call
from quayline.planning.errors import InputError
from quayline.planning.problem import PERIOD_TYPES, Problem
from quayline.planning.tide import Tide
from quayline.planning.validation import describe_errors
from quayline.store.periods import add_period, list_periods
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.schedules import add_schedule, change_schedule
from quayline.store.terminals import add_terminal
from quayline.store.tides import TideRow, add_tide, get_tide, list_tides, load_tide
from quayline.store.window_calls import Supply, window_supplies
from quayline.store.windows import list_windows

# A problem takes only this much of a long tide table on either side of its calls.
TIDE_MARGIN = timedelta(days=31)
_STALE_START = timedelta(days=366)


def build_problem(db: Session, schedule: ScheduleRow, start: datetime | None = None) -> Problem:
    start = start or plan_start(schedule)
    if start is None or not schedule.calls:
        raise InputError(f"the schedule {schedule.name} has no calls yet")
    return _problem(db, schedule, schedule.calls, start)


def build_known(db: Session, schedule: ScheduleRow) -> Known | None:
    """The calls that have not sailed, with their actuals. None if there are no such calls."""
    actuals = {row.call_id: row.actual for row in schedule.calls}
    rows = [row for row in schedule.calls if actuals[row.call_id].phase != "sailed"]
    if not rows:
        return None
    problem = _problem(db, schedule, rows, _start_of(schedule, rows))
    reported = {row.call_id: actuals[row.call_id] for row in rows if row.actual_document}
    return Known(problem=problem, actuals=reported)


def supplies_to(db: Session, schedule: ScheduleRow) -> dict[str, Supply]:
    """By call, what `build_problem` takes from the weekly windows. Nothing if it would fail."""
    if not (list_windows(db, schedule.terminal_id) and schedule.calls):
        return {}
    try:
        problem = _as_stored(db, schedule, schedule.calls, _start_of(schedule, schedule.calls))
    except InputError:
        return {}
    return window_supplies(db, schedule, problem)


def _problem(
    db: Session, schedule: ScheduleRow, rows: Sequence[CallRow], start: datetime
) -> Problem:
    problem = _as_stored(db, schedule, rows, start)
    supplies = window_supplies(db, schedule, problem)
    return supplied(problem, {name: each.values for name, each in supplies.items()})


def _as_stored(
    db: Session, schedule: ScheduleRow, rows: Sequence[CallRow], start: datetime
) -> Problem:
    calls = [row.call for row in rows]
    periods = {kind: [row.period for row in list_periods(schedule, kind)] for kind in PERIOD_TYPES}
    parts = {
        "start": start,
        "terminal": schedule.terminal.terminal,
        "calls": calls,
        "tide": _tide_around(db, schedule, calls, start),
    }
    try:
        return Problem.model_validate(parts | periods)
    except ValidationError as error:
        raise InputError("\n".join(describe_errors(error))) from None


def plan_start(schedule: ScheduleRow) -> datetime | None:
    """The planner's choice, or else the midnight that begins the first call's day."""
    return _start_of(schedule, schedule.calls) if schedule.start or schedule.calls else None


def _start_of(schedule: ScheduleRow, rows: Sequence[CallRow]) -> datetime:
    zone = schedule.terminal.terminal.zone
    # A start chosen for the first week means nothing a year on.
    if schedule.start and not (rows and rows[0].eta - schedule.start > _STALE_START):
        return schedule.start.astimezone(zone)
    return datetime.combine(rows[0].eta.astimezone(zone).date(), time(), zone)


def tide_for(db: Session, schedule: ScheduleRow) -> TideRow | None:
    """The planner's choice, or else the table that covers most calls; of equals, the newest."""
    if schedule.tide_id is not None:
        return get_tide(db, schedule.tide_id)

    def calls_covered(table: TideRow) -> int:
        return sum(table.first_at <= row.eta <= table.last_at for row in schedule.calls)

    return max(list_tides(db, schedule.terminal_id), key=calls_covered, default=None)


def import_problem(db: Session, problem: Problem, name: str) -> ScheduleRow:
    """Store the problem as a new terminal with one schedule."""
    terminal = add_terminal(db, problem.terminal)
    schedule = add_schedule(db, terminal, name, problem.calls)
    if problem.tide:
        add_tide(db, terminal, name, problem.tide)
    for period in problem.periods:
        add_period(db, schedule, period)
    change_schedule(db, schedule, name=name, start=problem.start, tide_id=None)
    return schedule


def _tide_around(
    db: Session, schedule: ScheduleRow, calls: Sequence[Call], start: datetime
) -> Tide | None:
    table = tide_for(db, schedule)
    if table is None:
        return None
    latest = max(max(call.eta, call.pinned.berth_at or start) for call in calls)
    # Even a table for other dates must show how low the water gets.
    first, last = min(start, table.last_at), max(latest, table.first_at)
    return load_tide(db, table, first - TIDE_MARGIN, last + TIDE_MARGIN)
