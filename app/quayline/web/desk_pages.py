"""The pages of drafts and of published versions."""

from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from quayline.access.context import Db
from quayline.access.redaction import without_commercial_terms
from quayline.access.rules import Planner, Viewer
from quayline.analysis.review import review_plan
from quayline.api import drafts as drafts_api
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.store.drafts import current_step, get_draft, list_drafts, oldest_step
from quayline.store.kept_plans import Lineage
from quayline.store.record import version_in_force
from quayline.store.terminals import get_terminal
from quayline.store.versions import VersionRow, get_version, list_versions, load_version
from quayline.web.filters import local
from quayline.web.other_plans import other_plans
from quayline.web.plan_names import marked
from quayline.web.plan_view import plan_context, reference, trail_to
from quayline.web.rendering import redirect, render

router = APIRouter()

_PAGE_SIZE = 50
Page = Annotated[int, Query(ge=1, le=1_000_000)]


@router.get("/drafts/{draft_id:int}")
def show_draft(request: Request, draft_id: int, actor: Viewer, db: Db) -> Response:
    draft = get_draft(db, draft_id)
    step, lineage = current_step(db, draft), Lineage.of(draft)
    review = drafts_api.show_draft(db, draft, step)
    context = plan_context(
        step.problem,
        review,
        draft.objectives,
        lineage=lineage,
        url=f"/api/v1/drafts/{draft.id}",
        title=marked(f"Draft {draft.id} (not published)", draft.what_if),
        reference=reference("before editing", step.problem, oldest_step(db, draft).plan, review),
    )
    others = other_plans(db, actor, lineage)
    return render(
        request,
        "desk/draft.html",
        draft=draft,
        trail=trail_to(db, lineage, step.problem.terminal.name, f"Draft {draft.id}"),
        other_plans=[each for each in others if each["query"] != {"other_draft_id": draft.id}],
        **context,
    )


@router.post("/drafts/{draft_id:int}/delete")
def delete_draft(draft_id: int, actor: Planner, db: Db) -> Response:
    terminal_id = get_draft(db, draft_id).terminal_id
    drafts_api.delete_draft(draft_id, actor, db)
    return redirect(f"/terminals/{terminal_id}/plans" if terminal_id else "/")


@router.get("/versions/{version_id:int}")
def show_version(request: Request, version_id: int, actor: Viewer, db: Db) -> Response:
    version = get_version(db, version_id)
    lineage = Lineage.of(version)
    context = _version_context(version, *load_version(version), version.objectives)
    nearby = list_versions(
        db, terminal_id=version.terminal_id, terminal_ids=actor.terminal_ids, user_id=actor.user_id
    )
    others = other_plans(db, actor, lineage)
    return render(
        request,
        "desk/version.html",
        trail=trail_to(db, lineage, context["terminal"].name, f"Version {version.number}"),
        is_in_force=version_in_force(db, version.schedule_id or 0) is version,
        versions=[each for each in nearby if each.series == version.series],
        other_plans=[each for each in others if each["query"] != {"other_version_id": version.id}],
        **context,
    )


def render_shared(request: Request, version: VersionRow, is_superseded: bool) -> Response:
    """The version for people outside: all its data is in the page, and nothing leads further in."""
    problem, plan = load_version(version)
    return render(
        request,
        "desk/shared.html",
        trail=[(f"Version {version.number}", None)],
        is_superseded=is_superseded,
        **_version_context(version, without_commercial_terms(problem), plan, objectives=()),
    )


def _version_context(
    version: VersionRow, problem: Problem, plan: Plan, objectives: Sequence[str]
) -> dict[str, Any]:
    published = local(version.published_at, problem.terminal.zone)
    context = plan_context(
        problem,
        review_plan(problem, plan),
        objectives,
        lineage=Lineage.of(version),
        url=f"/api/v1/versions/{version.id}",
        title=marked(f"Version {version.number}", version.what_if),
        caption=f"Published {published}. {version.note}",
    )
    return context | {"version": version}


@router.get("/terminals/{terminal_id:int}/plans")
def show_history(
    request: Request, terminal_id: int, actor: Viewer, db: Db, page: Page = 1
) -> Response:
    row = get_terminal(db, terminal_id)
    offset = (page - 1) * _PAGE_SIZE
    part: dict[str, Any] = {"terminal_id": terminal_id, "limit": _PAGE_SIZE, "offset": offset}
    versions, drafts = list_versions(db, **part), list_drafts(db, **part)
    return render(
        request,
        "desk/history.html",
        row=row,
        zone=row.terminal.zone,
        versions=versions,
        drafts=drafts,
        page=page,
        may_have_more=_PAGE_SIZE in (len(versions), len(drafts)),
    )
