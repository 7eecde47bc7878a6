"""A terminal's weekly windows."""

from typing import Annotated

from fastapi import APIRouter, Body
from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.api.etags import Match, Tags
from quayline.files.questions import counted
from quayline.planning.record import Record
from quayline.planning.service_windows import MAX_WINDOWS, ServiceWindow
from quayline.services.audit import audit
from quayline.store import windows as store
from quayline.store.terminals import TerminalRow, get_terminal, lock_terminal

router = APIRouter(prefix="/terminals/{terminal_id}/services", tags=["weekly windows"])


class StoredWindow(BaseModel):
    row: int
    window: ServiceWindow


class WindowPriority(Record):
    """The priority of a ship on its window. Other ships have 1, unless they are given another."""

    priority: Annotated[float, Field(ge=1, le=1000)]


def _shown(row: store.WindowRow) -> StoredWindow:
    return StoredWindow(row=row.id, window=row.window)


def listed_windows(db: Session, terminal: TerminalRow) -> list[StoredWindow]:
    return [_shown(row) for row in store.list_windows(db, terminal.id)]


@router.get("", response_model_exclude_none=True)
def list_windows(terminal_id: int, actor: Viewer, db: Db, tags: Tags) -> list[StoredWindow]:
    """From Monday on."""
    return tags.give(listed_windows(db, get_terminal(db, terminal_id)))


@router.post("", status_code=201, response_model_exclude_none=True)
def add_window(
    terminal_id: int, window: ServiceWindow, actor: Planner, db: Db, tags: Match
) -> StoredWindow:
    terminal = lock_terminal(db, terminal_id)
    tags.require(lambda: listed_windows(db, terminal))
    stored = store.add_window(db, terminal, window)
    audit(db, actor, "added", f"window {window.label}", terminal_id)
    return tags.give(_shown(stored))


@router.put("", response_model_exclude_none=True)
def replace_windows(
    terminal_id: int,
    windows: Annotated[list[ServiceWindow], Body(max_length=MAX_WINDOWS)],
    actor: Planner,
    db: Db,
    tags: Match,
) -> list[StoredWindow]:
    """These windows, in place of all that the terminal has."""
    terminal = lock_terminal(db, terminal_id)
    before = listed_windows(db, terminal)
    tags.require(lambda: before)
    store.replace_windows(db, terminal, windows)
    after = listed_windows(db, terminal)
    if after != before:
        subject = f"the weekly windows ({counted(len(after), 'window')}, from {len(before)})"
        audit(db, actor, "edited", subject, terminal_id)
    return tags.give(after)


@router.get("/priority")
def get_window_priority(terminal_id: int, actor: Viewer, db: Db, tags: Tags) -> WindowPriority:
    return tags.give(WindowPriority(priority=get_terminal(db, terminal_id).window_priority))


@router.put("/priority")
def change_window_priority(
    terminal_id: int, given: WindowPriority, actor: Planner, db: Db, tags: Match
) -> WindowPriority:
    terminal = lock_terminal(db, terminal_id)
    tags.require(lambda: WindowPriority(priority=terminal.window_priority))
    if given.priority != terminal.window_priority:
        terminal.window_priority = given.priority
        audit(db, actor, "edited", f"the priority on window, to {given.priority:g}", terminal_id)
    return tags.give(given)


@router.get("/{row}", response_model_exclude_none=True)
def get_window(terminal_id: int, row: int, actor: Viewer, db: Db, tags: Tags) -> StoredWindow:
    return tags.give(_shown(store.get_window(db, get_terminal(db, terminal_id), row)))


@router.put("/{row}", response_model_exclude_none=True)
def change_window(
    terminal_id: int, row: int, window: ServiceWindow, actor: Planner, db: Db, tags: Match
) -> StoredWindow:
    terminal = lock_terminal(db, terminal_id)
    stored = store.get_window(db, terminal, row)
    tags.require(lambda: _shown(stored))
    if store.change_window(db, terminal, stored, window):
        audit(db, actor, "edited", f"window {window.label}", terminal_id)
    return tags.give(_shown(stored))


@router.delete("/{row}", status_code=204)
def delete_window(terminal_id: int, row: int, actor: Planner, db: Db, tags: Match) -> None:
    terminal = lock_terminal(db, terminal_id)
    stored = store.get_window(db, terminal, row)
    tags.require(lambda: _shown(stored))
    audit(db, actor, "removed", f"window {stored.window.label}", terminal_id)
    db.delete(stored)
