"""Which workers are alive: each reports here every second."""

from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import delete, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.settings import Settings
from quayline.store.base import Base
from quayline.store.lease import shared_now

WorkerStatus = Literal["ready", "compiling", "absent"]

_FORGOTTEN_AFTER = timedelta(days=1)


class WorkerRow(Base):
    __tablename__ = "workers"

    name: Mapped[str] = mapped_column(primary_key=True)
    status: Mapped[str]
    seen_at: Mapped[datetime]


def mark_alive(db: Session, name: str, status: WorkerStatus) -> None:
    db.merge(WorkerRow(name=name, status=status, seen_at=shared_now(db)))
    db.flush()


def mark_gone(db: Session, name: str) -> None:
    stale = WorkerRow.seen_at < shared_now(db) - _FORGOTTEN_AFTER
    db.execute(delete(WorkerRow).where((WorkerRow.name == name) | stale))


def living_workers(db: Session, settings: Settings) -> dict[str, str]:
    """The status of each worker heard from within a lease, by name."""
    since = shared_now(db) - timedelta(seconds=settings.lease_seconds)
    heard = select(WorkerRow.name, WorkerRow.status).where(WorkerRow.seen_at >= since)
    return dict(db.execute(heard).all())


def worker_status(db: Session, settings: Settings) -> WorkerStatus:
    statuses = living_workers(db, settings).values()
    return "ready" if "ready" in statuses else "compiling" if statuses else "absent"
