"""A schedule's vessel calls."""

from fastapi import APIRouter
from pydantic import BaseModel

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.planning.call import Call
from quayline.planning.problem import Problem
from quayline.services.audit import audit
from quayline.store import calls as store
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.schedules import get_schedule

router = APIRouter(prefix="/schedules/{schedule_id}/calls", tags=["calls"])


class StoredCall(BaseModel):
    """`filled` names the fields that the file lacked, each with how it was filled in."""

    row: int
    call: Call
    filled: dict[str, str]


def _shown(row: CallRow) -> StoredCall:
    return StoredCall(row=row.id, call=row.call, filled=row.filled)


def _require_fit(schedule: ScheduleRow, call: Call) -> None:
    """A call that names a quay or berth that the terminal lacks would stop every run."""
    Problem(start=call.eta, terminal=schedule.terminal.terminal, calls=(call,))


@router.get("", response_model_exclude_none=True)
def list_calls(schedule_id: int, actor: Viewer, db: Db) -> list[StoredCall]:
    """In order of ETA."""
    return [_shown(row) for row in get_schedule(db, schedule_id).calls]


@router.post("", status_code=201, response_model_exclude_none=True)
def add_call(schedule_id: int, call: Call, actor: Planner, db: Db) -> StoredCall:
    schedule = get_schedule(db, schedule_id)
    _require_fit(schedule, call)
    audit(db, actor, "added", f"call {call.label} to {schedule.name}", schedule.terminal_id)
    return _shown(store.add_call(db, schedule, call))


@router.get("/{row}", response_model_exclude_none=True)
def get_call(schedule_id: int, row: int, actor: Viewer, db: Db) -> StoredCall:
    return _shown(store.get_call(db, get_schedule(db, schedule_id), row))


@router.put("/{row}", response_model_exclude_none=True)
def change_call(schedule_id: int, row: int, call: Call, actor: Planner, db: Db) -> StoredCall:
    schedule = get_schedule(db, schedule_id)
    stored = store.get_call(db, schedule, row)
    _require_fit(schedule, call)
    store.change_call(db, schedule, stored, call)
    audit(db, actor, "edited", f"call {call.label} in {schedule.name}", schedule.terminal_id)
    return _shown(stored)


@router.delete("/{row}", status_code=204)
def delete_call(schedule_id: int, row: int, actor: Planner, db: Db) -> None:
    schedule = get_schedule(db, schedule_id)
    stored = store.get_call(db, schedule, row)
    subject = f"call {stored.call.label} from {schedule.name}"
    audit(db, actor, "removed", subject, schedule.terminal_id)
    store.remove_call(db, schedule, stored)
