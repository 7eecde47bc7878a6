"""The preview of a tide table: its curve, and the planner's word on what the file leaves unsaid."""

from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request, Response
from starlette.datastructures import FormData

from quayline.access.context import Db
from quayline.access.rules import Planner
from quayline.files.cells.calendar import ORDERS
from quayline.files.cells.numbers import UNITS
from quayline.files.questions import OpenQuestionError
from quayline.files.tables.code_pages import ENCODINGS
from quayline.files.tides.curve import Curve
from quayline.files.tides.reading import TideOptions, open_tide, read_tide
from quayline.services import importing
from quayline.store.uploads import UploadRow, get_upload, lock_upload
from quayline.web.rendering import redirect, render
from quayline.web.uploads.options import Posted, opened, picked, sound_options, texts

router = APIRouter()

# The start of a long table is plotted in full, and the rest by the extremes of so many stretches.
_PLOTTED_IN_FULL = 3000
_STRETCHES = 2000


class _Preview:
    def __init__(self, upload: UploadRow, form: FormData) -> None:
        self.upload = upload
        self.mistakes: list[str] = []
        given = picked(form, *TideOptions.model_fields)
        zone = upload.terminal.terminal.time_zone
        self.options = sound_options(TideOptions, zone, given, self.mistakes)
        self.reading = read_tide(
            opened(open_tide, upload.data, self.options, self.mistakes), self.options
        )
        self.confirmed = texts(form, "confirmed")
        self.name = importing.name_from(picked(form, "name").get("name"), None, upload.name)

    @property
    def question(self) -> OpenQuestionError | None:
        error = self.reading.error
        return error if isinstance(error, OpenQuestionError) else None

    @property
    def to_confirm(self) -> list[str]:
        """A unit has no default, so choosing one confirms it."""
        stated = self.reading.stated
        is_known = {"zone": stated.zone or stated.has_offsets, "datum": stated.datum}
        return [name for name, known in is_known.items() if not known]

    @property
    def can_store(self) -> bool:
        is_confirmed = set(self.to_confirm) <= set(self.confirmed)
        return self.reading.curve is not None and is_confirmed and not self.mistakes

    def column_choices(self, found: str | None, option: str) -> dict[str, str]:
        """The columns with their first cells, after the choice of leaving it to the reader."""
        is_asked = self.question is not None and self.question.option == option
        is_found = found and not getattr(self.options, option)
        unset = "Choose…" if is_asked else f"As found: {found}" if is_found else "As found"
        columns = (column for column in self.reading.columns if column.sample)
        return {"": unset} | {c.label: f"{c.label} ({c.sample[0][:30]}, …)" for c in columns}

    def page(self, request: Request, *, was_refused: bool = False) -> Response:
        curve = self.reading.curve
        return render(
            request,
            "uploads/tide.html",
            HTTPStatus.UNPROCESSABLE_ENTITY if was_refused else HTTPStatus.OK,
            preview=self,
            was_refused=was_refused,
            plotted=curve and self._plotted(curve),
            UNITS=UNITS,
            ORDERS=ORDERS,
            ENCODINGS=ENCODINGS,
        )

    def _plotted(self, curve: Curve) -> dict[str, Any]:
        points, rest = curve.points[:_PLOTTED_IN_FULL], curve.points[_PLOTTED_IN_FULL:]
        size = len(rest) // _STRETCHES + 1
        for start in range(0, len(rest), size):
            by_height = sorted(rest[start : start + size], key=lambda point: point.height_m)
            points += sorted({by_height[0], by_height[-1]}, key=lambda point: point.minute)
        zone = self.upload.terminal.terminal.zone
        return {
            "kind": curve.kind,
            "times": [f"{curve.time(point).astimezone(zone):%Y-%m-%dT%H:%M}" for point in points],
            "heights": [point.height_m for point in points],
        }


@router.get("/uploads/{upload_id}/tide")
def preview_tide(request: Request, upload_id: int, actor: Planner, db: Db) -> Response:
    return _Preview(get_upload(db, upload_id, "tide"), FormData()).page(request)


@router.post("/uploads/{upload_id}/tide")
def settle_tide(request: Request, upload_id: int, actor: Planner, form: Posted, db: Db) -> Response:
    """Show the preview again under the planner's choices, or store what it shows."""
    upload = get_upload(db, upload_id, "tide")
    preview = _Preview(upload, form)
    is_final = form.get("action") == "store"
    if not (is_final and preview.can_store):
        return preview.page(request, was_refused=is_final)
    upload = lock_upload(db, upload_id, "tide")
    importing.store_tide(db, actor, upload.terminal, preview.reading, preview.name)
    db.delete(upload)
    return redirect(f"/terminals/{upload.terminal_id}")
