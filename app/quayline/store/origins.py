"""The plan that a re-solve, a replan or a what-if started from, frozen as it then was."""

from dataclasses import replace
from typing import Literal

from sqlalchemy import ForeignKey, String, Text
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.planning.plan import Plan
from quayline.store.base import Base
from quayline.store.errors import NotFoundError
from quayline.store.kept_plans import Lineage, Source
from quayline.store.runs import get_run, parse_problem

OriginKind = Literal["resolve", "replan", "what_if"]


class OriginRow(Base):
    __tablename__ = "origins"

    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    kind: Mapped[OriginKind] = mapped_column(String)
    title: Mapped[str]
    # Of the plan itself, without what the run went on to suppose.
    what_if: Mapped[str | None]
    notes: Mapped[list[str]]
    problem: Mapped[str] = mapped_column(Text, deferred=True)
    plan: Mapped[str] = mapped_column(Text, deferred=True)


def add_origin(
    db: Session, run_id: int, kind: OriginKind, source: Source, notes: list[str]
) -> None:
    origin = OriginRow(
        run_id=run_id,
        kind=kind,
        title=source.title,
        what_if=source.lineage.what_if,
        notes=notes,
        problem=source.problem.model_dump_json(exclude_none=True),
        plan=source.plan.model_dump_json(),
    )
    db.add(origin)
    db.flush()


def find_origin(db: Session, run_id: int) -> OriginRow | None:
    return db.get(OriginRow, get_run(db, run_id).id)


def get_origin(db: Session, run_id: int) -> OriginRow:
    origin = find_origin(db, run_id)
    if origin is None:
        raise NotFoundError(f"run {run_id} was not started from a plan")
    return origin


def origin_source(db: Session, run_id: int) -> Source:
    origin = get_origin(db, run_id)
    problem, plan = parse_problem(origin.problem), Plan.model_validate_json(origin.plan)
    lineage = replace(Lineage.of(get_run(db, run_id)), what_if=origin.what_if, basis=None)
    return Source(origin.title, problem, plan, lineage)
