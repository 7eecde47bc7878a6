"""A schedule's whole record: its calls with their actuals, also those that are past or dropped."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from quayline.desk.actuals import Actual
from quayline.desk.updating.known import Basis
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.versions import VersionRow

# SQLite before 3.32 takes at most 999 parameters.
_IDS_A_QUERY = 900


def version_in_force(db: Session, schedule_id: int) -> VersionRow | None:
    """The schedule's latest published version. The first release could publish a what-if."""
    query = select(VersionRow).filter_by(schedule_id=schedule_id, what_if=None)
    return db.scalar(query.order_by(VersionRow.id.desc()).limit(1))


def schedules_in_force(db: Session, terminal_id: int) -> list[ScheduleRow]:
    """Those that have a plan in force, the one last changed first."""
    published = select(VersionRow.id).filter_by(schedule_id=ScheduleRow.id, what_if=None).exists()
    query = select(ScheduleRow).filter_by(terminal_id=terminal_id).where(published)
    return list(db.scalars(query.order_by(ScheduleRow.updated_at.desc())))


def recorded_calls(db: Session, schedule: ScheduleRow) -> list[CallRow]:
    """The current calls and the past ones, in order of ETA."""
    return list(db.scalars(_calls(schedule).where(CallRow.standing != "dropped")))


def calls_named(db: Session, schedule: ScheduleRow, call_ids: Collection[str]) -> list[CallRow]:
    """Whatever their standing."""
    ids = list(set(call_ids))
    parts = (ids[first : first + _IDS_A_QUERY] for first in range(0, len(ids), _IDS_A_QUERY))
    queries = (_calls(schedule).where(CallRow.call_id.in_(part)) for part in parts)
    rows = (row for query in queries for row in db.scalars(query))
    return sorted(rows, key=lambda row: (row.eta, row.id))


def calls_put_away(db: Session, schedule: ScheduleRow, since: datetime) -> list[CallRow]:
    """The past and the dropped calls with an ETA from then on."""
    is_away = CallRow.standing.in_(("past", "dropped"))
    return list(db.scalars(_calls(schedule).where(is_away, CallRow.eta >= since)))


def last_sailing(db: Session, schedule: ScheduleRow, basis: Basis) -> datetime | None:
    """The latest sailing that was reported of the calls that a plan knew."""
    rows = calls_named(db, schedule, [call.id for call in basis.problem.calls])
    return max(filter(None, (row.actual.reported.unberthed_at for row in rows)), default=None)


def set_actual(row: CallRow, actual: Actual, *, is_live: bool) -> None:
    """Once a schedule `is_live`, with a plan in force, a call that has sailed is past.

    Until then a list of last month's calls can still be planned as it is.
    """
    row.actual = actual
    if actual.phase == "sailed" and (is_live or row.standing != "current"):
        row.standing = "past"
    else:
        row.standing = "current"


def _calls(schedule: ScheduleRow) -> Select[CallRow]:
    return select(CallRow).filter_by(schedule_id=schedule.id).order_by(CallRow.eta, CallRow.id)
