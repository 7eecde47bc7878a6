"""Recent tries at a password. They are kept here so that every web process counts them."""

import hashlib
from datetime import datetime

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.store.base import Row, insert_row, utc_now
from quayline.store.people import login_of


class AttemptRow(Row):
    __tablename__ = "sign_in_attempts"

    # Hashed, because people sometimes type their password in place of their name.
    name_hash: Mapped[str] = mapped_column(index=True)
    address: Mapped[str] = mapped_column(index=True)
    at: Mapped[datetime] = mapped_column(default=utc_now)


def add_attempt(db: Session, name: str, address: str, forget_before: datetime) -> AttemptRow:
    db.execute(delete(AttemptRow).where(AttemptRow.at < forget_before))
    return insert_row(db, AttemptRow(name_hash=_hash(name), address=address))


def count_attempts(db: Session, name: str | None = None, address: str | None = None) -> int:
    return db.scalar(select(func.count(AttemptRow.id)).filter_by(**_match(name, address))) or 0


def forget_attempts(db: Session, name: str, address: str | None = None) -> None:
    db.execute(delete(AttemptRow).filter_by(**_match(name, address)))


def _match(name: str | None, address: str | None) -> dict[str, str]:
    given = {"name_hash": None if name is None else _hash(name), "address": address}
    return {column: value for column, value in given.items() if value is not None}


def _hash(name: str) -> str:
    return hashlib.sha256(login_of(name).encode(errors="replace")).hexdigest()
