"""People, and what each may do at each terminal."""

from collections.abc import Mapping
from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, String, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from quayline.planning.errors import InputError
from quayline.store.base import Base, Row, fetch, insert_row, utc_now
from quayline.store.terminals import get_terminal

Role = Literal["viewer", "planner"]

MAX_NAME_LENGTH = 100


class RoleRow(Base):
    __tablename__ = "roles"

    user_id: Mapped[int] = mapped_column(
        ForeignKey("users.id", ondelete="CASCADE"), primary_key=True
    )
    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), primary_key=True
    )
    role: Mapped[Role] = mapped_column(String)


class UserRow(Row):
    __tablename__ = "users"
    noun = "person"

    name: Mapped[str]
    # The name without its case, so that two people cannot differ by that alone.
    login: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str]
    is_admin: Mapped[bool]
    created_at: Mapped[datetime] = mapped_column(default=utc_now)

    role_rows: Mapped[list[RoleRow]] = relationship(cascade="all, delete-orphan", lazy="joined")

    @property
    def roles(self) -> dict[int, Role]:
        return {row.terminal_id: row.role for row in self.role_rows}


def login_of(name: str) -> str:
    return name.strip().casefold()


def has_accounts(db: Session) -> bool:
    return db.scalar(select(UserRow.id).limit(1)) is not None


def add_user(db: Session, name: str, password_hash: str, is_admin: bool = False) -> UserRow:
    """The first person is always an administrator."""
    name = name.strip()
    if not (0 < len(name) <= MAX_NAME_LENGTH and name.isprintable()):
        raise InputError(f"a name has from 1 to {MAX_NAME_LENGTH} printable characters")
    if find_user(db, name):
        raise InputError(f"there is already someone called {name}")
    is_admin = is_admin or not has_accounts(db)
    user = UserRow(name=name, login=login_of(name), password_hash=password_hash, is_admin=is_admin)
    return insert_row(db, user)


def get_user(db: Session, user_id: int) -> UserRow:
    return fetch(db, UserRow, user_id)


def find_user(db: Session, name: str) -> UserRow | None:
    if not name.isprintable():
        return None
    return db.scalars(select(UserRow).filter_by(login=login_of(name))).unique().one_or_none()


def list_users(db: Session) -> list[UserRow]:
    return list(db.scalars(select(UserRow).order_by(UserRow.login)).unique())


def set_access(db: Session, user: UserRow, is_admin: bool, roles: Mapping[int, Role]) -> None:
    if user.is_admin and not is_admin:
        _require_another_admin(db, user)
    rows = [RoleRow(terminal_id=get_terminal(db, at).id, role=role) for at, role in roles.items()]
    user.is_admin, user.role_rows = is_admin, rows
    db.flush()


def remove_user(db: Session, user: UserRow) -> None:
    _require_another_admin(db, user)
    db.delete(user)
    db.flush()


def _require_another_admin(db: Session, user: UserRow) -> None:
    """Without accounts the server would be open to whoever can reach it on loopback."""
    # The write takes SQLite's lock and the query PostgreSQL's, so that two administrators
    # cannot remove each other at once.
    user.is_admin = False
    db.flush()
    if db.scalar(select(UserRow.id).where(UserRow.is_admin).limit(1).with_for_update()) is None:
        raise InputError(f"{user.name} is the only administrator; make another one first")
