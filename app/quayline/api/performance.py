"""How did we do? A schedule's record, planned beside actual."""

import re
from typing import Annotated

from fastapi import APIRouter, Query, Response

from quayline.access.context import Db
from quayline.access.rules import Viewer
from quayline.analysis.performance.summary import Performance
from quayline.analysis.performance.usual import Usual
from quayline.api.exports import WORKBOOK, download
from quayline.api.sources import for_any_plan
from quayline.files.exports import workbook_bytes
from quayline.files.performance_tables import performance_sheets
from quayline.services.performance import Selection, performance, usual_of
from quayline.store.kept_plans import Source
from quayline.store.schedules import get_schedule

router = APIRouter(tags=["record"])

Selected = Annotated[Selection, Query()]


@router.get("/schedules/{schedule_id}/performance")
def get_performance(schedule_id: int, actor: Viewer, db: Db, selection: Selected) -> Performance:
    """Each call that has berthed, and the totals. `start` and `end` bound the berthing: give
    times with an offset, or local days, both of which count."""
    return performance(db, get_schedule(db, schedule_id), selection)


@router.get(
    "/schedules/{schedule_id}/performance.xlsx",
    response_class=Response,
    responses={200: {"content": {WORKBOOK: {}}}},
)
def export_performance(schedule_id: int, actor: Viewer, db: Db, selection: Selected) -> Response:
    schedule = get_schedule(db, schedule_id)
    terminal, found = schedule.terminal.terminal, performance(db, schedule, selection)
    scope = {
        "Terminal": terminal.name,
        "Schedule": schedule.name,
        "Berthed from": found.start,
        "Berthed before": found.end,
        "Line": selection.line,
        "Service": selection.service,
    }
    given = [[label, value] for label, value in scope.items() if value]
    contents = workbook_bytes(performance_sheets(found, terminal.zone, given))
    name = re.sub(r"\W+", "-", f"{terminal.name[:40]} performance").strip("-")
    return download(contents, WORKBOOK, f"{name}.xlsx")


@for_any_plan(router, "GET", "/usual")
def get_usual(actor: Viewer, source: Source, db: Db) -> Usual:
    """The delays and crane rates in the record of the plan's schedule, for its stress test."""
    schedule_id = source.lineage.schedule_id
    return Usual() if schedule_id is None else usual_of(db, get_schedule(db, schedule_id))
