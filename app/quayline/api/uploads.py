"""Uploading schedules and tide tables."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

from fastapi import APIRouter, Form, UploadFile
from pydantic import BaseModel, field_validator

from quayline.access.context import Db
from quayline.access.rules import Planner
from quayline.api.etags import Match
from quayline.api.schedules import StoredSchedule
from quayline.files.limits import MAX_FILE_BYTES
from quayline.files.questions import OpenQuestionError
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.reading import open_schedule
from quayline.files.tides.reading import TideOptions, open_tide, read_tide
from quayline.services import importing, revising
from quayline.store.terminals import get_terminal, lock_terminal
from quayline.store.uploads import recall_mapping

router = APIRouter()

_MULTIPART = Form(media_type="multipart/form-data")


class _Upload(BaseModel):
    file: UploadFile
    name: str | None = None
    # The terminal's, unless given.
    time_zone: str = ""

    def contents(self) -> bytes:
        return self.file.file.read(MAX_FILE_BYTES + 1)

    def options(self, terminal_zone: str) -> dict[str, Any]:
        given = self.model_dump(exclude={"file", "name", "schedule_id"}, exclude_defaults=True)
        return {"time_zone": terminal_zone} | given


class ScheduleUpload(_Upload, ScheduleOptions):
    # The schedule of which the file is a newer version.
    schedule_id: int | None = None

    @field_validator("columns", "fixes", mode="before")
    @classmethod
    def _from_json(cls, value: Any) -> Any:
        try:
            return json.loads(value) if isinstance(value, str) else value
        except RecursionError:
            raise ValueError("is nested too deeply") from None


class TideUpload(_Upload, TideOptions):
    pass


class Uploaded(BaseModel):
    id: int
    notes: list[str]


@router.post("/terminals/{terminal_id}/schedules", status_code=201, tags=["schedules"])
def upload_schedule(
    terminal_id: int,
    upload: Annotated[ScheduleUpload, _MULTIPART],
    actor: Planner,
    db: Db,
    tags: Match,
) -> Uploaded:
    """Store a file's calls as a new schedule or, with `schedule_id`, as a newer version of one."""
    terminal = get_terminal(db, terminal_id)
    given = upload.options(terminal.terminal.time_zone)
    file = open_schedule(upload.contents(), ScheduleOptions.given(**given))
    # A filter or a default recalled here would act unseen, so only the columns are.
    recalled = recall_mapping(db, terminal.id, file.table.labels).get("columns", {})
    options = ScheduleOptions.given(**({"columns": recalled} | given))
    prepared = importing.prepare_schedule(db, terminal, file, options)
    # Only now, so that nobody waits while a long file is read.
    lock_terminal(db, terminal_id)
    with _questions_as_fields():
        if replaced := importing.schedule_of(db, terminal, upload.schedule_id):
            tags.require(lambda: StoredSchedule.of(replaced))
            schedule = revising.store_newer_version(db, actor, prepared, replaced)
        else:
            name = importing.name_from(upload.name, upload.file.filename, "Schedule")
            schedule = importing.store_schedule(db, actor, prepared, name)
    if upload.columns:
        importing.remember_choices(db, prepared)
    tags.give(StoredSchedule.of(schedule))
    return Uploaded(id=schedule.id, notes=schedule.notes)


@router.post("/terminals/{terminal_id}/tides", status_code=201, tags=["tide tables"])
def upload_tide(
    terminal_id: int, upload: Annotated[TideUpload, _MULTIPART], actor: Planner, db: Db
) -> Uploaded:
    terminal = get_terminal(db, terminal_id)
    options = TideOptions.given(**upload.options(terminal.terminal.time_zone))
    name = importing.name_from(upload.name, upload.file.filename, "Tide table")
    reading = read_tide(open_tide(upload.contents(), options), options)
    with _questions_as_fields():
        tide = importing.store_tide(db, actor, terminal, reading, name)
    return Uploaded(id=tide.id, notes=tide.notes)


@contextmanager
def _questions_as_fields() -> Iterator[None]:
    try:
        yield
    except OpenQuestionError as question:
        raise question.asking_for(f"the form field {question.option}") from None
