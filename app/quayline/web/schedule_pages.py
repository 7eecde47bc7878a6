"""A schedule's page: its tables, what stands in the way of a plan, and its runs."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.datastructures import URL
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.analysis.diagnosis import why_unplannable
from quayline.analysis.tide_dates import tide_notes
from quayline.planning.errors import InputError
from quayline.planning.record import Time
from quayline.planning.zones import offsets
from quayline.services.audit import audit
from quayline.services.plan_in_force import has_ships_in_port, today_of
from quayline.store.errors import ConflictError
from quayline.store.problems import build_problem, tide_for
from quayline.store.record import version_in_force
from quayline.store.runs import list_runs
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.schedules import add_schedule, get_schedule, lock_schedule
from quayline.store.terminals import get_terminal
from quayline.web.forms.entry import Typed
from quayline.web.forms.schedule_fields import CALL_VIEWS
from quayline.web.forms.schedule_form import ScheduleForm
from quayline.web.rendering import redirect, render
from quayline.web.today import render_today

router = APIRouter()

CALLS_A_PAGE = 100
# Beyond this, looking for obstacles would slow the page; a run still reports them.
_MOST_CALLS_DIAGNOSED = 300


class _Search(NamedTuple):
    find: str
    page: int


class _Found(NamedTuple):
    rows: list[CallRow]
    find: str
    page: int
    pages: int


async def _search(find: str = "", page: int = 1) -> _Search:
    return _Search(find.strip(), page)


Search = Annotated[_Search, Depends(_search)]


@router.post("/terminals/{terminal_id}/schedules/empty")
def start_empty_schedule(terminal_id: int, actor: Planner, db: Db) -> Response:
    schedule = add_schedule(db, get_terminal(db, terminal_id), "New schedule")
    audit(db, actor, "created", f"schedule {schedule.name}", terminal_id)
    return redirect(f"/schedules/{schedule.id}")


@router.get("/schedules/{schedule_id}")
def show_schedule(
    request: Request,
    schedule_id: int,
    actor: Viewer,
    search: Search,
    db: Db,
    now: Annotated[Time | None, Query()] = None,
) -> Response:
    """It opens on its plan in force, if it has one, and else on its tables."""
    schedule = get_schedule(db, schedule_id)
    version = version_in_force(db, schedule_id)
    if version and request.query_params.keys().isdisjoint(("tables", "find", "page")):
        return render_today(request, db, schedule, version, now)
    found = _find_calls(schedule, search)
    return _page(request, db, schedule, found, ScheduleForm(db, schedule, found.rows, {}))


@router.post("/schedules/{schedule_id}")
def save_schedule_tables(
    request: Request, schedule_id: int, actor: Planner, search: Search, typed: Typed, db: Db
) -> Response:
    schedule = lock_schedule(db, schedule_id)
    found = _find_calls(schedule, search)
    form = ScheduleForm(db, schedule, found.rows, typed)
    done = form.save(db)
    if form.mistakes():
        db.rollback()
        return _page(request, db, schedule, found, form)
    for action, subject in done:
        audit(db, actor, action, f"{subject} in schedule {schedule.name}", schedule.terminal_id)
    return redirect(str(URL(path=request.url.path, query=request.url.query, fragment="saved")))


@router.post("/schedules/{schedule_id}/delete")
def delete_schedule(schedule_id: int, actor: Planner, typed: Typed, db: Db) -> Response:
    schedule = lock_schedule(db, schedule_id)
    if typed.get("revision", schedule.revision) != schedule.revision:
        raise ConflictError(
            f"Someone changed {schedule.name} after you opened it, so it was not deleted. "
            "Go back and reload it to see how it is now."
        )
    audit(db, actor, "deleted", f"schedule {schedule.name}", schedule.terminal_id)
    db.delete(schedule)
    return redirect(f"/terminals/{schedule.terminal_id}")


def _find_calls(schedule: ScheduleRow, search: _Search) -> _Found:
    def matches(document: Mapping[str, object]) -> bool:
        names = (document.get(name, "") for name in ("id", "vessel", "line", "service", "voyage"))
        return any(search.find.casefold() in str(name).casefold() for name in names)

    rows = [row for row in schedule.calls if matches(row.document)]
    pages = max(1, math.ceil(len(rows) / CALLS_A_PAGE))
    page = min(max(1, search.page), pages)
    return _Found(rows[(page - 1) * CALLS_A_PAGE : page * CALLS_A_PAGE], search.find, page, pages)


def _diagnosis(db: Session, schedule: ScheduleRow) -> tuple[list[str], list[str]]:
    """What stops a run, and what a run would get wrong for want of tides."""
    is_small = len(schedule.calls) <= _MOST_CALLS_DIAGNOSED
    if not schedule.calls or not (is_small or tide_for(db, schedule)):
        return [], []
    try:
        problem = build_problem(db, schedule)
    except InputError as error:
        return str(error).splitlines(), []
    return why_unplannable(problem) if is_small else [], tide_notes(problem)


def _under_way(db: Session, schedule: ScheduleRow) -> dict[str, Any] | None:
    """Where ships are in port and nothing is published, the first plan starts from "now"."""
    if version_in_force(db, schedule.id) or not has_ships_in_port(schedule):
        return None
    try:
        now = today_of(db, schedule).now
    except InputError:
        return None
    zone = schedule.terminal.terminal.zone
    phases = [row.actual.phase for row in schedule.calls]
    return {
        "now": now.isoformat(),
        "zone": zone.key,
        "utc_offsets": offsets(zone, now.year - 1, now.year + 1),
        "alongside": phases.count("berthed"),
        "arrived": phases.count("arrived"),
    }


def _page(
    request: Request, db: Session, schedule: ScheduleRow, found: _Found, form: ScheduleForm
) -> Response:
    mistakes = form.mistakes()
    obstacles, tides = ([], []) if mistakes else _diagnosis(db, schedule)
    return render(
        request,
        "schedules/schedule.html",
        422 if mistakes else 200,
        schedule=schedule,
        zone=schedule.terminal.terminal.zone,
        editor=form,
        mistakes=mistakes,
        found=found,
        call_views=CALL_VIEWS,
        obstacles=obstacles,
        tide_notes=tides,
        in_force=version_in_force(db, schedule.id),
        has_record=any(row.actual.phase in ("berthed", "sailed") for row in schedule.calls),
        under_way=_under_way(db, schedule),
        runs=list_runs(db, schedule_id=schedule.id),
    )
