"""A terminal's tide tables, a row a point."""

from collections.abc import Iterable
from datetime import datetime

from sqlalchemy import ForeignKey, func, insert, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from quayline.planning.errors import InputError
from quayline.planning.tide import MAX_TIDE_POINTS, Tide, TidePoint
from quayline.store.base import Base, Row, fetch, insert_row, utc_now
from quayline.store.errors import NotFoundError
from quayline.store.terminals import TerminalRow, lock_terminal


class TideRow(Row):
    __tablename__ = "tides"
    noun = "tide table"

    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), index=True
    )
    name: Mapped[str]
    kind: Mapped[str]
    first_at: Mapped[datetime]
    last_at: Mapped[datetime]
    point_count: Mapped[int]
    notes: Mapped[list[str]]
    created_at: Mapped[datetime] = mapped_column(default=utc_now)

    terminal: Mapped[TerminalRow] = relationship()


class TidePointRow(Base):
    __tablename__ = "tide_points"

    tide_id: Mapped[int] = mapped_column(
        ForeignKey("tides.id", ondelete="CASCADE"), primary_key=True
    )
    time: Mapped[datetime] = mapped_column(primary_key=True)
    height_m: Mapped[float]


def add_tide(
    db: Session, terminal: TerminalRow, name: str, tide: Tide, notes: Iterable[str] = ()
) -> TideRow:
    row = TideRow(
        terminal=terminal,
        name=name,
        kind=tide.kind,
        first_at=tide.points[0].time,
        last_at=tide.points[-1].time,
        point_count=len(tide.points),
        notes=list(notes),
    )
    insert_row(db, row)
    db.connection().execute(
        insert(TidePointRow),
        [{"tide_id": row.id, "time": p.time, "height_m": p.height_m} for p in tide.points],
    )
    return row


def get_tide(db: Session, tide_id: int) -> TideRow:
    return fetch(db, TideRow, tide_id)


def lock_tide(db: Session, tide_id: int) -> TideRow:
    """The table, for a change to it: see `lock_terminal`."""
    lock_terminal(db, get_tide(db, tide_id).terminal_id)
    return get_tide(db, tide_id)


def list_tides(db: Session, terminal_id: int) -> list[TideRow]:
    """Newest first."""
    query = select(TideRow).where(TideRow.terminal_id == terminal_id)
    return list(db.scalars(query.order_by(TideRow.id.desc())))


def load_tide(
    db: Session, row: TideRow, start: datetime | None = None, end: datetime | None = None
) -> Tide:
    """The table in the terminal's zone: all of it, or the points that span `start` to `end`."""
    time = TidePointRow.time
    points = select(time, TidePointRow.height_m).where(TidePointRow.tide_id == row.id)
    before = points.where(time <= (start or row.first_at), time < row.last_at)
    first = db.scalar(before.order_by(time.desc()).limit(1)) or row.first_at
    after = points.where(time >= (end or row.last_at), time > first)
    last = db.scalar(after.order_by(time).limit(1)) or row.last_at
    found = db.execute(points.where(time.between(first, last)).order_by(time))
    zone = row.terminal.terminal.zone
    local = [{"time": at.astimezone(zone), "height_m": height} for at, height in found]
    return Tide.model_validate({"kind": row.kind, "points": local})


def tide_state(db: Session, row: TideRow) -> list[tuple[datetime, float]]:
    """All that an edit can change in the table."""
    points = select(TidePointRow.time, TidePointRow.height_m).filter_by(tide_id=row.id)
    return [(time, height) for time, height in db.execute(points.order_by(TidePointRow.time))]


def set_tide_point(db: Session, row: TideRow, point: TidePoint) -> bool:
    """Add the point, or correct the height at its time. Whether that changed anything."""
    stored = db.get(TidePointRow, (row.id, point.time))
    if stored and stored.height_m == point.height_m:
        return False
    db.merge(TidePointRow(tide_id=row.id, time=point.time, height_m=point.height_m))
    _recount(db, row)
    return True


def remove_tide_point(db: Session, row: TideRow, time: datetime) -> None:
    point = db.get(TidePointRow, (row.id, time))
    if point is None:
        raise NotFoundError(f"the tide table has no point at {time.isoformat()}")
    db.delete(point)
    _recount(db, row)


def _recount(db: Session, row: TideRow) -> None:
    time = TidePointRow.time
    extent = select(func.min(time), func.max(time), func.count())
    first, last, count = db.execute(extent.where(TidePointRow.tide_id == row.id)).one()
    if not 2 <= count <= MAX_TIDE_POINTS:
        raise InputError(f"a tide table holds from 2 to {MAX_TIDE_POINTS:,} points")
    row.first_at, row.last_at, row.point_count = first, last, count
    db.flush()
