"""The page of the audit log."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import BeforeValidator

from quayline.access.context import Db
from quayline.access.rules import Planner
from quayline.planning.record import Text
from quayline.store.audit_log import list_entries
from quayline.store.base import MAX_ID
from quayline.store.terminals import list_terminals
from quayline.web.rendering import render

router = APIRouter()

ENTRIES_A_PAGE = 100


@router.get("/log")
def show_log(
    request: Request,
    actor: Planner,
    db: Db,
    # "All terminals" is sent as an empty value.
    terminal_id: Annotated[int | None, BeforeValidator(lambda given: given or None)] = None,
    find: Text = "",
    before: Annotated[int | None, Query(gt=0, le=MAX_ID)] = None,
) -> Response:
    terminals = {row.id: row for row in list_terminals(db) if actor.may_plan(row.id)}
    everything = None if actor.is_admin else terminals.keys()
    chosen = terminals.keys() & {terminal_id} if terminal_id else everything
    entries = list_entries(db, chosen, find.strip(), before, ENTRIES_A_PAGE + 1)
    return render(
        request,
        "access/log.html",
        entries=entries[:ENTRIES_A_PAGE],
        has_older=len(entries) > ENTRIES_A_PAGE,
        terminals=terminals,
        zones={row.id: row.terminal.zone for row in terminals.values()},
        terminal_id=terminal_id,
        find=find,
    )
