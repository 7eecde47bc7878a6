"""Terminals."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import select, update
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.planning.service_windows import DEFAULT_PRIORITY
from quayline.planning.terminal import Terminal
from quayline.store.base import Document, Row, fetch, insert_row, utc_now


class TerminalRow(Row):
    __tablename__ = "terminals"
    noun = "terminal"

    name: Mapped[str]
    document: Mapped[Document]
    # Of a ship on its weekly window. Like the windows, it is no part of a problem file's terminal.
    window_priority: Mapped[float] = mapped_column(
        default=DEFAULT_PRIORITY, server_default=f"{DEFAULT_PRIORITY:g}"
    )
    created_at: Mapped[datetime] = mapped_column(default=utc_now)

    @property
    def terminal(self) -> Terminal:
        return Terminal.model_validate(self.document)


def add_terminal(db: Session, terminal: Terminal) -> TerminalRow:
    return insert_row(db, TerminalRow(name=terminal.name, document=terminal.to_document()))


def get_terminal(db: Session, terminal_id: int) -> TerminalRow:
    return fetch(db, TerminalRow, terminal_id)


def lock_terminal(db: Session, terminal_id: int) -> TerminalRow:
    """Wait for the turn to change the terminal or anything of its own, and keep it until commit.

    Whatever the session read before is read again, so a check that follows cannot be overtaken.
    """
    row = get_terminal(db, terminal_id)
    # SQLite has no SELECT … FOR UPDATE, but a write that changes nothing locks on both databases.
    unchanged = update(TerminalRow).filter_by(id=row.id).values(name=TerminalRow.name)
    db.execute(unchanged.execution_options(synchronize_session=False))
    db.expire_all()
    return get_terminal(db, terminal_id)


def list_terminals(db: Session, ids: Collection[int] | None = None) -> list[TerminalRow]:
    query = select(TerminalRow).order_by(TerminalRow.name, TerminalRow.id)
    return list(db.scalars(query if ids is None else query.where(TerminalRow.id.in_(ids))))


def change_terminal(db: Session, row: TerminalRow, terminal: Terminal) -> bool:
    """Whether that changed anything."""
    if terminal.model_dump() == row.terminal.model_dump():
        return False
    row.name, row.document = terminal.name, terminal.to_document()
    db.flush()
    return True
