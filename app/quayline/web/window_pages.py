"""A terminal's weekly windows on a chart of one week. The page changes them through the API."""

from typing import Any

from fastapi import APIRouter, Request, Response

from quayline.access.context import Db
from quayline.access.rules import Viewer
from quayline.api.etags import tag_of
from quayline.api.windows import listed_windows
from quayline.desk.windows.layout import lay_out
from quayline.desk.windows.supplying import misplaced
from quayline.files.tables.code_pages import ENCODINGS
from quayline.planning.service_windows import DEFAULT_GRACE_H
from quayline.planning.shifts import WEEKDAYS
from quayline.store.schedules import list_schedules
from quayline.store.terminals import get_terminal
from quayline.web.rendering import render

router = APIRouter(prefix="/terminals/{terminal_id:int}/windows")


@router.get("")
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


@router.get("/week")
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
