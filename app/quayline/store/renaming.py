"""Carrying the new name of a quay, berth or crane into a terminal's schedules and windows."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from quayline.store.base import Document
from quayline.store.schedule_rows import CallRow, save_schedule
from quayline.store.schedules import list_schedules
from quayline.store.windows import list_windows


class Renames(NamedTuple):
    """New names, by the old."""

    quays: Mapping[str, str]
    berths: Mapping[str, str]
    cranes: Mapping[str, str]

    def __str__(self) -> str:
        return ", ".join(f"{old} → {new}" for names in self for old, new in names.items())


def rename_in_schedules(db: Session, terminal_id: int, renames: Renames) -> None:
    """Runs, drafts and published plans keep the old names, with their copy of the terminal."""
    if not any(renames):
        return
    for window in list_windows(db, terminal_id):
        window.document = _renamed(window.document, renames)
    for schedule in list_schedules(db, terminal_id):
        for call in db.scalars(select(CallRow).filter_by(schedule_id=schedule.id)):
            call.document = _renamed(call.document, renames)
            # Or else the new name would count as the planner's edit of the uploaded call.
            call.uploaded = call.uploaded and _renamed(call.uploaded, renames)
            for name in ("actual_document", "uploaded_actual", "planned"):
                setattr(call, name, getattr(call, name) and _renamed(getattr(call, name), renames))
        for period in schedule.periods:
            period.document = _renamed(period.document, renames)
        save_schedule(db, schedule)


def _renamed(document: Document, renames: Renames) -> Document:
    """A call, its pin, earlier place or actuals, a closure, an outage or a window."""
    quays, berths, cranes = renames
    renamed = dict(document)
    for field, given in document.items():
        match field:
            case "quay":
                renamed[field] = quays.get(given, given)
            case "quays":
                renamed[field] = [quays.get(name, name) for name in given]
            case "berth":
                renamed[field] = berths.get(given, given)
            case "crane":
                renamed[field] = cranes.get(given, given)
            case "handling_min_by_berth":
                renamed[field] = {berths.get(name, name): given[name] for name in given}
            case "pin" | "previous":
                renamed[field] = _renamed(given, renames)
    return renamed
