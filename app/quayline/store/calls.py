"""A schedule's vessel calls, edited row by row."""

from collections.abc import Iterable, Sequence

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from quayline.planning.call import Call
from quayline.planning.errors import InputError
from quayline.planning.problem import MAX_CALLS
from quayline.store.base import fetch
from quayline.store.errors import NotFoundError
from quayline.store.schedule_rows import CallRow, ScheduleRow, save_schedule


def add_call(db: Session, schedule: ScheduleRow, call: Call) -> CallRow:
    row = CallRow(call=call, filled={})
    append_rows(db, schedule, [row])
    return row


def add_calls(db: Session, schedule: ScheduleRow, calls: Iterable[Call]) -> None:
    """Add calls as if a file had given them."""
    rows = [CallRow(call=call, filled={}, uploaded=call.to_document()) for call in calls]
    append_rows(db, schedule, rows)


def get_call(
    db: Session, schedule: ScheduleRow, row_id: int, *, even_dropped: bool = False
) -> CallRow:
    row = fetch(db, CallRow, row_id)
    if row.schedule_id != schedule.id or (row.standing == "dropped" and not even_dropped):
        raise NotFoundError(f"there is no {row.noun} {row_id}")
    return row


def change_call(db: Session, schedule: ScheduleRow, row: CallRow, call: Call) -> bool:
    """Whether that changed anything. A changed value is no longer marked as filled in."""
    if call.id != row.call_id:
        _require_free(db, schedule, [call.id])
    before, after = row.call.model_dump(), call.model_dump()
    if before == after:
        return False
    row.filled = {
        name: how for name, how in row.filled.items() if before.get(name) == after.get(name)
    }
    put_call(row, call)
    save_schedule(db, schedule)
    return True


def put_call(row: CallRow, call: Call) -> None:
    """An ETA after the berthing that was only assumed shows that it did not happen."""
    actual = row.actual
    is_late = actual.berthed_at and row.eta < call.eta > actual.berthed_at
    if is_late and actual.reported.phase is None:
        row.actual, row.standing = actual.reported, "current"
    row.call = call


def remove_call(db: Session, schedule: ScheduleRow, row: CallRow) -> None:
    db.delete(row)
    save_schedule(db, schedule)


def call_ids(db: Session, schedule: ScheduleRow) -> set[str]:
    """Of the whole record."""
    return set(db.scalars(select(CallRow.call_id).filter_by(schedule_id=schedule.id)))


def append_rows(db: Session, schedule: ScheduleRow, rows: Sequence[CallRow]) -> None:
    if sum(row.actual.phase != "sailed" for row in (*schedule.calls, *rows)) > MAX_CALLS:
        raise InputError(f"a schedule holds at most {MAX_CALLS:,} calls that have not sailed")
    _require_free(db, schedule, [row.call_id for row in rows])
    schedule.calls.extend(rows)
    save_schedule(db, schedule)


def _require_free(db: Session, schedule: ScheduleRow, wanted: Sequence[str]) -> None:
    """A call that was dropped gives up its id."""
    if len(wanted) == 1:
        holder = {"schedule_id": schedule.id, "call_id": wanted[0], "standing": "dropped"}
        db.execute(delete(CallRow).filter_by(**holder))
    taken = call_ids(db, schedule)
    for call_id in wanted:
        if call_id in taken:
            raise InputError(f"the schedule already has a call with the id {call_id!r}")
        taken.add(call_id)
