"""Creating and editing a terminal."""

from functools import cache
from zoneinfo import available_timezones

from fastapi import APIRouter, Request, Response

from quayline.access.context import Db
from quayline.access.rules import Admin, Planner
from quayline.services.audit import audit
from quayline.store.base import fingerprint
from quayline.store.renaming import rename_in_schedules
from quayline.store.terminals import (
    TerminalRow,
    add_terminal,
    change_terminal,
    get_terminal,
    lock_terminal,
)
from quayline.web.forms.entry import Typed
from quayline.web.forms.shift_fields import PRESETS
from quayline.web.forms.terminal_fields import SECTIONS
from quayline.web.forms.terminal_form import STARTING_POINT, QuayForm, TerminalForm
from quayline.web.rendering import redirect, render

router = APIRouter()

_CHANGED_MEANWHILE = (
    "someone changed this terminal after you opened it. "
    "Save again to replace their version with yours, or cancel to see theirs"
)


@router.get("/terminals/new")
def new_terminal(request: Request, actor: Admin) -> Response:
    return _editor(request, TerminalForm.showing(STARTING_POINT, name="", time_zone=""))


@router.post("/terminals/new")
def create_terminal(request: Request, actor: Admin, typed: Typed, db: Db) -> Response:
    form = TerminalForm(typed)
    terminal = form.build()
    if terminal is None:
        return _editor(request, form)
    row = add_terminal(db, terminal)
    audit(db, actor, "created", f"terminal {row.name}", row.id)
    return redirect(f"/terminals/{row.id}")


@router.get("/terminals/{terminal_id}/edit")
def edit_terminal(request: Request, terminal_id: int, actor: Planner, db: Db) -> Response:
    row = get_terminal(db, terminal_id)
    return _editor(request, TerminalForm.showing(row.terminal), row)


@router.post("/terminals/{terminal_id}/edit")
def save_terminal(
    request: Request, terminal_id: int, actor: Planner, typed: Typed, db: Db
) -> Response:
    form = TerminalForm(typed)
    terminal = form.build()
    row = lock_terminal(db, terminal_id)
    if typed.get("revision") != fingerprint(row.terminal):
        form.settings.refuse(_CHANGED_MEANWHILE)
    elif terminal is not None:
        if change_terminal(db, row, terminal):
            renames = form.renames()
            rename_in_schedules(db, row.id, renames)
            remark = f" ({renames})" if any(renames) else ""
            audit(db, actor, "edited", f"terminal {row.name}{remark}", row.id)
        return redirect(f"/terminals/{row.id}")
    return _editor(request, form, row)


def _editor(request: Request, form: TerminalForm, row: TerminalRow | None = None) -> Response:
    mistakes = form.mistakes()
    return render(
        request,
        "terminals/editor.html",
        422 if mistakes else 200,
        editor=form,
        mistakes=mistakes,
        row=row,
        revision=fingerprint(row.terminal) if row else "",
        blank_quay=QuayForm.blank(),
        shift_presets=PRESETS,
        sections=SECTIONS,
        zones=_zones(),
    )


@cache
def _zones() -> list[str]:
    return ["UTC", *sorted(name for name in available_timezones() if "/" in name)]
