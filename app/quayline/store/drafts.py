"""Drafts: plans under a planner's hand, saved at every step."""

import json
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache, partial

from sqlalchemy import ForeignKey, Text, delete, update
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.planning.call import Call
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.store.base import Base, Document, fetch, insert_row, rows_changed, utc_now
from quayline.store.errors import ConflictError
from quayline.store.kept_plans import KeptRow, Lineage, Source, list_kept
from quayline.store.runs import parse_problem

MAX_UNDO = 100


class DraftRow(KeptRow):
    """`revision` rises with every write. `step` is the one on show: undo and redo move it."""

    __tablename__ = "drafts"
    noun = "draft"

    name: Mapped[str]
    revision: Mapped[int] = mapped_column(default=1)
    step: Mapped[int] = mapped_column(default=0)
    first_step: Mapped[int] = mapped_column(default=0)
    last_step: Mapped[int] = mapped_column(default=0)
    saved_by: Mapped[str]
    saved_at: Mapped[datetime] = mapped_column(default=utc_now)

    @property
    def can_undo(self) -> bool:
        return self.step > self.first_step

    @property
    def can_redo(self) -> bool:
        return self.step < self.last_step


class DraftStepRow(Base):
    __tablename__ = "draft_steps"

    draft_id: Mapped[int] = mapped_column(
        ForeignKey("drafts.id", ondelete="CASCADE"), primary_key=True
    )
    number: Mapped[int] = mapped_column(primary_key=True)
    plan: Mapped[str] = mapped_column(Text)
    # Only the calls that differ from those of the draft's problem.
    calls: Mapped[list[Document]]
    summary: Mapped[str]
    changed: Mapped[list[str]]
    by_hand: Mapped[list[str]]


@dataclass(frozen=True)
class Step:
    """One state of a draft. `by_hand` are the calls moved since it last kept every rule."""

    problem: Problem
    plan: Plan
    summary: str
    changed: list[str]
    by_hand: list[str]


list_drafts = partial(list_kept, table=DraftRow)


def add_draft(db: Session, source: Source, name: str, author: str, user_id: int | None) -> DraftRow:
    draft = insert_row(
        db, DraftRow(name=name, saved_by=author, user_id=user_id, **source.columns())
    )
    _add_step(db, draft, Step(source.problem, source.plan, f"Copied from {source.title}.", [], []))
    return draft


def get_draft(db: Session, draft_id: int) -> DraftRow:
    return fetch(db, DraftRow, draft_id)


def current_step(db: Session, draft: DraftRow) -> Step:
    return _load_step(db, draft, draft.step)


def oldest_step(db: Session, draft: DraftRow) -> Step:
    """As far back as undo reaches."""
    return _load_step(db, draft, draft.first_step)


def draft_source(db: Session, draft: DraftRow) -> Source:
    """The problem with the draft's pins, and the plan, which may break rules."""
    step = current_step(db, draft)
    return Source(f"draft {draft.id}", step.problem, step.plan, Lineage.of(draft))


def require_revision(db: Session, draft: DraftRow, revision: int) -> None:
    """Refuses a writer who has not seen the latest revision, before any work is spent."""
    if draft.revision != revision:
        raise _changed_meanwhile(db, draft)


def save_step(db: Session, draft: DraftRow, step: Step, author: str) -> None:
    """Adds a step after the one on show. The steps that were undone are dropped."""
    number = draft.step + 1
    first = max(draft.first_step, number - MAX_UNDO)
    _write(db, draft, author, step=number, first_step=first, last_step=number)
    dropped = (DraftStepRow.number >= number) | (DraftStepRow.number < first)
    db.execute(delete(DraftStepRow).where(DraftStepRow.draft_id == draft.id, dropped))
    _add_step(db, draft, step)


def undo(db: Session, draft: DraftRow, author: str) -> None:
    if not draft.can_undo:
        raise ConflictError("There is nothing to undo.")
    _write(db, draft, author, step=draft.step - 1)


def redo(db: Session, draft: DraftRow, author: str) -> None:
    if not draft.can_redo:
        raise ConflictError("There is nothing to redo.")
    _write(db, draft, author, step=draft.step + 1)


def _load_step(db: Session, draft: DraftRow, number: int) -> Step:
    row = db.get(DraftStepRow, (draft.id, number))
    if row is None:
        raise _changed_meanwhile(db, draft)
    problem = _with_calls(draft.problem, json.dumps(row.calls))
    return Step(problem, Plan.model_validate_json(row.plan), row.summary, row.changed, row.by_hand)


@lru_cache(maxsize=16)
def _with_calls(problem_text: str, calls_text: str) -> Problem:
    problem = parse_problem(problem_text)
    edited = {call["id"]: Call.model_validate(call) for call in json.loads(calls_text)}
    return problem.replace(calls=[edited.get(call.id, call) for call in problem.calls])


def _write(db: Session, draft: DraftRow, author: str, **steps: int) -> None:
    """Of two writers who read the same revision, only the first matches a row here."""
    as_read = update(DraftRow).filter_by(id=draft.id, revision=draft.revision)
    saved = as_read.values(
        revision=draft.revision + 1, saved_by=author, saved_at=utc_now(), **steps
    )
    if not rows_changed(db, saved.execution_options(synchronize_session=False)):
        raise _changed_meanwhile(db, draft)
    db.refresh(draft)


def _add_step(db: Session, draft: DraftRow, step: Step) -> None:
    pairs = zip(step.problem.calls, parse_problem(draft.problem).calls, strict=True)
    row = DraftStepRow(
        draft_id=draft.id,
        number=draft.step,
        plan=step.plan.model_dump_json(),
        calls=[call.to_document() for call, original in pairs if call != original],
        summary=step.summary,
        changed=step.changed,
        by_hand=step.by_hand,
    )
    db.add(row)
    db.flush()


def _changed_meanwhile(db: Session, draft: DraftRow) -> ConflictError:
    latest = db.get(DraftRow, draft.id, populate_existing=True)
    what = f"changed by {latest.saved_by or 'someone'}" if latest else "deleted"
    return ConflictError(f"This draft was {what} after you loaded it. Nothing was saved.")
