"""Runs that start from a plan: re-solving round its pins, replanning, and what-ifs."""

from collections.abc import Sequence
from dataclasses import dataclass

from fastapi import APIRouter
from sqlalchemy.orm import Session

from quayline.access.context import Config, Db
from quayline.access.rules import Planner, Viewer
from quayline.analysis.diagnosis import why_unplannable
from quayline.analysis.report import Report
from quayline.analysis.run_notes import run_notes
from quayline.api.sources import for_any_plan
from quayline.desk.repair import starting_plans
from quayline.desk.replan import counting_changes_from, replan
from quayline.desk.situation import News, Situation, situation
from quayline.desk.what_if import WhatIf, suppose
from quayline.planning.errors import NoPlanError
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.planning.record import Record
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.services.news import basis_for
from quayline.settings import Settings
from quayline.store.kept_plans import Source
from quayline.store.origins import OriginKind, add_origin, get_origin
from quayline.store.runs import RunOptions, submit_run

router = APIRouter(tags=["desk"])

REPLAN_SECONDS = 5.0
MAX_LABEL = 200


class Rerun(Record):
    """Without `objectives`, those of the plan's own run. The limit is 10 seconds unless given."""

    objectives: tuple[str, ...] | None = None
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0


class ReplanRequest(Rerun, News):
    """The limit is 5 seconds unless given."""

    objectives: tuple[str, ...] | None = ("changes", "port_time")


class WhatIfRequest(Rerun, WhatIf):
    pass


class Started(Report):
    """`id` is the new run's. `notes` say what was assumed, or looks wrong."""

    id: int
    notes: list[str]


class Origin(Report):
    kind: OriginKind
    title: str
    notes: list[str]


@dataclass(frozen=True)
class _Order:
    kind: OriginKind
    label: str
    problem: Problem
    plan: Plan
    notes: Sequence[str] = ()
    usual_seconds: float | None = None
    supposes: str | None = None


@for_any_plan(router, "POST", "/resolves", status_code=202)
def resolve(
    actor: Planner, source: Source, db: Db, settings: Config, request: Rerun | None = None
) -> Started:
    """Optimise whatever is not pinned, starting from this plan."""
    order = _Order("resolve", f"Re-solve of {source.title}", source.problem, source.plan)
    return _start(db, settings, actor, source, request or Rerun(), order)


@for_any_plan(router, "POST", "/replan-preview")
def preview_replan(actor: Planner, source: Source, news: News) -> Situation:
    """Which calls have left, are alongside with what work left, or are inbound. Stores nothing."""
    return situation(source.problem, source.plan, news)


@for_any_plan(router, "POST", "/replans", status_code=202)
def start_replan(
    actor: Planner, source: Source, request: ReplanRequest, db: Db, settings: Config
) -> Started:
    """Plan again from `now`, counting changes against this plan."""
    new = replan(source.problem, source.plan, request)
    seconds = min(REPLAN_SECONDS, settings.max_run_seconds)
    order = _Order("replan", f"Replan of {source.title}", new.problem, new.plan, new.notes, seconds)
    return _start(db, settings, actor, source, request, order)


@for_any_plan(router, "POST", "/what-ifs", status_code=202)
def start_what_if(
    actor: Planner, source: Source, request: WhatIfRequest, db: Db, settings: Config
) -> Started:
    """Solve a changed copy of the plan's problem."""
    problem = suppose(source.problem, request)
    supposes = request.describe()
    order = _Order("what_if", f"What if: {supposes}", problem, source.plan, supposes=supposes)
    return _start(db, settings, actor, source, request, order)


@router.get("/runs/{run_id}/origin")
def origin(run_id: int, actor: Viewer, db: Db) -> Origin:
    """The plan that the run started from. 404 if it started from none."""
    return Origin.model_validate(get_origin(db, run_id), from_attributes=True)


def _start(
    db: Session, settings: Settings, actor: Actor, source: Source, request: Rerun, order: _Order
) -> Started:
    lineage, has_limit = source.lineage, (request.seconds, request.iterations) != (None, None)
    options = RunOptions(
        objectives=tuple(lineage.objectives) if request.objectives is None else request.objectives,
        seconds=request.seconds if has_limit else order.usual_seconds,
        iterations=request.iterations,
        seed=request.seed,
        label=order.label[:MAX_LABEL],
    )
    problem = order.problem
    if "changes" in options.objectives:
        problem = counting_changes_from(problem, order.plan)
    # Said at once, the reason finds the planner still at the form that caused it.
    if reasons := why_unplannable(problem):
        raise NoPlanError(" ".join(reasons))
    basis = lineage.load_basis()
    if order.kind == "replan":
        basis = basis_for(source).after_replan(problem)
    run = submit_run(
        db,
        settings,
        problem,
        options,
        user_id=actor.user_id,
        author=actor.name,
        terminal_id=lineage.terminal_id,
        schedule_id=lineage.schedule_id,
        parent_id=lineage.run_id,
        start_from=starting_plans(problem, order.plan),
        what_if=", ".join(filter(None, [lineage.what_if, order.supposes])) or None,
        branched_at=lineage.branched_at,
        basis=basis,
    )
    add_origin(db, run.id, order.kind, source, list(order.notes))
    audit(db, actor, "started", f"run {run.id} ({options.label})", run.terminal_id)
    return Started(id=run.id, notes=[*order.notes, *run_notes(run.method, problem, run.objectives)])
