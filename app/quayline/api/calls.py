"""A schedule's vessel calls."""

from typing import Any

from fastapi import APIRouter
from pydantic import BaseModel, model_validator
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.api.etags import Match, Tags
from quayline.desk.actuals import Actual, Facts
from quayline.planning.call import Call
from quayline.planning.problem import Problem
from quayline.services.actuals import report
from quayline.services.audit import audit
from quayline.store import calls as store
from quayline.store.record import recorded_calls
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.schedules import get_schedule, lock_schedule

router = APIRouter(prefix="/schedules/{schedule_id}/calls", tags=["calls"])


class StoredCall(BaseModel):
    """`filled` names the fields that the file lacked, each with how it was filled in.

    `actual` is what has happened to the call, if anything is known.
    """

    row: int
    call: Call
    filled: dict[str, str]
    actual: Actual | None = None


class Reported(Facts):
    """What is left out stays as it is. A null takes that value back, and `{}` takes back all."""

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, data: Any) -> Any:
        return data


def _shown(row: CallRow) -> StoredCall:
    actual = row.actual if row.actual_document else None
    return StoredCall(row=row.id, call=row.call, filled=row.filled, actual=actual)


def _listed(db: Session, schedule: ScheduleRow) -> list[StoredCall]:
    return [_shown(row) for row in recorded_calls(db, schedule)]


def _require_fit(schedule: ScheduleRow, call: Call) -> None:
    """A call that names a quay or berth that the terminal lacks would stop every run."""
    Problem(start=call.eta, terminal=schedule.terminal.terminal, calls=(call,))


@router.get("", response_model_exclude_none=True)
def list_calls(schedule_id: int, actor: Viewer, db: Db, tags: Tags) -> list[StoredCall]:
    """In order of ETA, with those that have sailed."""
    return tags.give(_listed(db, get_schedule(db, schedule_id)))


@router.post("", status_code=201, response_model_exclude_none=True)
def add_call(schedule_id: int, call: Call, actor: Planner, db: Db, tags: Match) -> StoredCall:
    schedule = lock_schedule(db, schedule_id)
    tags.require(lambda: _listed(db, schedule))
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


@router.put("/{row}/actual", response_model_exclude_none=True)
def report_actual(
    schedule_id: int, row: int, reported: Reported, actor: Planner, db: Db, tags: Match
) -> StoredCall:
    """Say that the call has arrived, berthed, been worked or sailed. 422 if that is impossible."""
    schedule = lock_schedule(db, schedule_id)
    # A ship may come and go between two lists, and so seem to have been dropped.
    stored = store.get_call(db, schedule, row, even_dropped=True)
    tags.require(lambda: _shown(stored))
    report(db, actor, schedule, stored, reported.model_dump(exclude_unset=True))
    return tags.give(_shown(stored))


@router.delete("/{row}/actual", status_code=204)
def take_back_actuals(schedule_id: int, row: int, actor: Planner, db: Db, tags: Match) -> None:
    report_actual(schedule_id, row, Reported(), actor, db, tags)
