"""The tables of runs and their plans."""

from datetime import datetime
from typing import Literal

from sqlalchemy import BigInteger, ForeignKey, Index, String, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from quayline.store.base import Base, Document, Row, utc_now

RunState = Literal["queued", "running", "done", "failed", "cancelled"]
UNFINISHED = ("queued", "running")


class RunInputRow(Base):
    """The bulk of a run, kept apart from the row that changes several times a second."""

    __tablename__ = "run_inputs"

    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    problem: Mapped[str] = mapped_column(Text)
    basis: Mapped[str | None] = mapped_column(Text)
    start_from: Mapped[list[Document]] = mapped_column(deferred=True)


class RunRow(Row):
    """One search. It keeps its own copy of the problem, so later edits never change its plans."""

    __tablename__ = "runs"
    __table_args__ = (Index(None, "user_id", "started_at"), Row.__table_args__)
    noun = "run"

    # A run of a whole problem has no terminal, and belongs to its user.
    terminal_id: Mapped[int | None] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), index=True
    )
    schedule_id: Mapped[int | None] = mapped_column(
        ForeignKey("schedules.id", ondelete="SET NULL"), index=True
    )
    parent_id: Mapped[int | None] = mapped_column(
        ForeignKey("runs.id", ondelete="SET NULL"), index=True
    )
    user_id: Mapped[int | None]
    author: Mapped[str]
    label: Mapped[str]
    terminal_name: Mapped[str]
    call_count: Mapped[int]
    # See `Lineage`. A run of a schedule branches off when it is created.
    what_if: Mapped[str | None]
    branched_at: Mapped[datetime | None] = mapped_column(default=utc_now)

    given: Mapped[RunInputRow] = relationship(cascade="all, delete-orphan", passive_deletes=True)
    objectives: Mapped[list[str]]
    method: Mapped[str]
    seed: Mapped[int] = mapped_column(BigInteger)
    seconds: Mapped[float | None]
    iterations: Mapped[int | None] = mapped_column(BigInteger)

    state: Mapped[RunState] = mapped_column(String, default="queued", index=True)
    stage: Mapped[str | None]
    progress: Mapped[float] = mapped_column(default=0.0)
    points: Mapped[list[Document]] = mapped_column(default=list)
    stop_requested: Mapped[bool] = mapped_column(default=False)
    error: Mapped[str | None]

    attempts: Mapped[int] = mapped_column(default=0)
    token: Mapped[str | None]
    lease_until: Mapped[datetime | None]

    baseline: Mapped[Document | None] = mapped_column(deferred=True)
    bounds: Mapped[dict[str, float]] = mapped_column(default=dict)
    search: Mapped[Document | None]

    created_at: Mapped[datetime] = mapped_column(default=utc_now)
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]

    @property
    def basis(self) -> str | None:
        return self.given.basis

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED


class PlanRow(Base):
    __tablename__ = "plans"

    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    objectives: Mapped[dict[str, float]]
    document: Mapped[str] = mapped_column(Text)
