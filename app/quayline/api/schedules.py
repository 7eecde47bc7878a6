"""Schedules, once uploaded."""

from datetime import datetime
from typing import Self

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.api.etags import Match, Tags
from quayline.planning.problem import Problem
from quayline.planning.record import Name, Time
from quayline.services.audit import audit
from quayline.store import schedules as store
from quayline.store.problems import build_problem
from quayline.store.schedule_rows import ScheduleRow
from quayline.store.terminals import get_terminal

router = APIRouter(tags=["schedules"])


class StoredSchedule(BaseModel):
    id: int
    terminal_id: int
    name: str
    start: datetime | None
    tide_id: int | None
    notes: list[str]
    created_at: datetime
    updated_at: datetime

    @classmethod
    def of(cls, row: ScheduleRow) -> Self:
        return cls.model_validate(row, from_attributes=True)


class ScheduleChanges(BaseModel):
    """A field left out stays. A null `start` or `tide_id` goes back to being chosen for you."""

    model_config = ConfigDict(extra="forbid")

    name: Name | None = None
    start: Time | None = None
    tide_id: int | None = None


@router.get("/terminals/{terminal_id}/schedules")
def list_schedules(terminal_id: int, actor: Viewer, db: Db) -> list[StoredSchedule]:
    rows = store.list_schedules(db, get_terminal(db, terminal_id).id)
    return [StoredSchedule.of(row) for row in rows]


@router.get("/schedules/{schedule_id}")
def get_schedule(schedule_id: int, actor: Viewer, db: Db, tags: Tags) -> StoredSchedule:
    """Its `ETag` changes with any of its calls, closures and outages too."""
    return tags.give(StoredSchedule.of(store.get_schedule(db, schedule_id)))


@router.patch("/schedules/{schedule_id}")
def change_schedule(
    schedule_id: int, changes: ScheduleChanges, actor: Planner, db: Db, tags: Match
) -> StoredSchedule:
    row = store.lock_schedule(db, schedule_id)
    tags.require(lambda: StoredSchedule.of(row))
    given = changes.model_fields_set
    is_changed = store.change_schedule(
        db,
        row,
        name=changes.name or row.name,
        start=changes.start if "start" in given else row.start,
        tide_id=changes.tide_id if "tide_id" in given else row.tide_id,
    )
    if is_changed:
        audit(db, actor, "edited", f"schedule {row.name}", row.terminal_id)
    # A time is stored in UTC, and the tag must be the one that a GET gives.
    db.refresh(row)
    return tags.give(StoredSchedule.of(row))


@router.delete("/schedules/{schedule_id}", status_code=204)
def delete_schedule(schedule_id: int, actor: Planner, db: Db, tags: Match) -> None:
    """Its runs stay with the terminal."""
    row = store.lock_schedule(db, schedule_id)
    tags.require(lambda: StoredSchedule.of(row))
    audit(db, actor, "deleted", f"schedule {row.name}", row.terminal_id)
    db.delete(row)


@router.get("/schedules/{schedule_id}/problem", response_model_exclude_none=True)
def get_schedule_problem(schedule_id: int, actor: Viewer, db: Db) -> Problem:
    """The problem that a run would take now."""
    return build_problem(db, store.get_schedule(db, schedule_id))
