"""A stored schedule's calls beside its terminal's windows."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy.orm import Session

from quayline.desk.windows.supplying import Wants, supplies
from quayline.files.schedules.filling import GUESSES
from quayline.planning.problem import Problem
from quayline.planning.service_windows import WEEK, ServiceWindow
from quayline.planning.window_matching import Arrival, Match, match_windows
from quayline.store.record import calls_put_away
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.windows import windows_of


class Supply(NamedTuple):
    """A call's window, and the values that it gives to the problem."""

    match: Match
    values: dict[str, Any]


def window_supplies(db: Session, schedule: ScheduleRow, problem: Problem) -> dict[str, Supply]:
    """By call. `problem` has the calls as they are stored."""
    windows = windows_of(db, schedule.terminal_id)
    if not windows:
        return {}
    matches = window_matches(db, schedule, windows, schedule.calls[0].eta)
    wants = {
        row.call_id: Wants(matches[row.call_id], _guessed(row), _edited(row))
        for row in schedule.calls
        if row.call_id in matches
    }
    given = supplies(problem, wants, schedule.terminal.window_priority)
    return {name: Supply(matches[name], values) for name, values in given.items()}


def window_matches(
    db: Session, schedule: ScheduleRow, windows: Sequence[ServiceWindow], since: datetime
) -> dict[str, Match]:
    """Of the current calls, and of the past ones from a little before `since`."""
    # A ship that has sailed has still had its turn.
    away = calls_put_away(db, schedule, since - 2 * WEEK)
    rows: Iterable[CallRow] = (*schedule.calls, *(row for row in away if row.standing == "past"))
    arrivals = {
        row.call_id: Arrival(row.document.get("service"), row.eta, row.first_eta) for row in rows
    }
    return match_windows(arrivals, windows, schedule.terminal.terminal)


def _guessed(row: CallRow) -> set[str]:
    return {name for name, how in row.filled.items() if how in GUESSES} - {*(row.declined or ())}


def _edited(row: CallRow) -> set[str]:
    """So that a value which the planner took out of the file's call stays out."""
    filed = (row.uploaded or {}).items()
    return {*(row.declined or ()), *(name for name, at in filed if row.document.get(name) != at)}
