"""Any stored plan as a file for a spreadsheet."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import quote

from fastapi import APIRouter, Response

from quayline.access.rules import Viewer
from quayline.api.sources import for_any_plan
from quayline.files.exports import cranes_csv, gangs_csv, plan_csv, plan_workbook
from quayline.files.questions import listing
from quayline.planning.check import check_plan
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.store.errors import ConflictError
from quayline.store.kept_plans import Source

router = APIRouter(tags=["exports"])

CSV = "text/csv"
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(contents: bytes, media_type: str, name: str) -> Response:
    plain = re.sub(r"[^\w.-]+", "-", name, flags=re.ASCII).strip("-")
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"
    return Response(contents, media_type=media_type, headers={"Content-Disposition": disposition})


def _answers_with(media_type: str) -> dict[str, Any]:
    return {"response_class": Response, "responses": {200: {"content": {media_type: {}}}}}


def _export(
    source: Source,
    write: Callable[[Problem, Plan, str | None], bytes],
    media_type: str,
    ending: str,
) -> Response:
    # A draft may be halfway through an edit.
    if broken := check_plan(source.problem, source.plan):
        reasons = listing((violation.message for violation in broken), 3, " ")
        raise ConflictError(f"A plan that breaks a rule is not exported. {reasons}")
    what_if = source.lineage.what_if
    title = (
        f"{'WHAT IF ' if what_if else ''}{source.problem.terminal.name[:40]} {source.title[:60]}"
    )
    name = re.sub(r"\W+", "-", title).strip("-")
    return download(write(source.problem, source.plan, what_if), media_type, name + ending)


@for_any_plan(router, "GET", ".cranes.csv", in_force=True, **_answers_with(CSV))
def export_cranes(actor: Viewer, source: Source) -> Response:
    """Each crane's jobs, in rail order."""
    return _export(source, cranes_csv, CSV, "-cranes.csv")


@for_any_plan(router, "GET", ".gangs.csv", in_force=True, **_answers_with(CSV))
def export_gangs(actor: Viewer, source: Source) -> Response:
    """The gang order, a row for each ship in each shift. Without shifts it has no rows."""
    return _export(source, gangs_csv, CSV, "-gangs.csv")


@for_any_plan(router, "GET", ".csv", in_force=True, **_answers_with(CSV))
def export_plan(actor: Viewer, source: Source) -> Response:
    """The berth plan, a row a call."""
    return _export(
        source,
        partial(plan_csv, whole_moves=source.lineage.whole_moves(source.problem)),
        CSV,
        ".csv",
    )


@for_any_plan(router, "GET", ".xlsx", in_force=True, **_answers_with(WORKBOOK))
def export_workbook(actor: Viewer, source: Source) -> Response:
    """The berth plan, the cranes' jobs, any gang order and a summary, with real dates."""
    return _export(
        source,
        partial(plan_workbook, whole_moves=source.lineage.whole_moves(source.problem)),
        WORKBOOK,
        ".xlsx",
    )
