"""What drafts, versions and the plans of runs have in common: a plan, and where it belongs."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any, TypeVar

from sqlalchemy import ForeignKey, Text, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.desk.updating.known import Basis
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.store.base import Row
from quayline.store.run_rows import RunRow


class KeptRow(Row):
    """It has its own copy of the problem, so it outlives its run and its schedule."""

    __abstract__ = True

    terminal_id: Mapped[int | None] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), index=True
    )
    schedule_id: Mapped[int | None] = mapped_column(
        ForeignKey("schedules.id", ondelete="SET NULL"), index=True
    )
    run_id: Mapped[int | None] = mapped_column(
        ForeignKey("runs.id", ondelete="SET NULL"), index=True
    )
    user_id: Mapped[int | None]
    objectives: Mapped[list[str]]
    what_if: Mapped[str | None]
    branched_at: Mapped[datetime | None]
    problem: Mapped[str] = mapped_column(Text, deferred=True)
    basis: Mapped[str | None] = mapped_column(Text, deferred=True)


@dataclass(frozen=True)
class Lineage:
    """Where a plan belongs, and what it was optimised for. What is made from it inherits this."""

    terminal_id: int | None
    schedule_id: int | None
    run_id: int | None
    objectives: list[str]
    # What the plan supposes that is not so, as in "no tide". Such a plan is never published.
    what_if: str | None = None
    # The versions published after this time are not among those that the plan builds on.
    branched_at: datetime | None = None
    # What was known of the schedule when it was planned: a `Basis`, as JSON.
    basis: str | None = None

    @classmethod
    def of(cls, row: RunRow | KeptRow) -> "Lineage":
        run_id = row.id if isinstance(row, RunRow) else row.run_id
        inherited = row.objectives, row.what_if, row.branched_at, row.basis
        return cls(row.terminal_id, row.schedule_id, run_id, *inherited)

    def load_basis(self) -> Basis | None:
        return _parse_basis(self.basis) if self.basis else None

    def whole_moves(self, problem: Problem) -> dict[str, int]:
        return basis.whole_moves(problem) if (basis := self.load_basis()) else {}


@lru_cache(maxsize=16)
def _parse_basis(text: str) -> Basis:
    return Basis.model_validate_json(text)


@dataclass(frozen=True)
class Source:
    """A stored plan of any kind. `title` names it in a sentence, as in "version 3"."""

    title: str
    problem: Problem
    plan: Plan
    lineage: Lineage

    def columns(self) -> dict[str, Any]:
        """The fields of a `KeptRow` made from it, but for `user_id`."""
        return asdict(self.lineage) | {"problem": self.problem.model_dump_json(exclude_none=True)}


Kept = TypeVar("Kept", bound=KeptRow)


def list_kept(
    db: Session,
    table: type[Kept],
    *,
    terminal_ids: Collection[int] | None = None,
    user_id: int | None = None,
    limit: int = 50,
    offset: int = 0,
    **having: int | None,
) -> list[Kept]:
    """Newest first. `having` gives any of terminal_id, schedule_id and run_id.

    With `terminal_ids`, only their rows and the user's rows of no terminal.
    """
    query = select(table).filter_by(**{name: at for name, at in having.items() if at is not None})
    if terminal_ids is not None:
        own = table.terminal_id.is_(None) & (table.user_id == user_id)
        query = query.where(table.terminal_id.in_(terminal_ids) | own)
    return list(db.scalars(query.order_by(table.id.desc()).limit(limit).offset(offset)))
