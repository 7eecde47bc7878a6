"""Weekly windows on their own chart, which changes them through the API, and on a plan's."""

from collections import defaultdict
from typing import Any

from fastapi import APIRouter, Request, Response

from quayline.access.context import Db
from quayline.access.rules import Viewer
from quayline.analysis.performance.calls import HOUR
from quayline.api.etags import tag_of
from quayline.api.windows import listed_windows
from quayline.desk.windows.layout import lay_out, stretch_of
from quayline.desk.windows.supplying import misplaced
from quayline.files.tables.code_pages import ENCODINGS
from quayline.planning.record import Time
from quayline.planning.service_windows import DEFAULT_GRACE_H, WEEK, monday_of
from quayline.planning.shifts import WEEKDAYS
from quayline.store.base import utc_now
from quayline.store.schedules import get_schedule, list_schedules
from quayline.store.terminals import get_terminal
from quayline.store.window_calls import window_matches
from quayline.store.windows import windows_of
from quayline.web.rendering import render

router = APIRouter()


@router.get("/terminals/{terminal_id:int}/windows")
def show_windows(request: Request, terminal_id: int, actor: Viewer, db: Db) -> Response:
    row = get_terminal(db, terminal_id)
    return render(
        request,
        "windows/page.html",
        row=row,
        terminal=row.terminal,
        week=describe_week(terminal_id, actor, db),
        schedules={each.id: each.name for each in list_schedules(db, terminal_id)},
        days={day: day.title() for day in WEEKDAYS},
        grace_h=DEFAULT_GRACE_H,
        ENCODINGS=ENCODINGS,
    )


@router.get("/terminals/{terminal_id:int}/windows/week")
def describe_week(terminal_id: int, actor: Viewer, db: Db) -> dict[str, Any]:
    """The windows as they are drawn, with the tags that a change must send back."""
    row = get_terminal(db, terminal_id)
    terminal, stored = row.terminal, listed_windows(db, row)
    layout = lay_out([each.window for each in stored], terminal)
    windows = [
        {
            **each.model_dump(mode="json", exclude_none=True),
            **drawn.stretch._asdict(),
            "tag": tag_of(each),
            "is_placed": drawn.is_placed,
            "overlaps": drawn.overlaps,
            "fault": misplaced(each.window, terminal),
        }
        for each, drawn in zip(stored, layout, strict=True)
    ]
    return {"tag": tag_of(stored), "windows": windows}


@router.get("/schedules/{schedule_id}/windows")
def list_turns(
    schedule_id: int, actor: Viewer, db: Db, since: Time | None = None
) -> list[dict[str, Any]]:
    """The windows in the weeks around the calls of a plan that starts at `since`.

    Each has its `stretch` of quay, if it has a place, and the `calls` that are matched to it.
    """
    schedule = get_schedule(db, schedule_id)
    terminal, windows = schedule.terminal.terminal, windows_of(db, schedule.terminal_id)
    if not windows:
        return []
    calls = defaultdict(list)
    for name, match in window_matches(db, schedule, windows, since or utc_now()).items():
        told = {"call": name, "punctuality": match.punctuality, "late_h": match.late / HOUR}
        calls[match.window.key, match.turn.opens].append(told)
    times = {row.eta for row in schedule.calls} | {opens for _, opens in calls}
    mondays = {monday_of(time.astimezone(terminal.zone).date()) for time in times}
    weeks = sorted(mondays | {monday - WEEK for monday in mondays})
    stretches = {window.key: stretch_of(window, terminal) for window in windows}
    return [
        {
            "service": window.service,
            "line": window.line,
            "opens": opens,
            "closes": closes,
            "stretch": stretch._asdict() if (stretch := stretches[window.key]) else None,
            "calls": calls[window.key, opens],
        }
        for monday in weeks
        for window, opens, closes in (each.in_week(monday, terminal.zone) for each in windows)
    ]
