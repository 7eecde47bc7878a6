"""A schedule's vessel calls."""

from fastapi import APIRouter
from pydantic import BaseModel

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.api.etags import Match, Tags
from quayline.planning.call import Call
from quayline.planning.problem import Problem
from quayline.services.audit import audit
from quayline.store import calls as store
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.schedules import get_schedule, lock_schedule

router = APIRouter(prefix="/schedules/{schedule_id}/calls", tags=["calls"])


class StoredCall(BaseModel):
    """`filled` names the fields that the file lacked, each with how it was filled in."""

    row: int
    call: Call
    filled: dict[str, str]


def _shown(row: CallRow) -> StoredCall:
    return StoredCall(row=row.id, call=row.call, filled=row.filled)


def _listed(schedule: ScheduleRow) -> list[StoredCall]:
    return [_shown(row) for row in schedule.calls]


def _require_fit(schedule: ScheduleRow, call: Call) -> None:
    """A call that names a quay or berth that the terminal lacks would stop every run."""
    Problem(start=call.eta, terminal=schedule.terminal.terminal, calls=(call,))


@router.get("", response_model_exclude_none=True)
def list_calls(schedule_id: int, actor: Viewer, db: Db, tags: Tags) -> list[StoredCall]:
    """In order of ETA."""
    return tags.give(_listed(get_schedule(db, schedule_id)))


@router.post("", status_code=201, response_model_exclude_none=True)
def add_call(schedule_id: int, call: Call, actor: Planner, db: Db, tags: Match) -> StoredCall:
    schedule = lock_schedule(db, schedule_id)
    tags.require(lambda: _listed(schedule))
    _require_fit(schedule, call)
    audit(db, actor, "added", f"call {call.label} to {schedule.name}", schedule.terminal_id)
    return tags.give(_shown(store.add_call(db, schedule, call)))


@router.get("/{row}", response_model_exclude_none=True)
def get_call(schedule_id: int, row: int, actor: Viewer, db: Db, tags: Tags) -> StoredCall:
    return tags.give(_shown(store.get_call(db, get_schedule(db, schedule_id), row)))


@router.put("/{row}", response_model_exclude_none=True)
def change_call(
    schedule_id: int, row: int, call: Call, actor: Planner, db: Db, tags: Match
) -> StoredCall:
    schedule = lock_schedule(db, schedule_id)
    stored = store.get_call(db, schedule, row)
    tags.require(lambda: _shown(stored))
    _require_fit(schedule, call)
    if store.change_call(db, schedule, stored, call):
        audit(db, actor, "edited", f"call {call.label} in {schedule.name}", schedule.terminal_id)
    return tags.give(_shown(stored))


@router.delete("/{row}", status_code=204)
def delete_call(schedule_id: int, row: int, actor: Planner, db: Db, tags: Match) -> None:
    schedule = lock_schedule(db, schedule_id)
    stored = store.get_call(db, schedule, row)
    tags.require(lambda: _shown(stored))
    subject = f"call {stored.call.label} from {schedule.name}"
    audit(db, actor, "removed", subject, schedule.terminal_id)
    store.remove_call(db, schedule, stored)
