"""From a stored schedule to a problem, and back."""

from datetime import datetime, time, timedelta

from pydantic import ValidationError
from sqlalchemy.orm import Session

from quayline.planning.errors import InputError
from quayline.planning.problem import Problem
from quayline.planning.tide import Tide
from quayline.planning.validation import describe_errors
from quayline.store.periods import add_period, list_periods
from quayline.store.schedule_rows import PERIOD_TYPES, ScheduleRow
from quayline.store.schedules import add_schedule, change_schedule
from quayline.store.terminals import add_terminal
from quayline.store.tides import TideRow, add_tide, get_tide, list_tides, load_tide

# A problem takes only this much of a long tide table on either side of its calls.
TIDE_MARGIN = timedelta(days=31)


def build_problem(db: Session, schedule: ScheduleRow, start: datetime | None = None) -> Problem:
    start = start or plan_start(schedule)
    if start is None or not schedule.calls:
        raise InputError(f"the schedule {schedule.name} has no calls yet")
    periods = {kind: [row.period for row in list_periods(schedule, kind)] for kind in PERIOD_TYPES}
    parts = {
        "start": start,
        "terminal": schedule.terminal.terminal,
        "calls": [row.call for row in schedule.calls],
        "tide": _tide_around(db, schedule, start),
    }
    try:
        return Problem.model_validate(parts | periods)
    except ValidationError as error:
        raise InputError("\n".join(describe_errors(error))) from None


def plan_start(schedule: ScheduleRow) -> datetime | None:
    """The planner's choice, or else the midnight that begins the first call's day."""
    zone = schedule.terminal.terminal.zone
    if schedule.start is not None:
        return schedule.start.astimezone(zone)
    if not schedule.calls:
        return None
    return datetime.combine(schedule.calls[0].eta.astimezone(zone).date(), time(), zone)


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
    for period in (*problem.closures, *problem.channel_closures, *problem.outages):
        add_period(db, schedule, period)
    change_schedule(db, schedule, name=name, start=problem.start, tide_id=None)
    return schedule


def _tide_around(db: Session, schedule: ScheduleRow, start: datetime) -> Tide | None:
    table = tide_for(db, schedule)
    if table is None:
        return None
    calls = [row.call for row in schedule.calls]
    latest = max(max(call.eta, call.pinned.berth_at or start) for call in calls)
    # Even a table for other dates must show how low the water gets.
    first, last = min(start, table.last_at), max(latest, table.first_at)
    return load_tide(db, table, first - TIDE_MARGIN, last + TIDE_MARGIN)
