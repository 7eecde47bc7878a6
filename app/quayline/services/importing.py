"""From an uploaded file to a stored schedule or tide table, for the API and the pages alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PureWindowsPath

from sqlalchemy.orm import Session

from quayline.files.questions import counted, listing
from quayline.files.schedules.actuals import ActualsReader
from quayline.files.schedules.columns import describe_columns
from quayline.files.schedules.filling import Ship, complete, filling_notes
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.reading import ScheduleFile, ScheduleReading, read_schedule, refusal
from quayline.files.schedules.revision import Version
from quayline.files.schedules.rows import Row
from quayline.files.tables.grid import tidy
from quayline.files.tides.reading import TideReading
from quayline.planning.errors import InputError
from quayline.planning.problem import MAX_CALLS
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.store import uploads
from quayline.store.calls import append_rows, put_call
from quayline.store.errors import NotFoundError
from quayline.store.record import set_actual, version_in_force
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.schedules import add_schedule, get_schedule
from quayline.store.terminals import TerminalRow
from quayline.store.tides import TideRow, add_tide
from quayline.store.windows import windows_of

# What stays the same from one week's file to the next. The rest belongs to one file.
_REMEMBERED = {
    *("columns", "unit", "date_order", "port", "terminal", "berth", "ship_type"),
    *("fill_work", "default_length_m", "default_draft_m", "default_moves"),
}
# Asked once for each kind of list, and not again however the file comes.
_ANSWERS = {"arrived_means", "file_berth"}
_LONGEST_NAME = 200


@dataclass
class ScheduleImport:
    """A schedule's file, read and filled in for one terminal, but not yet stored."""

    terminal: TerminalRow
    file: ScheduleFile
    options: ScheduleOptions
    reading: ScheduleReading
    versions: list[Version]
    actuals: ActualsReader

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
        return [
            *columns,
            *reading.remarks,
            *self.actuals.notes,
            *self.filling_notes,
            *reading.row_notes(),
        ]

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
    recalled = uploads.recall_mapping(db, terminal.id, file.table.labels)
    options = options.model_copy(
        update={n: getattr(options, n) or recalled.get(n) for n in _ANSWERS}
    )
    actuals = ActualsReader(rows, reading.columns, terminal.terminal, options)
    earlier = _earlier_ships(db, terminal) if rows else []
    calls = complete(rows, terminal.terminal, earlier, options, windows_of(db, terminal.id))
    sound = (row for row in rows if not row.faults)
    versions = [
        Version(call, row.filled, call, row.actual, row.actual)
        for call, row in zip(calls, sound, strict=True)
    ]
    return ScheduleImport(terminal, file, options, reading, versions, actuals)


def remember_choices(db: Session, prepared: ScheduleImport) -> None:
    table = prepared.file.table
    if table.has_header:
        options = prepared.options.model_dump(
            mode="json", include=_REMEMBERED | _ANSWERS, exclude_defaults=True
        )
        # A column that is empty today has had no verdict.
        empty = {column.label for column in prepared.reading.columns if not column.sample}
        chosen = prepared.options.columns.items()
        options["columns"] = {label: name for label, name in chosen if name or label not in empty}
        if order := prepared.reading.calendar.order:
            options["date_order"] = order
        uploads.remember_mapping(db, prepared.terminal.id, table.labels, options)


def remember_answers(db: Session, prepared: ScheduleImport) -> None:
    table, terminal_id = prepared.file.table, prepared.terminal.id
    answers = prepared.options.model_dump(include=_ANSWERS, exclude_none=True)
    if answers and table.has_header:
        recalled = uploads.recall_mapping(db, terminal_id, table.labels)
        uploads.remember_mapping(db, terminal_id, table.labels, recalled | answers)
        db.flush()


def store_schedule(db: Session, actor: Actor, prepared: ScheduleImport, name: str) -> ScheduleRow:
    if obstacle := prepared.obstacle:
        raise obstacle
    schedule = add_schedule(db, prepared.terminal, name, notes=prepared.notes)
    add_versions(db, schedule, prepared.versions)
    remember_answers(db, prepared)
    subject = f"schedule {name} ({counted(len(prepared.versions), 'call')})"
    audit(db, actor, "uploaded", subject, prepared.terminal.id)
    return schedule


def add_versions(
    db: Session, schedule: ScheduleRow, new: list[Version], deleted: Iterable[Version] = ()
) -> None:
    """Add the file's new calls, and remember all that it has, the `deleted` ones included."""
    is_live = version_in_force(db, schedule.id) is not None
    rows = [CallRow(call=one.call, standing="current") for one in new]
    for row, one in zip(rows, new, strict=True):
        put_version(row, one, is_live=is_live)
    append_rows(db, schedule, rows)
    calls = [{"call": row.uploaded, "filled": row.filled} for row in schedule.calls if row.uploaded]
    calls += [{"call": one.call.to_document(), "filled": one.filled} for one in deleted]
    uploads.remember_filed_calls(db, schedule, calls)


def put_version(row: CallRow, version: Version, *, is_live: bool) -> None:
    row.filled = version.filled
    row.uploaded = version.uploaded.to_document() if version.uploaded else None
    row.uploaded_actual = version.uploaded_actual.to_document() or None
    set_actual(row, version.actual, is_live=is_live)
    put_call(row, version.call)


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
