"""Bringing a stored schedule up to a newer version of its file."""

import json
from collections import Counter
from collections.abc import Collection

from sqlalchemy.orm import Session

from quayline.files.questions import listing
from quayline.files.schedules.revision import Change, Version, revise
from quayline.planning.call import Call
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.services.importing import ScheduleImport, add_versions
from quayline.store import uploads
from quayline.store.schedule_rows import CallRow, ScheduleRow, save_schedule


def changes_to(db: Session, schedule: ScheduleRow, prepared: ScheduleImport) -> list[Change]:
    stored = [_stored_version(row) for row in schedule.calls]
    return revise(stored, _deleted_versions(db, schedule), prepared.versions)


def store_newer_version(
    db: Session,
    actor: Actor,
    prepared: ScheduleImport,
    schedule: ScheduleRow,
    keep: Collection[str] = (),
) -> ScheduleRow:
    """`keep` holds the ids of calls that are wanted although they are gone or were deleted."""
    if obstacle := prepared.obstacle:
        raise obstacle
    changes = _as_chosen(changes_to(db, schedule, prepared), keep)
    rows = {row.call_id: row for row in schedule.calls}
    for change in changes:
        if change.before and change.after:
            _update(rows[change.call.id], change.after)
        elif change.before:
            db.delete(rows[change.call.id])
    save_schedule(db, schedule)
    add_versions(db, schedule, _versions("new", changes), _versions("deleted", changes))
    schedule.notes = [*_change_notes(changes), *prepared.notes]
    tally = Counter(change.kind for change in changes)
    summary = ", ".join(f"{tally[kind]} {kind}" for kind in ("new", "changed", "gone"))
    subject = f"a newer version of schedule {schedule.name} ({summary})"
    audit(db, actor, "uploaded", subject, schedule.terminal_id)
    return schedule


def _stored_version(row: CallRow) -> Version:
    return Version(
        row.call, row.filled, Call.model_validate(row.uploaded) if row.uploaded else None
    )


def _as_chosen(changes: list[Change], keep: Collection[str]) -> list[Change]:
    for change in changes:
        if change.kind == "gone" and change.call.id in keep:
            change.kind, change.after = "same", change.before
        elif change.kind == "deleted" and change.call.id in keep:
            change.kind = "new"
    return changes


def _versions(kind: str, changes: list[Change]) -> list[Version]:
    return [change.after for change in changes if change.kind == kind and change.after]


def _deleted_versions(db: Session, schedule: ScheduleRow) -> list[Version]:
    """The calls of the latest file that the schedule no longer has."""
    present = {json.dumps(row.uploaded, sort_keys=True) for row in schedule.calls}
    return [
        Version(Call.model_validate(filed["call"]), filed["filled"], None)
        for filed in uploads.filed_calls(db, schedule)
        if json.dumps(filed["call"], sort_keys=True) not in present
    ]


def _update(row: CallRow, version: Version) -> None:
    row.call, row.filled = version.call, version.filled
    row.uploaded = version.uploaded.to_document() if version.uploaded else None


def _change_notes(changes: list[Change]) -> list[str]:
    groups = {
        "New": [change for change in changes if change.kind == "new"],
        "Changed": [change for change in changes if change.kind == "changed"],
        "Gone": [change for change in changes if change.kind == "gone"],
        "Deleted earlier, and still left out": [c for c in changes if c.kind == "deleted"],
        "Edits kept against the file": [change for change in changes if change.kept],
        "Pinned before the new ETA": [change for change in changes if change.is_pinned_too_early],
    }
    notes = [
        f"{heading}: {listing((change.call.label for change in group), 50)}."
        for heading, group in groups.items()
        if group
    ]
    return notes or ["The newer version changes nothing."]
