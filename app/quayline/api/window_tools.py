"""Proposing weekly windows, making a schedule from them, and finding a slot for another service."""

from typing import Annotated

from fastapi import APIRouter, Form, UploadFile
from pydantic import BaseModel

from quayline.access.context import Db
from quayline.access.rules import Planner
from quayline.api.uploads import Uploaded
from quayline.desk.windows.proposing import Proposed
from quayline.desk.windows.slots import NewService, Ranking, rank_slots
from quayline.files.limits import MAX_FILE_BYTES
from quayline.files.questions import OpenQuestionError
from quayline.files.tables.opening import FileOptions
from quayline.files.windows import read_windows
from quayline.planning.record import Record
from quayline.services import windows
from quayline.services.importing import schedule_of
from quayline.store.terminals import get_terminal, lock_terminal

router = APIRouter(prefix="/terminals/{terminal_id}/services", tags=["weekly windows"])


class WindowsFile(BaseModel):
    file: UploadFile
    sheet: str | None = None
    encoding: str | None = None
    unit: str | None = None


class PastSchedule(Record):
    schedule_id: int


class SlotsRequest(NewService, windows.LateShips):
    pass


@router.post("/readings", response_model_exclude_none=True)
def read_list_of_windows(
    terminal_id: int,
    upload: Annotated[WindowsFile, Form(media_type="multipart/form-data")],
    actor: Planner,
    db: Db,
) -> windows.Proposal:
    """The windows that a file lists. Nothing is kept."""
    terminal = get_terminal(db, terminal_id).terminal
    options = FileOptions.given(time_zone=terminal.time_zone, **upload.model_dump(exclude={"file"}))
    try:
        read = read_windows(upload.file.file.read(MAX_FILE_BYTES + 1), options, terminal)
    except OpenQuestionError as question:
        raise question.asking_for(f"the {question.option}") from None
    listed = [Proposed(window=window) for window in read.windows]
    return windows.Proposal(windows=listed, notes=read.notes, faults=read.faults)


@router.post("/proposals", response_model_exclude_none=True)
def propose_windows(
    terminal_id: int, past: PastSchedule, actor: Planner, db: Db
) -> windows.Proposal:
    """The windows that a schedule's calls suggest. Nothing is kept."""
    schedule = schedule_of(db, get_terminal(db, terminal_id), past.schedule_id)
    assert schedule
    return windows.proposal_from(db, schedule)


@router.post("/schedules", status_code=201)
def make_pro_forma_schedule(
    terminal_id: int, request: windows.ProFormaRequest, actor: Planner, db: Db
) -> Uploaded:
    """Store a schedule of some weeks, with a call for each turn of each window."""
    schedule = windows.store_pro_forma(db, actor, lock_terminal(db, terminal_id), request)
    return Uploaded(id=schedule.id, notes=schedule.notes)


@router.post("/slots", response_model_exclude_none=True)
def rank_weekly_slots(terminal_id: int, request: SlotsRequest, actor: Planner, db: Db) -> Ranking:
    """The times of the week that could be offered to a new service, the best first."""
    setting = windows.setting_of(db, get_terminal(db, terminal_id), request)
    # Nothing more is read, so the connection need not wait for the answer.
    db.rollback()
    return rank_slots(
        setting, NewService(**request.model_dump(include=set(NewService.model_fields)))
    )
