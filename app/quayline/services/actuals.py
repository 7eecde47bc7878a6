"""Entering what has happened to a call, from a page, the API or an event."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy.orm import Session

from quayline.desk.actuals import NO_NEWS, Actual, amended, impossible
from quayline.planning.errors import InputError
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.store.record import set_actual, version_in_force
from quayline.store.schedule_rows import CallRow, ScheduleRow, save_schedule

# A mistyped year would otherwise become the schedule's "now".
_FURTHEST_FROM_ETA = timedelta(days=180)


def report(
    db: Session, actor: Actor, schedule: ScheduleRow, row: CallRow, changes: Mapping[str, Any]
) -> None:
    """`changes` are fields of `Facts`. None takes one back, and no fields at all take back all.

    Lock the schedule first.
    """
    call, before = row.call, row.actual
    if (changes.get("moves_done") is None) != (changes.get("as_of") is None):
        raise InputError(f"Give moves_done of {call.label} with as_of, the time of the count.")
    for name, time in changes.items():
        if isinstance(time, datetime) and abs(time - call.eta) > _FURTHEST_FROM_ETA:
            raise InputError(
                f"{name} of {call.label} is {time:%Y-%m-%d}, over {_FURTHEST_FROM_ETA.days} days "
                f"from its ETA of {call.eta:%Y-%m-%d}. Check the date, or correct the ETA first."
            )
    actual = amended(before, changes) if changes else NO_NEWS
    if reason := impossible(call, actual, schedule.terminal.terminal):
        raise InputError(reason)
    # A number of moves that was only estimated may well be exceeded.
    if "moves" not in row.filled and (changes.get("moves_done") or 0) > (call.moves or 0):
        raise InputError(
            f"{call.label} has {call.moves:,} moves, so moves_done cannot be "
            f"{actual.moves_done:,}. If it has more, correct its moves first."
        )
    record_actual(db, actor, schedule, row, actual)


def record_actual(
    db: Session, actor: Actor, schedule: ScheduleRow, row: CallRow, actual: Actual
) -> None:
    """Put actuals that have been checked in place of the call's."""
    before = row.actual
    if actual == before:
        return
    set_actual(row, actual, is_live=version_in_force(db, schedule.id) is not None)
    save_schedule(db, schedule)
    subject = f"{row.call.label} in {schedule.name}: {_difference(before, actual)}"
    audit(db, actor, "reported", subject, schedule.terminal_id)


def _difference(before: Actual, after: Actual) -> str:
    old, new = (actual.reported.to_document() for actual in (before, after))
    parts = [f"{name} {value}" for name, value in new.items() if value != old.get(name)]
    taken_back = (name for name in before.values if name not in after.values)
    return ", ".join([*parts, *(f"{name} taken back" for name in taken_back)])
