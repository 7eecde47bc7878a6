"""A terminal's weekly windows, edited row by row. Lock the terminal before a change."""

from collections.abc import Sequence

from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from quayline.desk.windows.supplying import misplaced
from quayline.planning.errors import InputError
from quayline.planning.service_windows import MAX_WINDOWS, ServiceWindow
from quayline.store.base import Document, Row, fetch, insert_row
from quayline.store.errors import NotFoundError
from quayline.store.terminals import TerminalRow


class WindowRow(Row):
    __tablename__ = "windows"
    noun = "window"

    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), index=True
    )
    document: Mapped[Document]

    @property
    def window(self) -> ServiceWindow:
        return ServiceWindow.model_validate(self.document)


def list_windows(db: Session, terminal_id: int) -> list[WindowRow]:
    """From Monday on."""
    rows = db.scalars(select(WindowRow).filter_by(terminal_id=terminal_id))
    return sorted(rows, key=lambda row: row.window.key)


def windows_of(db: Session, terminal_id: int) -> list[ServiceWindow]:
    return [row.window for row in list_windows(db, terminal_id)]


def get_window(db: Session, terminal: TerminalRow, row_id: int) -> WindowRow:
    row = fetch(db, WindowRow, row_id)
    if row.terminal_id != terminal.id:
        raise NotFoundError(f"there is no {row.noun} {row_id}")
    return row


def add_window(db: Session, terminal: TerminalRow, window: ServiceWindow) -> WindowRow:
    _require_sound(terminal, [window], windows_of(db, terminal.id))
    return insert_row(db, WindowRow(terminal_id=terminal.id, document=window.to_document()))


def change_window(
    db: Session, terminal: TerminalRow, row: WindowRow, window: ServiceWindow
) -> bool:
    """Whether that changed anything."""
    others = [other.window for other in list_windows(db, terminal.id) if other is not row]
    _require_sound(terminal, [window], others)
    if dict(window) == dict(row.window):
        return False
    row.document = window.to_document()
    db.flush()
    return True


def replace_windows(db: Session, terminal: TerminalRow, windows: Sequence[ServiceWindow]) -> None:
    """All or none. A window that keeps its service, day and time keeps its row."""
    rows = {row.window.key: row for row in list_windows(db, terminal.id)}
    kept = [
        each for each in windows if each.key in rows and dict(rows[each.key].window) == dict(each)
    ]
    _require_sound(terminal, [each for each in windows if each not in kept], kept)
    for window in windows:
        row = rows.pop(window.key, None) or WindowRow(terminal_id=terminal.id)
        row.document = window.to_document()
        db.add(row)
    for row in rows.values():
        db.delete(row)
    db.flush()


def _require_sound(
    terminal: TerminalRow, new: Sequence[ServiceWindow], others: Sequence[ServiceWindow]
) -> None:
    if len(new) + len(others) > MAX_WINDOWS:
        raise InputError(f"a terminal holds at most {MAX_WINDOWS} windows")
    layout, taken = terminal.terminal, set()
    for window in (*others, *new):
        if window.key in taken:
            raise InputError(f"{window.label}: the service already has a window then")
        taken.add(window.key)
    for window in new:
        if reason := misplaced(window, layout):
            raise InputError(f"{window.label}: {reason}")
