"""The page "How did we do?" of a schedule."""

from datetime import date, timedelta
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Form, Query, Request, Response

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.planning.errors import InputError
from quayline.planning.terminal import CraneRate
from quayline.planning.zones import offsets
from quayline.services.crane_rates import calls_to_rate, use_crane_rate
from quayline.services.performance import Selection, logged_calls, performance_from
from quayline.store.schedules import get_schedule, lock_schedule
from quayline.store.windows import windows_of
from quayline.web.rendering import redirect, render

router = APIRouter(prefix="/schedules/{schedule_id}/performance")

_SPANS = {"Last 7 days": 7, "30 days": 30, "12 months": 365}


@router.get("")
def show_performance(
    request: Request,
    schedule_id: int,
    actor: Viewer,
    db: Db,
    selection: Annotated[Selection, Query()],
) -> Response:
    schedule = get_schedule(db, schedule_id)
    terminal, record = schedule.terminal.terminal, logged_calls(db, schedule)
    windows = windows_of(db, schedule.terminal_id)
    try:
        found, mistake = performance_from(schedule, record, selection, windows), None
    except InputError as error:
        found, mistake = performance_from(schedule, [], Selection()), str(error)
    days = [one.berthed_at.astimezone(terminal.zone).date() for one in record[:1] + record[-1:]]
    return render(
        request,
        "performance/page.html",
        422 if mistake else 200,
        schedule=schedule,
        terminal=terminal,
        selection=selection,
        query=urlencode(selection.to_document()),
        mistake=mistake,
        found=found,
        has_record=bool(record),
        lines=sorted({one.call.line or "" for one in record} - {""}),
        services=sorted({one.call.service or "" for one in record} - {""}),
        spans=_spans(selection, *days) if days else {},
        rates_now={
            rate.line: [row.call.moves_per_crane_hour for row in calls_to_rate(schedule, rate.line)]
            for rate in found.usual.line_rates
        },
        utc_offsets=offsets(terminal.zone, days[0].year - 1, days[1].year + 1) if days else [],
    )


@router.post("/crane-rate")
def take_crane_rate(
    schedule_id: int,
    actor: Planner,
    db: Db,
    rate: Annotated[CraneRate, Form()],
    line: Annotated[str | None, Form()] = None,
) -> Response:
    use_crane_rate(db, actor, lock_schedule(db, schedule_id), rate, line)
    return redirect(f"/schedules/{schedule_id}/performance")


def _spans(selection: Selection, first: date, last: date) -> dict[str, str]:
    """Queries for the usual periods up to the latest berthing, if the record is longer."""
    starts = {label: last - timedelta(days - 1) for label, days in _SPANS.items()}
    shorter = {label: start for label, start in starts.items() if start > first}
    return {
        label: urlencode(selection.replace(start=start, end=None).to_document())
        for label, start in (shorter | {"All": None}).items()
    }
