"""Choosing a file, or pasting rows."""

from http import HTTPStatus
from typing import Literal

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from quayline.access.context import Db
from quayline.access.rules import Anyone, Planner
from quayline.api.exports import CSV, download
from quayline.files.limits import MAX_FILE_BYTES, MEGABYTE
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.reading import open_schedule
from quayline.files.templates import SCHEDULE_TEMPLATE, TIDE_TEMPLATE, WINDOWS_TEMPLATE
from quayline.files.tides.reading import TideOptions, open_tide
from quayline.planning.errors import InputError
from quayline.services.importing import name_from, schedule_of
from quayline.store.schedule_rows import ScheduleRow
from quayline.store.terminals import TerminalRow, get_terminal
from quayline.store.uploads import UploadRow, add_upload
from quayline.web.rendering import redirect, render
from quayline.web.uploads.options import Posted, texts

router = APIRouter()

Kind = Literal["schedule", "tide"]


@router.get("/templates/{kind}.csv")
def download_template(kind: Literal[Kind, "windows"], actor: Anyone) -> Response:
    files = {"schedule": SCHEDULE_TEMPLATE, "tide": TIDE_TEMPLATE, "windows": WINDOWS_TEMPLATE}
    return download(files[kind], CSV, f"{kind}.csv")


@router.get("/terminals/{terminal_id}/upload/{kind}")
def choose_file(
    request: Request,
    terminal_id: int,
    kind: Kind,
    actor: Planner,
    db: Db,
    schedule_id: int | None = None,
) -> Response:
    terminal = get_terminal(db, terminal_id)
    return _page(request, terminal, schedule_of(db, terminal, schedule_id), kind)


@router.post("/terminals/{terminal_id}/upload/{kind}")
def receive_file(
    request: Request,
    terminal_id: int,
    kind: Kind,
    actor: Planner,
    db: Db,
    form: Posted,
    schedule_id: int | None = None,
) -> Response:
    # Not as `Form()` parameters, which FastAPI would read itself, refusing any over 1 MB.
    file = next((part for part in form.getlist("file") if isinstance(part, UploadFile)), None)
    pasted = "".join(texts(form, "pasted"))
    terminal = get_terminal(db, terminal_id)
    schedule = schedule_of(db, terminal, schedule_id)
    file_name = file.filename if file else None
    data = file.file.read(MAX_FILE_BYTES + 1) if file and file_name else pasted.encode()
    try:
        if not file_name and not pasted.strip():
            raise InputError("Choose a file, or paste some rows.")
        _check_opens(data, kind, terminal.terminal.time_zone)
    except InputError as error:
        return _page(request, terminal, schedule, kind, str(error), pasted)
    name = name_from(None, file_name, "Pasted rows")
    upload = UploadRow(
        terminal_id=terminal.id, schedule_id=schedule_id, kind=kind, name=name, data=data
    )
    return redirect(f"/uploads/{add_upload(db, upload).id}/{kind}")


def _check_opens(data: bytes, kind: Kind, time_zone: str) -> None:
    if kind == "schedule":
        open_schedule(data, ScheduleOptions(time_zone=time_zone))
    else:
        open_tide(data, TideOptions(time_zone=time_zone))


def _page(
    request: Request,
    terminal: TerminalRow,
    schedule: ScheduleRow | None,
    kind: Kind,
    error: str | None = None,
    pasted: str = "",
) -> Response:
    return render(
        request,
        "uploads/choose.html",
        HTTPStatus.UNPROCESSABLE_ENTITY if error else HTTPStatus.OK,
        terminal=terminal,
        schedule=schedule,
        kind=kind,
        error=error,
        pasted=pasted,
        most_megabytes=MAX_FILE_BYTES // MEGABYTE,
    )
