"""Schedules."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from quayline.planning.call import Call
from quayline.planning.errors import InputError
from quayline.store.base import fetch, insert_row
from quayline.store.calls import add_calls
from quayline.store.schedule_rows import CallRow, ScheduleRow, save_schedule
from quayline.store.terminals import TerminalRow, lock_terminal
from quayline.store.tides import list_tides


class CallSpan(NamedTuple):
    calls: int
    first_eta: datetime
    last_eta: datetime


def add_schedule(
    db: Session,
    terminal: TerminalRow,
    name: str,
    calls: Iterable[Call] = (),
    notes: Iterable[str] = (),
) -> ScheduleRow:
    schedule = insert_row(db, ScheduleRow(terminal=terminal, name=name, notes=list(notes)))
    add_calls(db, schedule, calls)
    return schedule


def get_schedule(db: Session, schedule_id: int) -> ScheduleRow:
    return fetch(db, ScheduleRow, schedule_id)


def lock_schedule(db: Session, schedule_id: int) -> ScheduleRow:
    """The schedule, for a change to it or to its rows: see `lock_terminal`."""
    lock_terminal(db, get_schedule(db, schedule_id).terminal_id)
    return get_schedule(db, schedule_id)


def list_schedules(db: Session, terminal_id: int) -> list[ScheduleRow]:
    """Newest first."""
    query = select(ScheduleRow).where(ScheduleRow.terminal_id == terminal_id)
    return list(db.scalars(query.order_by(ScheduleRow.id.desc())))


def call_spans(db: Session, terminal_id: int) -> dict[int, CallSpan]:
    """By schedule, without loading the calls. A schedule with none is left out."""
    query = (
        select(CallRow.schedule_id, func.count(), func.min(CallRow.eta), func.max(CallRow.eta))
        .join(ScheduleRow)
        .where(ScheduleRow.terminal_id == terminal_id)
        .group_by(CallRow.schedule_id)
    )
    return {row[0]: CallSpan._make(row[1:]) for row in db.execute(query)}


def change_schedule(
    db: Session, schedule: ScheduleRow, *, name: str, start: datetime | None, tide_id: int | None
) -> bool:
    """Whether that changed anything."""
    if tide_id not in (None, *(tide.id for tide in list_tides(db, schedule.terminal_id))):
        raise InputError(f"{schedule.terminal.name} has no tide table {tide_id}")
    if (name, start, tide_id) == (schedule.name, schedule.start, schedule.tide_id):
        return False
    schedule.name, schedule.start, schedule.tide_id = name, start, tide_id
    save_schedule(db, schedule)
    return True
