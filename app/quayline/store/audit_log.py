"""The audit log's table. Entries are only ever added."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.store.base import Row, utc_now


class AuditRow(Row):
    __tablename__ = "audit_log"

    at: Mapped[datetime] = mapped_column(default=utc_now)
    # A name, not a key: the entry outlives the account.
    author: Mapped[str]
    action: Mapped[str]
    subject: Mapped[str]
    terminal_id: Mapped[int | None] = mapped_column(
        ForeignKey("terminals.id", ondelete="SET NULL"), index=True
    )


def list_entries(
    db: Session, terminal_ids: Collection[int] | None, find: str, before: int | None, limit: int
) -> list[AuditRow]:
    """Newest first. Entries of no terminal are listed only when `terminal_ids` is None."""
    query = select(AuditRow).order_by(AuditRow.id.desc()).limit(limit)
    if terminal_ids is not None:
        query = query.where(AuditRow.terminal_id.in_(terminal_ids))
    if before is not None:
        query = query.where(AuditRow.id < before)
    if find:
        sentence = AuditRow.author + " " + AuditRow.action + " " + AuditRow.subject
        query = query.where(sentence.icontains(find, autoescape=True))
    return list(db.scalars(query))
