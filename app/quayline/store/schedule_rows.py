"""The tables of schedules, their calls and their periods."""

from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, Index, String, UniqueConstraint
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from quayline.desk.actuals import NO_NEWS, Actual
from quayline.planning.call import Call
from quayline.planning.problem import PERIOD_TYPES
from quayline.planning.record import Period
from quayline.store.base import Document, Row, utc_now
from quayline.store.terminals import TerminalRow

# A call is past once it has sailed, and dropped if it left the file before it berthed.
Standing = Literal["current", "past", "dropped"]


class CallRow(Row):
    __tablename__ = "calls"
    __table_args__ = (
        UniqueConstraint("schedule_id", "call_id"),
        Index(None, "vessel"),
        Index(None, "schedule_id", "standing", "eta"),
        Row.__table_args__,
    )
    noun = "call"

    schedule_id: Mapped[int] = mapped_column(ForeignKey("schedules.id", ondelete="CASCADE"))
    call_id: Mapped[str]
    vessel: Mapped[str]
    eta: Mapped[datetime]
    document: Mapped[Document]
    # The fields that the file lacked, each with how it was filled in.
    filled: Mapped[dict[str, str]]
    # The call as last uploaded. Where `document` differs, that is the planner's edit.
    uploaded: Mapped[Document | None]
    standing: Mapped[Standing] = mapped_column(String, default="current", server_default="current")
    # The ETA with which the call was first known. It never changes.
    first_eta: Mapped[datetime | None]
    actual_document: Mapped[Document | None]
    # The actuals as the file last gave them. Where `actual_document` differs, a planner spoke.
    uploaded_actual: Mapped[Document | None]
    # Its stay in the last version published before it berthed, with `version_id` and its `eta`.
    planned: Mapped[Document | None]
    # What Port Call events have changed, and what they found: see `services.port_call.applying`.
    heard: Mapped[Document | None]
    # The fields in which a planner typed over what a weekly window supplied, even with a blank.
    declined: Mapped[list[str] | None]

    @property
    def call(self) -> Call:
        return Call.model_validate(self.document)

    @call.setter
    def call(self, call: Call) -> None:
        self.call_id, self.vessel, self.eta = call.id, call.vessel, call.eta
        self.first_eta = self.first_eta or call.eta
        self.document = call.to_document()

    @property
    def actual(self) -> Actual:
        return Actual.model_validate(self.actual_document) if self.actual_document else NO_NEWS

    @actual.setter
    def actual(self, actual: Actual) -> None:
        self.actual_document = actual.to_document() or None


class PeriodRow(Row):
    __tablename__ = "periods"
    noun = "closure or outage"

    schedule_id: Mapped[int] = mapped_column(
        ForeignKey("schedules.id", ondelete="CASCADE"), index=True
    )
    kind: Mapped[str]
    document: Mapped[Document]

    @property
    def period(self) -> Period:
        return PERIOD_TYPES[self.kind].model_validate(self.document)


class ScheduleRow(Row):
    __tablename__ = "schedules"
    noun = "schedule"

    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), index=True
    )
    name: Mapped[str]
    # The planner's choices. Without them, see `plan_start` and `tide_for`.
    start: Mapped[datetime | None]
    tide_id: Mapped[int | None] = mapped_column(ForeignKey("tides.id", ondelete="SET NULL"))
    notes: Mapped[list[str]]
    created_at: Mapped[datetime] = mapped_column(default=utc_now)
    updated_at: Mapped[datetime] = mapped_column(default=utc_now)

    # So that a writer without `lock_schedule` fails, rather than overwrite what it has not read.
    __mapper_args__: Any = {"version_id_col": updated_at, "version_id_generator": False}  # noqa: RUF012

    terminal: Mapped[TerminalRow] = relationship()
    # Only the current ones, so that a long record costs nothing. For the rest, see `record`.
    calls: Mapped[list[CallRow]] = relationship(
        primaryjoin="and_(ScheduleRow.id == CallRow.schedule_id, CallRow.standing == 'current')",
        cascade="all, delete-orphan",
        passive_deletes=True,
        order_by=(CallRow.eta, CallRow.id),
    )
    periods: Mapped[list[PeriodRow]] = relationship(
        cascade="all, delete-orphan", passive_deletes=True, order_by=PeriodRow.id
    )

    @property
    def revision(self) -> str:
        """Tells whether anything in it has changed since a page showed it."""
        return self.updated_at.isoformat()


def save_schedule(db: Session, schedule: ScheduleRow) -> None:
    """Write the changes made to the schedule and its rows."""
    schedule.updated_at = utc_now()
    db.flush()
    db.expire(schedule, ["calls", "periods"])
