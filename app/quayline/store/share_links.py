"""Read-only links to published plans."""

import secrets
from datetime import datetime

from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from quayline.store.base import Row, fetch, insert_row, utc_now
from quayline.store.errors import NotFoundError
from quayline.store.schedule_rows import ScheduleRow
from quayline.store.versions import VersionRow


class LinkRow(Row):
    __tablename__ = "share_links"
    noun = "link"

    # It shows either one version, or whichever is in force for a schedule.
    version_id: Mapped[int | None] = mapped_column(
        ForeignKey("versions.id", ondelete="CASCADE"), index=True
    )
    schedule_id: Mapped[int | None] = mapped_column(
        ForeignKey("schedules.id", ondelete="CASCADE"), index=True
    )
    # With a line, every other ship is only occupied quay.
    line: Mapped[str | None]
    # Not hashed, so that it can be copied again: it opens nothing that this database does not hold.
    token: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str]
    author: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=utc_now)

    version: Mapped[VersionRow | None] = relationship()
    schedule: Mapped[ScheduleRow | None] = relationship()


# What a link shows: that one version, or the schedule's plan in force.
Shared = VersionRow | ScheduleRow


def add_link(
    db: Session, shared: Shared, label: str, author: str, line: str | None = None
) -> LinkRow:
    token = secrets.token_urlsafe(24)
    return insert_row(
        db, LinkRow(**_key(shared), token=token, label=label, author=author, line=line)
    )


def list_links(db: Session, shared: Shared) -> list[LinkRow]:
    return list(db.scalars(select(LinkRow).filter_by(**_key(shared)).order_by(LinkRow.id)))


def get_link(db: Session, shared: Shared, link_id: int) -> LinkRow:
    link = fetch(db, LinkRow, link_id)
    if shared not in (link.version, link.schedule):
        raise NotFoundError(f"there is no {link.noun} {link_id}")
    return link


def follow_link(db: Session, token: str) -> LinkRow:
    link = db.scalar(select(LinkRow).filter_by(token=token)) if token.isprintable() else None
    if link is None:
        raise NotFoundError(
            "this link is incomplete or was revoked: ask the terminal for a new one"
        )
    return link


def is_superseded(db: Session, version: VersionRow) -> bool:
    later = select(VersionRow.id).filter_by(series=version.series)
    return db.scalar(later.where(VersionRow.number > version.number).limit(1)) is not None


def _key(shared: Shared) -> dict[str, int]:
    return {"version_id" if isinstance(shared, VersionRow) else "schedule_id": shared.id}
