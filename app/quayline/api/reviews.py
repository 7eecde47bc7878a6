"""Looking at any plan: its review, its comparison with another, and its stress test."""

from typing import Annotated

from fastapi import APIRouter, Query

from quayline.access.rules import Viewer
from quayline.analysis.comparison import Comparison, compare
from quayline.analysis.review import Review, review_plan
from quayline.analysis.stress import Stress, StressOptions, stress
from quayline.api.sources import OtherPlan, for_any_plan
from quayline.store.kept_plans import Source

router = APIRouter(tags=["desk"])


@for_any_plan(router, "GET", "/review")
def review(actor: Viewer, source: Source) -> Review:
    """The plan with its objectives, broken rules, figures, and why each call waits."""
    return review_plan(source.problem, source.plan)


@for_any_plan(router, "GET", "/comparison")
def comparison(actor: Viewer, source: Source, other: OtherPlan) -> Comparison:
    """What changes from another plan to this one."""
    return compare(source.problem, source.plan, other.problem, other.plan)


@for_any_plan(router, "GET", "/stress")
def stress_test(
    actor: Viewer, source: Source, options: Annotated[StressOptions, Query()]
) -> Stress:
    """How the plan stands up to seeded delays."""
    return stress(source.problem, source.plan, options)
