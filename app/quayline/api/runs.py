"""Runs: starting, watching and stopping them, and their results."""

from datetime import datetime
from typing import Annotated, Self

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field, model_validator
from sqlalchemy.orm import Session

from quayline.access.context import Config, Db
from quayline.access.rules import Planner, SignedIn, Viewer
from quayline.analysis.run_notes import run_notes
from quayline.api.sources import run_plan
from quayline.planning.plan import Front, Plan
from quayline.planning.problem import Problem
from quayline.services.audit import audit
from quayline.services.plan_in_force import snapshot_basis, snapshot_notes
from quayline.services.recommending import recommended_plan
from quayline.settings import Settings
from quayline.store import runs as store
from quayline.store.base import MAX_ID
from quayline.store.errors import NotFoundError
from quayline.store.problems import build_problem
from quayline.store.queue import queue_position
from quayline.store.run_rows import RunRow, RunState
from quayline.store.schedules import get_schedule
from quayline.store.workers import WorkerStatus, worker_status

router = APIRouter(prefix="/runs", tags=["runs"])

IdFilter = Annotated[int | None, Query(ge=1, le=MAX_ID)]


class RunRequest(store.RunOptions):
    """Give either `schedule_id` or a whole `problem`. The limit is 10 seconds unless given."""

    schedule_id: int | None = None
    problem: Problem | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.schedule_id is None) == (self.problem is None):
            raise ValueError("give either schedule_id or problem")
        return self


class RunSummary(BaseModel):
    id: int
    state: RunState
    progress: float
    error: str | None
    label: str
    what_if: str | None
    author: str
    terminal_id: int | None
    schedule_id: int | None
    parent_id: int | None
    terminal_name: str
    call_count: int
    objectives: list[str]
    method: str
    seed: int
    seconds: float | None
    iterations: int | None
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


class RunStatus(RunSummary):
    """`points` are the unchecked figures of the front so far, while the run is running.

    Once it is done, `recommended` is the number of the plan to look at first; 0 is the baseline.
    """

    stage: str | None
    points: list[dict[str, float]]
    stop_requested: bool
    attempts: int
    queue_position: int | None
    workers: WorkerStatus
    recommended: int | None


class StartedRun(RunStatus):
    """`notes` say what looks wrong, although it does not stop the run."""

    notes: list[str]


class RunFront(Front):
    what_if: str | None = Field(default=None, exclude_if=lambda given: given is None)


def _status(db: Session, settings: Settings, run: RunRow) -> RunStatus:
    live = {
        "queue_position": queue_position(db, run),
        "workers": worker_status(db, settings),
        "recommended": recommended_plan(db, run) if run.state == "done" else None,
    }
    stored = {name: getattr(run, name) for name in RunStatus.model_fields if name not in live}
    return RunStatus.model_validate(stored | live)


@router.post("", status_code=202)
def start_run(request: RunRequest, actor: Planner, db: Db, settings: Config) -> StartedRun:
    problem, terminal_id, basis, notes = request.problem, None, None, []
    if problem is None:
        schedule = get_schedule(db, request.schedule_id or 0)
        problem, terminal_id = build_problem(db, schedule), schedule.terminal_id
        basis, notes = snapshot_basis(schedule, problem), snapshot_notes(db, schedule)
    run = store.submit_run(
        db,
        settings,
        problem,
        request,
        user_id=actor.user_id,
        author=actor.name,
        terminal_id=terminal_id,
        schedule_id=request.schedule_id,
        basis=basis,
    )
    audit(db, actor, "started", f"run {run.id}", terminal_id)
    notes += run_notes(run.method, problem, run.objectives)
    return StartedRun(**dict(_status(db, settings, run)), notes=notes)


@router.get("")
def list_runs(
    actor: SignedIn,
    db: Db,
    terminal_id: IdFilter = None,
    schedule_id: IdFilter = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 50,
    offset: Annotated[int, Query(ge=0, le=MAX_ID)] = 0,
) -> list[RunSummary]:
    """Newest first."""
    rows = store.list_runs(
        db,
        terminal_id=terminal_id,
        schedule_id=schedule_id,
        terminal_ids=actor.terminal_ids,
        user_id=actor.user_id,
        limit=limit,
        offset=offset,
    )
    return [RunSummary.model_validate(row, from_attributes=True) for row in rows]


@router.get("/{run_id}")
def get_run(run_id: int, actor: Viewer, db: Db, settings: Config) -> RunStatus:
    return _status(db, settings, store.get_run(db, run_id))


@router.post("/{run_id}/stop")
def stop_run(run_id: int, actor: Planner, db: Db, settings: Config) -> RunStatus:
    """End the search early: the run is `done` with its best plans, or `cancelled` if queued."""
    run = store.get_run(db, run_id)
    if not run.is_finished:
        store.stop_run(db, run)
        audit(db, actor, "stopped", f"run {run.id}", run.terminal_id)
    return _status(db, settings, run)


@router.post("/{run_id}/cancel")
def cancel_run(run_id: int, actor: Planner, db: Db, settings: Config) -> RunStatus:
    """End the run at once, with no plans. A run that has ended already is left as it is."""
    run = store.get_run(db, run_id)
    if not run.is_finished:
        store.cancel_run(db, run)
        audit(db, actor, "cancelled", f"run {run.id}", run.terminal_id)
    return _status(db, settings, run)


@router.delete("/{run_id}", status_code=204)
def delete_run(run_id: int, actor: Planner, db: Db) -> None:
    run = store.get_run(db, run_id)
    audit(db, actor, "deleted", f"run {run.id}", run.terminal_id)
    db.delete(run)


@router.get("/{run_id}/problem", response_model=Problem)
def get_problem(run_id: int, actor: Viewer, db: Db) -> Response:
    """The problem file, as it was when the run was started."""
    return Response(store.get_run(db, run_id).given.problem, media_type="application/json")


@router.get("/{run_id}/front")
def get_front(run_id: int, actor: Viewer, db: Db) -> RunFront:
    """The front file. 409 unless the run is `done`."""
    run = store.get_run(db, run_id)
    return RunFront(**dict(store.load_front(db, run)), what_if=run.what_if)


@router.get("/{run_id}/plans/{number:int}")
def get_plan(run_id: int, number: int, actor: Viewer, db: Db) -> Plan:
    """One plan of the front, numbered from 1. A recommended baseline is plan 0."""
    run = store.get_run(db, run_id)
    if number == 0 and run.state == "done" and recommended_plan(db, run) != 0:
        raise NotFoundError(f"run {run_id} has no plan 0")
    return run_plan(db, run_id, number).plan
