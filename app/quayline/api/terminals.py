"""Terminals."""

from fastapi import APIRouter
from pydantic import Field

from quayline.access.context import Db
from quayline.access.rules import Admin, Planner, SignedIn, Viewer
from quayline.api.etags import Match, Tags
from quayline.planning.terminal import Terminal
from quayline.services.audit import audit
from quayline.store import terminals as store

router = APIRouter(prefix="/terminals", tags=["terminals"])


class StoredTerminal(Terminal):
    id: int


class ChangedTerminal(Terminal):
    """A terminal as it was read may be sent back: its `id` is ignored."""

    id: int | None = Field(default=None, exclude=True)


def _shown(row: store.TerminalRow) -> StoredTerminal:
    return StoredTerminal(id=row.id, **row.document)


@router.get("")
def list_terminals(actor: SignedIn, db: Db) -> list[StoredTerminal]:
    return [_shown(row) for row in store.list_terminals(db, actor.terminal_ids)]


@router.post("", status_code=201)
def add_terminal(terminal: Terminal, actor: Admin, db: Db, tags: Tags) -> StoredTerminal:
    """Takes the `terminal` of a problem file."""
    row = store.add_terminal(db, terminal)
    audit(db, actor, "created", f"terminal {row.name}", row.id)
    return tags.give(_shown(row))


@router.get("/{terminal_id}")
def get_terminal(terminal_id: int, actor: Viewer, db: Db, tags: Tags) -> StoredTerminal:
    return tags.give(_shown(store.get_terminal(db, terminal_id)))


@router.put("/{terminal_id}")
def change_terminal(
    terminal_id: int, terminal: ChangedTerminal, actor: Planner, db: Db, tags: Match
) -> StoredTerminal:
    """Earlier runs keep the terminal as it was."""
    row = store.lock_terminal(db, terminal_id)
    tags.require(lambda: _shown(row))
    if store.change_terminal(db, row, terminal):
        audit(db, actor, "edited", f"terminal {row.name}", row.id)
    return tags.give(_shown(row))


@router.delete("/{terminal_id}", status_code=204)
def delete_terminal(terminal_id: int, actor: Admin, db: Db, tags: Match) -> None:
    """Its schedules, tide tables, runs and plans go with it."""
    row = store.lock_terminal(db, terminal_id)
    tags.require(lambda: _shown(row))
    audit(db, actor, "deleted", f"terminal {row.name}", None)
    db.delete(row)
