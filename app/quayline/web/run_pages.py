"""A run's page: its progress, then the picker, or else why it has no plans."""

from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.rules import Viewer
from quayline.analysis.choosing import BASELINE
from quayline.analysis.review import review_plan
from quayline.analysis.run_notes import run_notes
from quayline.services.recommending import recommended_plan
from quayline.store.kept_plans import Lineage
from quayline.store.origins import find_origin
from quayline.store.run_rows import RunRow
from quayline.store.runs import get_run, load_front_figures, load_plan, load_problem
from quayline.web.front_view import describe_front
from quayline.web.other_plans import other_plans
from quayline.web.plan_names import marked
from quayline.web.plan_view import plan_context, reference, trail_to
from quayline.web.rendering import render
from quayline.web.trade_offs import describe_run

router = APIRouter()


@router.get("/runs/{run_id:int}")
def show_run(
    request: Request, run_id: int, actor: Viewer, db: Db, plan: int | None = None
) -> Response:
    run = get_run(db, run_id)
    lineage = Lineage.of(run)
    trail = trail_to(db, replace(lineage, run_id=None), run.terminal_name, f"Run {run.id}")
    page: dict[str, Any] = {"run": run, "trail": trail, "heading": describe_run(run)}
    page["warnings"] = run_notes(run.method, load_problem(run), run.objectives)
    if run.state != "done":
        template = "runs/ended.html" if run.is_finished else "runs/progress.html"
        return render(request, template, **page)
    page |= _picker(db, run, plan)
    return render(request, "runs/picker.html", other_plans=other_plans(db, actor, lineage), **page)


def _picker(db: Session, run: RunRow, number: int | None) -> dict[str, Any]:
    problem, front = load_problem(run), load_front_figures(db, run)
    origin = find_origin(db, run.id)
    recommended = recommended_plan(db, run)
    listed = describe_front(front, run.objectives, recommended)
    first = recommended if number is None else number
    baseline = front.baseline
    shown = baseline if baseline and first == BASELINE else load_plan(db, run, first)
    longest_h = max(plan.objectives["makespan"] for plan in (*front.plans, baseline) if plan)
    lineage = Lineage.of(run)
    basis = lineage.load_basis()
    notes = origin.notes if origin else basis.notes if basis else ()
    is_update = bool(basis and origin and origin.kind == "replan" and basis.filed is None)
    review = review_plan(problem, shown)
    context = plan_context(
        problem,
        review,
        run.objectives,
        lineage=lineage,
        reasons=basis.reasons if basis and is_update else None,
        notes=notes,
        last_minute=round(60 * longest_h),
        title=marked(f"Run {run.id}", run.what_if),
        reference=baseline and reference("the baseline", problem, baseline, review),
    )
    front_data = listed | {"run": run.id, "first": first}
    return context | {"front": front_data, "origin": origin, "notes": notes, "is_update": is_update}
