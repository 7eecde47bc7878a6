"""Browser sessions and API tokens. Only a hash of each secret is stored."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import ColumnElement, ForeignKey, String, delete, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from quayline.store.base import Row, insert_row, rows_changed, utc_now
from quayline.store.people import UserRow

CredentialKind = Literal["session", "token"]

SESSION_LIFE = timedelta(days=30)
SESSION_IDLE_LIMIT = timedelta(days=4)


class CredentialRow(Row):
    __tablename__ = "credentials"
    noun = "session or token"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    kind: Mapped[CredentialKind] = mapped_column(String)
    # A session's browser and address, or what a token is for.
    label: Mapped[str]
    secret_hash: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime] = mapped_column(default=utc_now)
    last_used_at: Mapped[datetime | None]

    user: Mapped[UserRow] = relationship(lazy="joined")


def issue_credential(db: Session, user: UserRow, kind: CredentialKind, label: str) -> str:
    """Gives the secret, which cannot be had again."""
    db.execute(delete(CredentialRow).where(_has_expired()))
    secret = f"quayline_{secrets.token_urlsafe(32)}"
    row = CredentialRow(user=user, kind=kind, label=label, secret_hash=_hash(secret))
    if kind == "session":
        row.last_used_at = utc_now()
    insert_row(db, row)
    return secret


def find_credential(db: Session, kind: CredentialKind, secret: str) -> CredentialRow | None:
    query = select(CredentialRow).filter_by(kind=kind, secret_hash=_hash(secret))
    return db.scalars(query.where(~_has_expired())).unique().one_or_none()


def list_credentials(db: Session, user: UserRow, kind: CredentialKind) -> list[CredentialRow]:
    query = select(CredentialRow).filter_by(user_id=user.id, kind=kind).where(~_has_expired())
    return list(db.scalars(query.order_by(CredentialRow.id.desc())).unique())


def revoke_credentials(db: Session, user: UserRow, *conditions: ColumnElement[bool]) -> int:
    """End those of the person's sessions and tokens that meet the conditions; give their number."""
    ending = delete(CredentialRow).where(CredentialRow.user_id == user.id, *conditions)
    return rows_changed(db, ending)


def _has_expired() -> ColumnElement[bool]:
    now = utc_now()
    is_old = CredentialRow.created_at < now - SESSION_LIFE
    is_idle = CredentialRow.last_used_at < now - SESSION_IDLE_LIMIT
    return (CredentialRow.kind == "session") & (is_old | is_idle)


def _hash(secret: str) -> str:
    # The secrets are 256 random bits, so a fast hash leaves nothing to guess.
    return hashlib.sha256(secret.encode()).hexdigest()
