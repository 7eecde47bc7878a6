"""Published plans: numbered within their terminal, and never changed."""

from datetime import datetime
from functools import partial

from sqlalchemy import Text, UniqueConstraint, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.analysis.comparison import changes
from quayline.planning.check import check_plan
from quayline.planning.measures import measured
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.store.base import Row, fetch, insert_row, utc_now
from quayline.store.errors import ConflictError
from quayline.store.kept_plans import KeptRow, Lineage, Source, list_kept
from quayline.store.runs import parse_problem


class VersionRow(KeptRow):
    __tablename__ = "versions"
    __table_args__ = (UniqueConstraint("series", "number"), Row.__table_args__)
    noun = "version"

    # What it is numbered within: a stored terminal, or else one user's terminals of one name.
    series: Mapped[str]
    number: Mapped[int]
    note: Mapped[str]
    author: Mapped[str]
    published_at: Mapped[datetime] = mapped_column(default=utc_now)
    # Calls moved since the version before.
    changes: Mapped[int | None]
    plan: Mapped[str] = mapped_column(Text, deferred=True)


list_versions = partial(list_kept, table=VersionRow)


def publish(db: Session, source: Source, note: str, author: str, user_id: int | None) -> VersionRow:
    problem, plan = source.problem, measured(source.problem, source.plan)
    if broken := check_plan(problem, plan):
        raise ConflictError(f"A plan that breaks a rule cannot be published. {broken[0].message}")
    terminal_id = source.lineage.terminal_id
    series = f"terminal {terminal_id}" if terminal_id else f"user {user_id} {problem.terminal.name}"
    last = db.scalar(
        select(VersionRow).filter_by(series=series).order_by(VersionRow.number.desc()).limit(1)
    )
    if last and last.note == note and load_version(last) == (problem, plan):
        raise ConflictError(f"This plan is published already, as version {last.number}.")
    moved = last and sum(each.is_moved for each in changes(problem, plan, *load_version(last)))
    version = VersionRow(
        series=series,
        number=last.number + 1 if last else 1,
        note=note,
        author=author,
        user_id=user_id,
        changes=moved,
        plan=plan.model_dump_json(),
        **source.columns(),
    )
    try:
        return insert_row(db, version)
    except IntegrityError:
        raise ConflictError("Another plan was published at the same moment. Try again.") from None


def get_version(db: Session, version_id: int) -> VersionRow:
    return fetch(db, VersionRow, version_id)


def load_version(version: VersionRow) -> tuple[Problem, Plan]:
    return parse_problem(version.problem), Plan.model_validate_json(version.plan)


def version_source(version: VersionRow) -> Source:
    return Source(f"version {version.number}", *load_version(version), Lineage.of(version))
