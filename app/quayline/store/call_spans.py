"""How many calls each schedule holds, and over which days, without loading them."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from quayline.store.schedule_rows import CallRow, ScheduleRow


class CallSpan(NamedTuple):
    calls: int
    first_eta: datetime
    last_eta: datetime


def call_spans(db: Session, terminal_id: int) -> dict[int, CallSpan]:
    """By schedule. One without calls is left out."""
    query = (
        select(CallRow.schedule_id, func.count(), func.min(CallRow.eta), func.max(CallRow.eta))
        .join(ScheduleRow)
        .where(ScheduleRow.terminal_id == terminal_id)
        .group_by(CallRow.schedule_id)
    )
    return {row[0]: CallSpan._make(row[1:]) for row in db.execute(query)}
