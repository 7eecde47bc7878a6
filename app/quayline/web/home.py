"""The home page: the terminals, or on a first visit the offer of a sample."""

from datetime import datetime
from typing import NamedTuple

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from quayline.access.context import Config, Db
from quayline.access.rules import Admin, Planner, SignedIn
from quayline.files.exports import csv_bytes
from quayline.sample import sample_problem
from quayline.sample.morning import next_morning
from quayline.sample.terminal import TERMINAL
from quayline.services.audit import audit
from quayline.services.plan_in_force import require_in_force
from quayline.store.errors import ConflictError
from quayline.store.problems import build_problem, import_problem
from quayline.store.record import schedules_in_force
from quayline.store.run_rows import RunRow
from quayline.store.runs import RunOptions, list_runs, submit_run
from quayline.store.schedule_rows import ScheduleRow
from quayline.store.schedules import get_schedule, list_schedules
from quayline.store.terminals import TerminalRow, list_terminals
from quayline.store.uploads import UploadRow, add_upload
from quayline.store.versions import VersionRow, list_versions, load_version
from quayline.web.rendering import redirect, render
from quayline.web.trade_offs import trade_offs_for

router = APIRouter()

_RECENT_RUNS = 3


class _Card(NamedTuple):
    row: TerminalRow
    schedules: list[ScheduleRow]
    in_force: list[ScheduleRow]
    versions: list[VersionRow]
    runs: list[RunRow]


def _card(db: Session, row: TerminalRow) -> _Card:
    return _Card(
        row,
        list_schedules(db, row.id)[:1],
        schedules_in_force(db, row.id)[:1],
        list_versions(db, terminal_id=row.id, limit=1),
        list_runs(db, terminal_id=row.id, limit=_RECENT_RUNS),
    )


@router.get("/")
def show_home(request: Request, actor: SignedIn, db: Db) -> Response:
    terminals = list_terminals(db, actor.terminal_ids)
    loose_runs = list_runs(db, terminal_ids=(), user_id=actor.user_id, limit=_RECENT_RUNS)
    if actor.is_admin and not terminals and not loose_runs:
        return render(request, "terminals/welcome.html", sample=TERMINAL)
    return render(
        request,
        "terminals/home.html",
        cards=[_card(db, row) for row in terminals],
        loose_runs=loose_runs,
        has_sample=any(row.name == TERMINAL.name for row in terminals),
    )


@router.post("/sample")
def plan_sample(actor: Admin, db: Db, settings: Config) -> Response:
    today = datetime.now(TERMINAL.zone).date()
    schedule = import_problem(db, sample_problem(today), f"Week from {today.day} {today:%B %Y}")
    run = submit_run(
        db,
        settings,
        build_problem(db, schedule),
        RunOptions(objectives=trade_offs_for(TERMINAL)[0].objectives),
        user_id=actor.user_id,
        author=actor.name,
        terminal_id=schedule.terminal_id,
        schedule_id=schedule.id,
    )
    audit(db, actor, "created", f"sample terminal {TERMINAL.name}", schedule.terminal_id)
    audit(db, actor, "started", f"run {run.id}", schedule.terminal_id)
    return redirect(f"/runs/{run.id}")


@router.post("/schedules/{schedule_id}/next-morning")
def try_next_morning(schedule_id: int, actor: Planner, db: Db) -> Response:
    """An invented list for the sample terminal, opened in the preview like any other."""
    schedule = get_schedule(db, schedule_id)
    if schedule.terminal.name != TERMINAL.name:
        raise ConflictError("Only the sample terminal has a next morning to try.")
    problem, plan = load_version(require_in_force(db, schedule))
    rows = next_morning((row.call for row in schedule.calls), problem, plan)
    upload = UploadRow(
        terminal_id=schedule.terminal_id,
        schedule_id=schedule.id,
        kind="schedule",
        name="The next morning",
        data=csv_bytes(rows),
    )
    return redirect(f"/uploads/{add_upload(db, upload).id}/schedule")
