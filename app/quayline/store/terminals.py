"""Terminals."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.planning.terminal import Terminal
from quayline.store.base import Document, Row, fetch, insert_row, utc_now


class TerminalRow(Row):
    __tablename__ = "terminals"
    noun = "terminal"

    name: Mapped[str]
    document: Mapped[Document]
    created_at: Mapped[datetime] = mapped_column(default=utc_now)

    @property
    def terminal(self) -> Terminal:
        return Terminal.model_validate(self.document)


def add_terminal(db: Session, terminal: Terminal) -> TerminalRow:
    return insert_row(db, TerminalRow(name=terminal.name, document=terminal.to_document()))


def get_terminal(db: Session, terminal_id: int) -> TerminalRow:
    return fetch(db, TerminalRow, terminal_id)


def list_terminals(db: Session, ids: Collection[int] | None = None) -> list[TerminalRow]:
    query = select(TerminalRow).order_by(TerminalRow.name, TerminalRow.id)
    return list(db.scalars(query if ids is None else query.where(TerminalRow.id.in_(ids))))


def change_terminal(db: Session, row: TerminalRow, terminal: Terminal) -> None:
    row.name, row.document = terminal.name, terminal.to_document()
    db.flush()
