"""The Port Call events that a schedule has been sent, each with the call that it is about."""

from collections.abc import Collection, Iterator
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ForeignKey, Index, Text, UniqueConstraint, delete, select
from sqlalchemy.orm import InstrumentedAttribute, Mapped, Session, mapped_column

from quayline.store.base import Row, utc_now
from quayline.store.schedule_rows import CallRow, ScheduleRow

# The sender's ids, by which events belong together.
SENDERS_IDS = ("event_id", "terminal_call_id", "port_call_id", "service_id")
UNMATCHED_LIFE = timedelta(days=14)
# SQLite before 3.32 takes at most 999 parameters.
_VALUES_A_QUERY = 900


class EventRow(Row):
    __tablename__ = "port_call_events"
    __table_args__ = (
        UniqueConstraint("schedule_id", "digest"),
        *(Index(None, "schedule_id", name) for name in SENDERS_IDS),
        Row.__table_args__,
    )
    noun = "event"

    schedule_id: Mapped[int] = mapped_column(ForeignKey("schedules.id", ondelete="CASCADE"))
    digest: Mapped[str]
    event_id: Mapped[str | None]
    terminal_call_id: Mapped[str | None]
    port_call_id: Mapped[str | None]
    service_id: Mapped[str | None]
    call_row: Mapped[int | None] = mapped_column(
        ForeignKey("calls.id", ondelete="CASCADE"), index=True
    )
    # Whether the event itself tells which call it is about, and not only others with its ids.
    names_call: Mapped[bool] = mapped_column(default=False)
    received_at: Mapped[datetime] = mapped_column(default=utc_now)
    # The JSON as it came, which may hold what a JSON column refuses.
    document: Mapped[str] = mapped_column(Text)


def events_with(
    db: Session, schedule: ScheduleRow, column: InstrumentedAttribute[Any], among: Collection[Any]
) -> Iterator[EventRow]:
    values, query = list(among), select(EventRow).filter_by(schedule_id=schedule.id)
    for first in range(0, len(values), _VALUES_A_QUERY):
        yield from db.scalars(query.where(column.in_(values[first : first + _VALUES_A_QUERY])))


def with_relatives(db: Session, schedule: ScheduleRow, rows: list[EventRow]) -> list[EventRow]:
    """These events, and all that are joined to them by the sender's ids."""
    found, new = dict.fromkeys(rows), rows
    asked: dict[str, set[str | None]] = {name: {None} for name in SENDERS_IDS}
    while new:
        joined: list[EventRow] = []
        for name in SENDERS_IDS:
            ids = {getattr(row, name) for row in new} - asked[name]
            asked[name] |= ids
            joined += events_with(db, schedule, getattr(EventRow, name), ids)
        new = [row for row in joined if row not in found]
        found |= dict.fromkeys(new)
    return list(found)


def all_calls(db: Session, schedule: ScheduleRow) -> list[CallRow]:
    """Whatever their standing, which events change."""
    query = select(CallRow).filter_by(schedule_id=schedule.id)
    return list(db.scalars(query.order_by(CallRow.first_eta, CallRow.id)))


def forget_unmatched(db: Session, schedule: ScheduleRow) -> None:
    unmatched = delete(EventRow).filter_by(schedule_id=schedule.id, call_row=None)
    db.execute(unmatched.where(EventRow.received_at < utc_now() - UNMATCHED_LIFE))
