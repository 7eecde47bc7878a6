"""A terminal's page: its quays, schedules, tide tables, runs and published plans."""

from fastapi import APIRouter, Request, Response

from quayline.access.context import Db
from quayline.access.rules import Admin, Planner, Viewer
from quayline.services.audit import audit
from quayline.store.record import schedules_in_force
from quayline.store.runs import list_runs
from quayline.store.schedules import call_spans, list_schedules
from quayline.store.terminals import get_terminal, lock_terminal
from quayline.store.tides import list_tides, lock_tide
from quayline.store.versions import list_versions
from quayline.web.forms.terminal_fields import SECTIONS
from quayline.web.forms.terminal_form import TerminalForm
from quayline.web.rendering import redirect, render

router = APIRouter()

_RECENT_VERSIONS = 3


@router.get("/terminals/{terminal_id:int}")
def show_terminal(request: Request, terminal_id: int, actor: Viewer, db: Db) -> Response:
    row = get_terminal(db, terminal_id)
    terminal = row.terminal
    return render(
        request,
        "terminals/terminal.html",
        row=row,
        terminal=terminal,
        zone=terminal.zone,
        shown=TerminalForm.showing(terminal),
        sections=SECTIONS,
        schedules=list_schedules(db, terminal_id),
        in_force=schedules_in_force(db, terminal_id),
        spans=call_spans(db, terminal_id),
        tides=list_tides(db, terminal_id),
        runs=list_runs(db, terminal_id=terminal_id),
        versions=list_versions(db, terminal_id=terminal_id, limit=_RECENT_VERSIONS),
    )


@router.post("/terminals/{terminal_id}/delete")
def delete_terminal(terminal_id: int, actor: Admin, db: Db) -> Response:
    row = lock_terminal(db, terminal_id)
    audit(db, actor, "deleted", f"terminal {row.name}", None)
    db.delete(row)
    return redirect("/")


@router.post("/tides/{tide_id}/delete")
def delete_tide(tide_id: int, actor: Planner, db: Db) -> Response:
    tide = lock_tide(db, tide_id)
    audit(db, actor, "deleted", f"tide table {tide.name}", tide.terminal_id)
    db.delete(tide)
    return redirect(f"/terminals/{tide.terminal_id}")
