"""What every page that shows a plan hands to its template and its scripts."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from quayline.analysis.figures import figures
from quayline.analysis.review import Review
from quayline.analysis.waits import explain
from quayline.planning.measures import measure_stays
from quayline.planning.plan import Plan
from quayline.planning.prepared import prepare
from quayline.planning.problem import Problem
from quayline.planning.stays import read_plan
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


def reference(name: str, problem: Problem, plan: Plan, shown: Review) -> dict[str, Any]:
    """Just enough of a plan to set the figures of the one that is `shown` against."""
    if plan.calls == shown.plan.calls:
        objectives, own = shown.plan.objectives, shown.figures
    else:
        prepared = prepare(problem)
        stays = read_plan(prepared, plan)
        objectives = measure_stays(prepared, stays)
        own = figures(prepared, stays, explain(prepared, stays))
    return {
        "name": name,
        "plan": {"objectives": objectives},
        "figures": own.model_dump(mode="json"),
    }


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
