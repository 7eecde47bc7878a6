"""Files that wait in a preview, and what a terminal's earlier uploads have taught."""

import hashlib
import json
from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import ForeignKey, LargeBinary, delete, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from quayline.store.base import Base, Document, Row, fetch, insert_row, utc_now
from quayline.store.errors import NotFoundError
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.terminals import TerminalRow, lock_terminal

KEPT_FOR = timedelta(days=1)
MOST_WAITING = 20
_MOST_EARLIER_CALLS = 20_000
# The kind of upload that is no longer waiting, and holds its file's calls as JSON.
_STORED = "stored"


class UploadRow(Row):
    __tablename__ = "uploads"
    noun = "upload"

    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), index=True
    )
    # The schedule of which the file is a newer version.
    schedule_id: Mapped[int | None] = mapped_column(ForeignKey("schedules.id", ondelete="CASCADE"))
    kind: Mapped[str]
    name: Mapped[str]
    data: Mapped[bytes] = mapped_column(LargeBinary)
    created_at: Mapped[datetime] = mapped_column(default=utc_now)

    terminal: Mapped[TerminalRow] = relationship()
    schedule: Mapped[ScheduleRow | None] = relationship()


class MappingRow(Base):
    """The options last used at a terminal for files with one set of headers."""

    __tablename__ = "mappings"

    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), primary_key=True
    )
    headers_hash: Mapped[str] = mapped_column(primary_key=True)
    options: Mapped[Document]


def add_upload(db: Session, upload: UploadRow) -> UploadRow:
    """Abandoned uploads make room for it."""
    is_waiting = UploadRow.kind != _STORED
    own = select(UploadRow.id).where(is_waiting, UploadRow.terminal_id == upload.terminal_id)
    oldest = own.order_by(UploadRow.id.desc()).offset(MOST_WAITING - 1)
    is_stale = UploadRow.created_at < utc_now() - KEPT_FOR
    db.execute(delete(UploadRow).where(is_waiting, is_stale | UploadRow.id.in_(oldest)))
    return insert_row(db, upload)


def get_upload(db: Session, upload_id: int, kind: str) -> UploadRow:
    upload = fetch(db, UploadRow, upload_id)
    if upload.kind != kind:
        raise NotFoundError(f"there is no {kind} upload {upload_id}")
    return upload


def lock_upload(db: Session, upload_id: int, kind: str) -> UploadRow:
    """The upload, to be stored, unless that was done meanwhile: see `lock_terminal`."""
    lock_terminal(db, get_upload(db, upload_id, kind).terminal_id)
    return get_upload(db, upload_id, kind)


def filed_calls(db: Session, schedule: ScheduleRow) -> list[Document]:
    """What `remember_filed_calls` was last given for the schedule."""
    data = db.scalar(select(UploadRow.data).filter_by(schedule_id=schedule.id, kind=_STORED))
    calls: list[Document] = json.loads(data or b"[]")
    return calls


def remember_filed_calls(db: Session, schedule: ScheduleRow, calls: list[Document]) -> None:
    """The calls of the schedule's latest file, which tell later what the planner has deleted."""
    key = {"schedule_id": schedule.id, "kind": _STORED}
    db.execute(delete(UploadRow).filter_by(**key))
    data = json.dumps(calls).encode()
    db.add(UploadRow(**key, terminal_id=schedule.terminal_id, name=schedule.name, data=data))


def recall_mapping(db: Session, terminal_id: int, headers: Sequence[str]) -> Document:
    row = db.get(MappingRow, (terminal_id, _hash(headers)))
    return dict(row.options) if row else {}


def remember_mapping(
    db: Session, terminal_id: int, headers: Sequence[str], options: Document
) -> None:
    db.merge(MappingRow(terminal_id=terminal_id, headers_hash=_hash(headers), options=options))


def earlier_calls(db: Session, terminal_id: int) -> list[tuple[Document, dict[str, str]]]:
    """The terminal's calls, each with the marks of its filled values. The latest ETA is last."""
    query = (
        select(CallRow.document, CallRow.filled)
        .join(ScheduleRow)
        .where(ScheduleRow.terminal_id == terminal_id)
        .order_by(CallRow.eta.desc(), CallRow.id.desc())
        .limit(_MOST_EARLIER_CALLS)
    )
    return [(document, filled) for document, filled in db.execute(query)][::-1]


def _hash(headers: Sequence[str]) -> str:
    return hashlib.sha256(json.dumps(sorted(headers)).encode()).hexdigest()
