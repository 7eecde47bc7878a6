"""Published plans: numbered within their terminal, and never changed."""

from datetime import datetime
from functools import partial

from sqlalchemy import Select, Text, UniqueConstraint, select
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
    # What it tells the world outside, as JSON: see `services.bookings`.
    bookings: Mapped[str | None] = mapped_column(Text, deferred=True)


list_versions = partial(list_kept, table=VersionRow)


def require_publishable(source: Source) -> None:
    if what_if := source.lineage.what_if:
        raise ConflictError(
            f"This plan comes from a what-if ({what_if}), so it cannot be published. "
            "If that has come true, edit the terminal and plan the schedule again."
        )
    if broken := check_plan(source.problem, source.plan):
        raise ConflictError(f"A plan that breaks a rule cannot be published. {broken[0].message}")


def publish(db: Session, source: Source, note: str, author: str, user_id: int | None) -> VersionRow:
    require_publishable(source)
    problem, plan = source.problem, measured(source.problem, source.plan)
    series = _series(source, user_id)
    last = db.scalar(_newest_first(series).limit(1))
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
    version.published_at = version.branched_at = utc_now()
    try:
        return insert_row(db, version)
    except IntegrityError:
        raise ConflictError("Another plan was published at the same moment. Try again.") from None


def versions_around(
    db: Session, source: Source, user_id: int | None
) -> tuple[list[VersionRow], VersionRow | None]:
    """Those published since the plan branched off, newest first, and the last one before."""
    series = _newest_first(_series(source, user_id))
    is_later = VersionRow.published_at > (source.lineage.branched_at or utc_now())
    return list(db.scalars(series.where(is_later))), db.scalar(series.where(~is_later).limit(1))


def get_version(db: Session, version_id: int) -> VersionRow:
    return fetch(db, VersionRow, version_id)


def load_version(version: VersionRow) -> tuple[Problem, Plan]:
    return parse_problem(version.problem), Plan.model_validate_json(version.plan)


def version_source(version: VersionRow) -> Source:
    return Source(f"version {version.number}", *load_version(version), Lineage.of(version))


def _series(source: Source, user_id: int | None) -> str:
    terminal_id, name = source.lineage.terminal_id, source.problem.terminal.name
    return f"terminal {terminal_id}" if terminal_id else f"user {user_id} {name}"


def _newest_first(series: str) -> Select[VersionRow]:
    return select(VersionRow).filter_by(series=series).order_by(VersionRow.number.desc())
