"""The home page: the terminals, or on a first visit the offer of a sample."""

from datetime import datetime
from typing import NamedTuple

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from quayline.access.context import Config, Db
from quayline.access.rules import Admin, SignedIn
from quayline.sample import sample_problem
from quayline.sample.terminal import TERMINAL
from quayline.services.audit import audit
from quayline.store.problems import build_problem, import_problem
from quayline.store.run_rows import RunRow
from quayline.store.runs import RunOptions, list_runs, submit_run
from quayline.store.schedule_rows import ScheduleRow
from quayline.store.schedules import list_schedules
from quayline.store.terminals import TerminalRow, list_terminals
from quayline.store.versions import VersionRow, list_versions
from quayline.web.rendering import redirect, render
from quayline.web.trade_offs import trade_offs_for

router = APIRouter()

_RECENT_RUNS = 3


class _Card(NamedTuple):
    row: TerminalRow
    schedules: list[ScheduleRow]
    versions: list[VersionRow]
    runs: list[RunRow]


def _card(db: Session, row: TerminalRow) -> _Card:
    return _Card(
        row,
        list_schedules(db, row.id)[:1],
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
