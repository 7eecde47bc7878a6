"""Bringing a stored schedule up to a newer version of its file."""

import json
import re
from collections import Counter
from collections.abc import Collection
from datetime import datetime, timedelta

from sqlalchemy.orm import Session

from quayline.desk.actuals import Actual
from quayline.files.questions import listing
from quayline.files.schedules.revision import Change, Version, calls_in_common, revise
from quayline.planning.call import Call
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.services.importing import ScheduleImport, add_versions, put_version, remember_answers
from quayline.services.port_call.applying import heard_fields
from quayline.store import uploads
from quayline.store.calls import call_ids
from quayline.store.record import calls_put_away, schedules_in_force, set_actual, version_in_force
from quayline.store.schedule_rows import CallRow, ScheduleRow, save_schedule

_LONGEST_ABSENCE = timedelta(days=45)
_MOST_COMPARED = 3
# Under a plan in force, a typed ETA is only the latest news until a list brings another.
_NEWS_WHILE_LIVE = ("eta", "due")


def changes_to(db: Session, schedule: ScheduleRow, prepared: ScheduleImport) -> list[Change]:
    return _changes(db, schedule, _rows(db, schedule, prepared), prepared)


def likely_schedule(db: Session, prepared: ScheduleImport) -> tuple[ScheduleRow, int] | None:
    """The schedule with a plan in force that has most of the file's calls, and how many."""
    found = []
    for schedule in schedules_in_force(db, prepared.terminal.id)[:_MOST_COMPARED]:
        stored = [Version(row.call, row.filled, None) for row in schedule.calls]
        found.append((schedule, calls_in_common(stored, prepared.versions)))
    best = max(found, key=lambda each: each[1], default=None)
    return best if best and 3 * best[1] >= len(prepared.versions) > 0 else None


def follow_name(schedule: ScheduleRow, file_name: str) -> None:
    """A schedule named after yesterday's dated list takes the name of today's."""
    if re.sub(r"\d+", "0", schedule.name) == re.sub(r"\d+", "0", file_name):
        schedule.name = file_name


def _rows(db: Session, schedule: ScheduleRow, prepared: ScheduleImport) -> list[CallRow]:
    """The calls that the file may speak of: the current ones, and those lately put away."""
    since = min(version.call.eta for version in prepared.versions) - _LONGEST_ABSENCE
    return [*schedule.calls, *calls_put_away(db, schedule, since)]


def _changes(
    db: Session, schedule: ScheduleRow, rows: list[CallRow], prepared: ScheduleImport
) -> list[Change]:
    is_live = version_in_force(db, schedule.id) is not None
    stored = [_stored_version(row, _NEWS_WHILE_LIVE if is_live else ()) for row in rows]
    deleted = _deleted_versions(db, schedule, rows)
    return revise(stored, deleted, prepared.versions, call_ids(db, schedule))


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
    rows = {row.call_id: row for row in _rows(db, schedule, prepared)}
    changes = _as_chosen(_changes(db, schedule, list(rows.values()), prepared), keep)
    is_live = version_in_force(db, schedule.id) is not None
    for change in changes:
        if change.before and change.after:
            put_version(rows[change.call.id], change.after, is_live=is_live)
        elif change.has_sailed:
            _has_sailed(rows[change.call.id])
        elif change.before:
            rows[change.call.id].standing = "dropped"
    remember_answers(db, prepared)
    save_schedule(db, schedule)
    add_versions(db, schedule, _versions("new", changes), _versions("deleted", changes))
    schedule.notes = [*_change_notes(changes), *prepared.notes]
    tally = Counter(change.kind for change in changes)
    summary = ", ".join(f"{tally[kind]} {kind}" for kind in ("new", "changed", "gone"))
    subject = f"a newer version of schedule {schedule.name} ({summary})"
    audit(db, actor, "uploaded", subject, schedule.terminal_id)
    return schedule


def _stored_version(row: CallRow, news: Collection[str]) -> Version:
    uploaded = Call.model_validate(row.uploaded) if row.uploaded else None
    filed = Actual.model_validate(row.uploaded_actual or {})
    is_away = row.standing != "current"
    heard = {*heard_fields(row), *news}
    return Version(row.call, row.filled, uploaded, row.actual, filed, is_away, heard)


def _has_sailed(row: CallRow) -> None:
    """The list does not say when, so its last ETD must do, or else the plan."""
    actual, planned = row.actual, row.planned and datetime.fromisoformat(row.planned["unberth_at"])
    times = (row.call.due or planned or row.eta, actual.arrived_at, actual.berthed_at, actual.as_of)
    left = actual.unberthed_at or max(filter(None, times))
    set_actual(row, actual.assuming(unberthed_at=left), is_live=True)


def _as_chosen(changes: list[Change], keep: Collection[str]) -> list[Change]:
    for change in changes:
        if change.kind == "gone" and change.call.id in keep:
            change.kind, change.after = "same", change.before
        elif change.kind == "deleted" and change.call.id in keep:
            change.kind = "new"
    return changes


def _versions(kind: str, changes: list[Change]) -> list[Version]:
    return [change.after for change in changes if change.kind == kind and change.after]


def _deleted_versions(db: Session, schedule: ScheduleRow, rows: list[CallRow]) -> list[Version]:
    """The calls of the latest file that the schedule no longer has."""
    present = {json.dumps(row.uploaded, sort_keys=True) for row in rows}
    return [
        Version(Call.model_validate(filed["call"]), filed["filled"], None)
        for filed in uploads.filed_calls(db, schedule)
        if json.dumps(filed["call"], sort_keys=True) not in present
    ]


def _change_notes(changes: list[Change]) -> list[str]:
    groups = {
        "New": [change for change in changes if change.kind == "new"],
        "Changed": [change for change in changes if change.kind == "changed"],
        "Sailed": [change for change in changes if change.has_sailed],
        "Gone": [c for c in changes if c.kind == "gone" and not c.has_sailed],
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
