"""From an uploaded file to a stored schedule or tide table, for the API and the pages alike."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import PureWindowsPath

from sqlalchemy.orm import Session

from quayline.access.actor import Actor
from quayline.access.audit import audit
from quayline.files.questions import counted, listing
from quayline.files.schedules.columns import describe_columns
from quayline.files.schedules.filling import Ship, complete, filling_notes
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.reading import ScheduleFile, ScheduleReading, read_schedule, refusal
from quayline.files.schedules.revision import Change, Version, revise
from quayline.files.schedules.rows import Row
from quayline.files.tables.grid import tidy
from quayline.files.tides.reading import TideReading
from quayline.planning.call import Call
from quayline.planning.errors import InputError
from quayline.planning.problem import MAX_CALLS
from quayline.store import uploads
from quayline.store.calls import add_calls
from quayline.store.errors import NotFoundError
from quayline.store.schedule_rows import CallRow, ScheduleRow, save_schedule
from quayline.store.schedules import add_schedule, get_schedule
from quayline.store.terminals import TerminalRow
from quayline.store.tides import TideRow, add_tide

# What stays the same from one week's file to the next. The rest belongs to one file.
_REMEMBERED = {
    *("columns", "unit", "date_order", "port", "terminal", "berth", "ship_type"),
    *("fill_work", "default_length_m", "default_draft_m", "default_moves"),
}
_LONGEST_NAME = 200


@dataclass
class ScheduleImport:
    """A schedule's file, read and filled in for one terminal, but not yet stored."""

    terminal: TerminalRow
    file: ScheduleFile
    options: ScheduleOptions
    reading: ScheduleReading
    versions: list[Version]

    @property
    def faulty(self) -> list[Row]:
        return [row for row in self.reading.wanted if row.faults]

    @property
    def filling_notes(self) -> list[str]:
        return filling_notes([row for row in self.reading.wanted if not row.faults])

    @property
    def notes(self) -> list[str]:
        reading = self.reading
        columns = describe_columns(reading.columns)
        return [*columns, *reading.remarks, *self.filling_notes, *reading.row_notes()]

    def changes_to(self, schedule: ScheduleRow) -> list[Change]:
        return revise([_stored_version(row) for row in schedule.calls], self.versions)

    @property
    def obstacle(self) -> InputError | None:
        """Why it cannot be stored as it is."""
        if self.reading.question:
            return self.reading.question
        if self.faulty and not (self.options.leave_out_faulty and self.versions):
            rows = counted(len(self.faulty), "row")
            return refusal(self.faulty, f"{rows} must be fixed, given a default or left out.")
        if not self.versions:
            return InputError(
                f"No call is left to plan. {listing(self.reading.row_notes(), 5, ' ')}"
            )
        return None


def name_from(given: str | None, file_name: str | None, usual: str) -> str:
    # Some browsers send the whole path.
    name = given or PureWindowsPath(file_name or "").stem
    return tidy(name)[:_LONGEST_NAME] or usual


def schedule_of(db: Session, terminal: TerminalRow, schedule_id: int | None) -> ScheduleRow | None:
    schedule = None if schedule_id is None else get_schedule(db, schedule_id)
    if schedule and schedule.terminal_id != terminal.id:
        raise NotFoundError(f"{terminal.name} has no schedule {schedule_id}")
    return schedule


def prepare_schedule(
    db: Session, terminal: TerminalRow, file: ScheduleFile, options: ScheduleOptions
) -> ScheduleImport:
    reading = read_schedule(file, options, MAX_CALLS)
    rows = reading.wanted
    calls = complete(rows, terminal.terminal, _earlier_ships(db, terminal) if rows else [], options)
    sound = (row for row in rows if not row.faults)
    versions = [Version(call, row.filled, call) for call, row in zip(calls, sound, strict=True)]
    return ScheduleImport(terminal, file, options, reading, versions)


def remember_choices(db: Session, prepared: ScheduleImport) -> None:
    table = prepared.file.table
    if table.has_header:
        options = prepared.options.model_dump(
            mode="json", include=_REMEMBERED, exclude_defaults=True
        )
        # A column that is empty today has had no verdict.
        empty = {column.label for column in prepared.reading.columns if not column.sample}
        chosen = prepared.options.columns.items()
        options["columns"] = {label: name for label, name in chosen if name or label not in empty}
        if order := prepared.reading.calendar.order:
            options["date_order"] = order
        uploads.remember_mapping(db, prepared.terminal.id, table.labels, options)


def store_schedule(db: Session, actor: Actor, prepared: ScheduleImport, name: str) -> ScheduleRow:
    if obstacle := prepared.obstacle:
        raise obstacle
    schedule = add_schedule(db, prepared.terminal, name, notes=prepared.notes)
    _add(db, schedule, prepared.versions)
    subject = f"schedule {name} ({counted(len(prepared.versions), 'call')})"
    audit(db, actor, "uploaded", subject, prepared.terminal.id)
    return schedule


def store_newer_version(
    db: Session,
    actor: Actor,
    prepared: ScheduleImport,
    schedule: ScheduleRow,
    keep: Collection[str] = (),
) -> ScheduleRow:
    """`keep` holds the ids of calls that are to stay although the file no longer has them."""
    if obstacle := prepared.obstacle:
        raise obstacle
    changes = [c for c in prepared.changes_to(schedule) if c.after or c.call.id not in keep]
    rows = {row.call_id: row for row in schedule.calls}
    for change in changes:
        if change.before and change.after:
            _update(rows[change.call.id], change.after)
        elif change.before:
            db.delete(rows[change.call.id])
    save_schedule(db, schedule)
    _add(db, schedule, [change.after for change in changes if change.after and not change.before])
    schedule.notes = [*_change_notes(changes), *prepared.notes]
    tally = Counter(change.kind for change in changes)
    summary = ", ".join(f"{tally[kind]} {kind}" for kind in ("new", "changed", "gone"))
    subject = f"a newer version of schedule {schedule.name} ({summary})"
    audit(db, actor, "uploaded", subject, schedule.terminal_id)
    return schedule


def store_tide(
    db: Session, actor: Actor, terminal: TerminalRow, reading: TideReading, name: str
) -> TideRow:
    row = add_tide(db, terminal, name, reading.to_tide(), reading.notes)
    subject = f"tide table {name} ({counted(row.point_count, 'height')})"
    audit(db, actor, "uploaded", subject, terminal.id)
    return row


def _earlier_ships(db: Session, terminal: TerminalRow) -> list[Ship]:
    """A value that was itself filled in is no knowledge of the vessel."""
    ships = []
    for call, filled in uploads.earlier_calls(db, terminal.id):
        known = {name: value for name, value in call.items() if name not in filled}
        ships.append(
            Ship(known.get("vessel", ""), call.get("imo"), *map(known.get, ("length_m", "draft_m")))
        )
    return ships


def _stored_version(row: CallRow) -> Version:
    return Version(
        row.call, row.filled, Call.model_validate(row.uploaded) if row.uploaded else None
    )


def _add(db: Session, schedule: ScheduleRow, versions: list[Version]) -> None:
    filled = {version.call.id: version.filled for version in versions}
    add_calls(db, schedule, (version.call for version in versions), filled)


def _update(row: CallRow, version: Version) -> None:
    row.call, row.filled = version.call, version.filled
    row.uploaded = version.uploaded.to_document() if version.uploaded else None


def _change_notes(changes: list[Change]) -> list[str]:
    groups = {
        "New": [change for change in changes if change.kind == "new"],
        "Changed": [change for change in changes if change.kind == "changed"],
        "Gone": [change for change in changes if change.kind == "gone"],
        "Edits kept against the file": [change for change in changes if change.kept],
        "Pinned before the new ETA": [change for change in changes if change.is_pinned_too_early],
    }
    notes = [
        f"{heading}: {listing((change.call.label for change in group), 50)}."
        for heading, group in groups.items()
        if group
    ]
    return notes or ["The newer version changes nothing."]
