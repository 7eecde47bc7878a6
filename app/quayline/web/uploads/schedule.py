"""The preview of a schedule: its columns, filters and doubtful rows, before anything is stored."""

from http import HTTPStatus

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session
from starlette.datastructures import FormData

from quayline.access.context import Db
from quayline.access.rules import Planner
from quayline.files.cells.calendar import ORDERS
from quayline.files.questions import counted
from quayline.files.schedules.fields import FIELD_GROUPS, FIELDS
from quayline.files.schedules.filling import work_filled_by
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.reading import open_schedule
from quayline.files.tables.code_pages import ENCODINGS
from quayline.services import importing, revising
from quayline.services.importing import ScheduleImport
from quayline.store.uploads import UploadRow, get_upload, lock_upload, recall_mapping
from quayline.web.rendering import redirect, render
from quayline.web.uploads.options import Posted, opened, picked, sound_options, texts
from quayline.web.uploads.schedule_form import headers_mark, posted_options
from quayline.web.uploads.schedule_view import RowsView, plain

router = APIRouter()

_CHANGED_MEANWHILE = (
    "Someone changed the schedule after this preview was drawn, so nothing was saved. "
    "Look again at what changes, then update the schedule."
)
_ARRIVED_WHERE = "Nothing was saved. Say what “arrived” means in this list: it is asked only once."


class _Preview:
    def __init__(self, db: Session, upload: UploadRow, form: FormData) -> None:
        self.upload, self.form = upload, form
        self.mistakes: list[str] = []
        self.is_recalled = False
        self.prepared = self._prepare(db)
        self._db = db
        self.name = importing.name_from(picked(form, "name").get("name"), None, upload.name)

    def _prepare(self, db: Session) -> ScheduleImport:
        terminal, form = self.upload.terminal, self.form
        zone, of_file = terminal.terminal.time_zone, picked(form, "sheet", "encoding", "time_zone")
        options = sound_options(ScheduleOptions, zone, of_file, self.mistakes)
        file = opened(open_schedule, self.upload.data, options, self.mistakes)
        # Choices made for other headers, as on another sheet, do not apply.
        self.is_current = form.get("headers") == headers_mark(file.table.labels)
        if self.is_current:
            given = posted_options(form, file.table.labels)
        else:
            given = recall_mapping(db, terminal.id, file.table.labels)
            self.is_recalled = bool(given)
        given |= options.model_dump(exclude_defaults=True)
        options = sound_options(ScheduleOptions, zone, given, self.mistakes)
        return importing.prepare_schedule(db, terminal, file, options)

    @property
    def can_store(self) -> bool:
        return not self.mistakes and self.prepared.obstacle is None

    def page(self, request: Request, *, was_refused: bool = False) -> Response:
        prepared, schedule = self.prepared, self.upload.schedule
        changes = None
        if schedule and prepared.versions:
            changes = revising.changes_to(self._db, schedule, prepared)
        return render(
            request,
            "uploads/schedule.html",
            HTTPStatus.UNPROCESSABLE_ENTITY if was_refused else HTTPStatus.OK,
            preview=self,
            was_refused=was_refused,
            rows=RowsView(prepared),
            changes=changes,
            likely=None if schedule else revising.likely_schedule(self._db, prepared),
            kept=texts(self.form, "keep"),
            headers=headers_mark(prepared.file.table.labels),
            fill_work=work_filled_by(prepared.terminal.terminal, prepared.options),
            plain=plain,
            counted=counted,
            FIELDS=FIELDS,
            FIELD_GROUPS=FIELD_GROUPS,
            ORDERS=ORDERS,
            ENCODINGS=ENCODINGS,
        )


@router.get("/uploads/{upload_id}/schedule")
def preview_schedule(request: Request, upload_id: int, actor: Planner, db: Db) -> Response:
    return _Preview(db, get_upload(db, upload_id, "schedule"), FormData()).page(request)


@router.post("/uploads/{upload_id}/schedule")
def settle_schedule(
    request: Request, upload_id: int, actor: Planner, form: Posted, db: Db
) -> Response:
    """Show the preview again under the planner's choices, or store what it shows."""
    upload = get_upload(db, upload_id, "schedule")
    preview = _Preview(db, upload, form)
    if form.get("action") == "follow" and (
        likely := revising.likely_schedule(db, preview.prepared)
    ):
        upload.schedule = likely[0]
    is_final = form.get("action") == "store"
    if is_final and preview.prepared.actuals.unclear:
        preview.mistakes.append(_ARRIVED_WHERE)
    if not (is_final and preview.can_store and preview.is_current):
        return preview.page(request, was_refused=is_final)
    upload = lock_upload(db, upload_id, "schedule")
    if upload.schedule:
        if form.get("revision", upload.schedule.revision) != upload.schedule.revision:
            preview.mistakes.append(_CHANGED_MEANWHILE)
            return preview.page(request, was_refused=True)
        keep = texts(form, "keep")
        revising.follow_name(upload.schedule, upload.name)
        schedule = revising.store_newer_version(db, actor, preview.prepared, upload.schedule, keep)
    else:
        schedule = importing.store_schedule(db, actor, preview.prepared, preview.name)
    importing.remember_choices(db, preview.prepared)
    db.delete(upload)
    return redirect(f"/schedules/{schedule.id}")
