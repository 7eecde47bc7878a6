"""Drafts: moving and pinning calls, repair, undo and redo. Every write names a revision."""

from dataclasses import replace
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.rules import Planner, SignedIn, Viewer
from quayline.analysis.comparison import changes
from quayline.analysis.review import Review, review_plan
from quayline.api.kept_plans import KeptSummary, Listing
from quayline.api.sources import for_any_plan
from quayline.desk.editing import Move, move_call, pin_call
from quayline.desk.repair import gentler_repair, repair
from quayline.desk.toll import toll
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.planning.record import Name, Record
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.store import drafts as store
from quayline.store.drafts import DraftRow, Step
from quayline.store.kept_plans import Source

router = APIRouter(tags=["drafts"])

CHANGES_TOLD = 4


class NewDraft(Record):
    name: Name | None = None


class Write(Record):
    """`revision` is the one that the writer last saw. If the draft has moved on: 409."""

    revision: int


class MoveRequest(Write, Move):
    pass


class PinRequest(Write):
    """With neither `place` nor `time`, the call is unpinned."""

    call: Name
    place: bool = False
    time: bool = False


class RepairRequest(Write):
    """With `spread`, more calls move a little, rather than the fewest a long way."""

    spread: bool = False


class DraftSummary(KeptSummary):
    name: str
    revision: int
    saved_by: str
    saved_at: datetime
    can_undo: bool
    can_redo: bool


class Draft(DraftSummary, Review):
    last_change: str
    changed: list[str]


class Repaired(Draft):
    """`alternative` says what `spread` would have done, where that halves a long delay."""

    alternative: str | None


def show_draft(db: Session, draft: DraftRow, step: Step | None = None) -> Draft:
    step = step or store.current_step(db, draft)
    return _shown(draft, step, review_plan(step.problem, step.plan))


def draft_to_write(db: Session, draft_id: int, request: Write) -> DraftRow:
    draft = store.get_draft(db, draft_id)
    store.require_revision(db, draft, request.revision)
    return draft


@for_any_plan(router, "POST", "/drafts", status_code=201)
def start_draft(actor: Planner, source: Source, db: Db, request: NewDraft | None = None) -> Draft:
    """A working copy of the plan."""
    name = (request and request.name) or f"Draft of {source.title}"
    draft = store.add_draft(db, source, name, actor.name, actor.user_id)
    audit(db, actor, "started", f"draft {draft.id}", draft.terminal_id)
    return show_draft(db, draft)


@router.get("/drafts")
def list_drafts(
    actor: SignedIn, db: Db, listing: Annotated[Listing, Query()]
) -> list[DraftSummary]:
    """Newest first."""
    rows = store.list_drafts(db, **listing.seen_by(actor))
    return [DraftSummary.model_validate(row, from_attributes=True) for row in rows]


@router.get("/drafts/{draft_id:int}")
def get_draft(draft_id: int, actor: Viewer, db: Db) -> Draft:
    return show_draft(db, store.get_draft(db, draft_id))


@router.get("/drafts/{draft_id}/problem", response_model_exclude_none=True)
def get_draft_problem(draft_id: int, actor: Viewer, db: Db) -> Problem:
    """The problem file, with the draft's pins."""
    return store.current_step(db, store.get_draft(db, draft_id)).problem


@router.delete("/drafts/{draft_id:int}", status_code=204)
def delete_draft(draft_id: int, actor: Planner, db: Db) -> None:
    draft = store.get_draft(db, draft_id)
    audit(db, actor, "deleted", f"draft {draft.id}", draft.terminal_id)
    db.delete(draft)


@router.post("/drafts/{draft_id}/moves")
def move(draft_id: int, request: MoveRequest, actor: Planner, db: Db) -> Draft:
    """Move a call, or change its number of cranes. The result may break rules."""
    draft = draft_to_write(db, draft_id, request)
    before = store.current_step(db, draft)
    problem, plan = move_call(before.problem, before.plan, request)
    step = _step_to(before, problem, plan, "", sorted({*before.by_hand, request.call}))
    return _save(db, actor, draft, before, step)


@router.post("/drafts/{draft_id}/pins")
def pin(draft_id: int, request: PinRequest, actor: Planner, db: Db) -> Draft:
    """Pin a call's place, time or both where the draft has them, or unpin it."""
    draft = draft_to_write(db, draft_id, request)
    before = store.current_step(db, draft)
    problem = pin_call(
        before.problem, before.plan, request.call, place=request.place, time=request.time
    )
    label = next(call.label for call in problem.calls if call.id == request.call)
    what = " and ".join(name for name in ("place", "time") if getattr(request, name))
    summary = f"Pinned the {what} of {label}." if what else f"Unpinned {label}."
    step = Step(problem, before.plan, summary, [request.call], before.by_hand)
    return _save(db, actor, draft, before, step)


@router.post("/drafts/{draft_id}/repair")
def repair_draft(draft_id: int, request: RepairRequest, actor: Planner, db: Db) -> Repaired:
    """Mend every broken rule with the fewest changes, keeping the calls just moved by hand."""
    draft = draft_to_write(db, draft_id, request)
    before = store.current_step(db, draft)
    problem, broken, keep = before.problem, before.plan, before.by_hand
    plan = repair(problem, broken, keep, spread=request.spread)
    cost = toll(problem, broken, plan)
    gentler = None if request.spread else gentler_repair(problem, broken, keep, cost)
    told = f"The repair {cost.describe()}. " if cost.changed or cost.renamed else "Repaired. "
    saved = _save(db, actor, draft, before, _step_to(before, problem, plan, told, []))
    alternative = f"Spreading the delay {gentler.describe()}." if gentler else None
    return Repaired(**dict(saved), alternative=alternative)


@router.post("/drafts/{draft_id}/undo")
def undo(draft_id: int, request: Write, actor: Planner, db: Db) -> Draft:
    draft = draft_to_write(db, draft_id, request)
    store.undo(db, draft, actor.name)
    audit(db, actor, "undid", f"a step of draft {draft.id}", draft.terminal_id)
    return show_draft(db, draft)


@router.post("/drafts/{draft_id}/redo")
def redo(draft_id: int, request: Write, actor: Planner, db: Db) -> Draft:
    draft = draft_to_write(db, draft_id, request)
    store.redo(db, draft, actor.name)
    audit(db, actor, "redid", f"a step of draft {draft.id}", draft.terminal_id)
    return show_draft(db, draft)


def _step_to(before: Step, problem: Problem, plan: Plan, prefix: str, by_hand: list[str]) -> Step:
    told = [change.message for change in changes(problem, plan, before.problem, before.plan)]
    if len(told) > CHANGES_TOLD:
        told[CHANGES_TOLD - 1 :] = [f"{len(told) - CHANGES_TOLD + 1} more calls change."]
    old = {stay.call: stay for stay in before.plan.calls}
    changed = [stay.call for stay in plan.calls if stay != old.get(stay.call)]
    summary = prefix + (" ".join(told) or "The cranes are named again.")
    return Step(problem, plan, summary, changed, by_hand)


def _save(db: Session, actor: Actor, draft: DraftRow, before: Step, step: Step) -> Draft:
    if (step.problem, step.plan.calls) == (before.problem, before.plan.calls):
        return show_draft(db, draft)
    review = review_plan(step.problem, step.plan)
    store.save_step(db, draft, step if review.violations else replace(step, by_hand=[]), actor.name)
    audit(db, actor, "edited", f"draft {draft.id}: {step.summary}", draft.terminal_id)
    return _shown(draft, step, review)


def _shown(draft: DraftRow, step: Step, review: Review) -> Draft:
    summary = DraftSummary.model_validate(draft, from_attributes=True)
    return Draft(**dict(summary), **dict(review), last_change=step.summary, changed=step.changed)
