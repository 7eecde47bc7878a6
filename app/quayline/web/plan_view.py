"""What every page that shows a plan hands to its template and its scripts."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from quayline.analysis.review import Review, review_plan
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.store.kept_plans import Lineage
from quayline.store.schedules import get_schedule
from quayline.web.scene import describe_scene

Trail = list[tuple[str, str | None]]


def plan_context(
    problem: Problem,
    review: Review,
    objectives: Sequence[str],
    *,
    lineage: Lineage | None = None,
    last_minute: int = 0,
    **particulars: Any,
) -> dict[str, Any]:
    """`particulars` are the plan's `url` in the API, its `title` and `caption` on paper, and the
    `reference` that its figures stand against. The chart may be shown up to `last_minute`."""
    whole_moves = lineage.whole_moves(problem) if lineage else {}
    plan = {
        "scene": describe_scene(problem, review.plan, last_minute) | {"whole_moves": whole_moves},
        "review": review.model_dump(mode="json"),
        "objectives": objectives,
    }
    return {"terminal": problem.terminal, "plan": plan | particulars, "lineage": lineage}


def reference(name: str, problem: Problem, plan: Plan) -> dict[str, Any]:
    """Just enough of another plan to set figures against."""
    parts: dict[str, Any] = {"plan": {"objectives"}, "figures": True}
    return review_plan(problem, plan).model_dump(mode="json", include=parts) | {"name": name}


def trail_to(db: Session, lineage: Lineage, terminal_name: str, here: str) -> Trail:
    """The way from the terminal to a plan, as far as its parts still exist."""
    trail: Trail = []
    if lineage.terminal_id is not None:
        trail.append((terminal_name, f"/terminals/{lineage.terminal_id}"))
    if lineage.schedule_id is not None:
        schedule = get_schedule(db, lineage.schedule_id)
        trail.append((schedule.name, f"/schedules/{schedule.id}"))
    if lineage.run_id is not None:
        trail.append((f"Run {lineage.run_id}", f"/runs/{lineage.run_id}"))
    return [*trail, (here, None)]
