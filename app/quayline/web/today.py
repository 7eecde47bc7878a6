"""A schedule's home for the day: its plan in force, what has happened, and the news."""

from datetime import datetime, timedelta
from typing import Any

from fastapi import Request, Response
from sqlalchemy.orm import Session

from quayline.analysis.review import review_plan
from quayline.desk.updating.news import by_kind, headline, period_in_words
from quayline.desk.updating.update import DEFAULT_FREEZE_H, Update
from quayline.files.limits import MAX_FILE_BYTES, MEGABYTE
from quayline.planning.bollards import side_to
from quayline.planning.errors import InputError
from quayline.planning.plan import Stay
from quayline.sample.terminal import TERMINAL
from quayline.services.plan_in_force import Today, outlook, today_of
from quayline.store.kept_plans import Source
from quayline.store.record import calls_named, calls_put_away
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.versions import VersionRow, version_source
from quayline.web.plan_view import plan_context, trail_to
from quayline.web.rendering import render

# Calls that have sailed stay on the chart for this long. None lies alongside for much longer.
_LOOK_BACK, _LONGEST_STAY = timedelta(days=2), timedelta(days=7)
_PERIODS_AHEAD = timedelta(days=2)


def render_today(
    request: Request, db: Session, schedule: ScheduleRow, version: VersionRow, now: datetime | None
) -> Response:
    try:
        today = today_of(db, schedule, now)
    except InputError as error:
        # The terminal has lost something that a call names. The plan itself still stands.
        source = version_source(version)
        today = Today(schedule, version, source, None, None, now or source.problem.start, False)
        news, made, obstacle = [], None, str(error)
    else:
        source, ahead = today.source or version_source(version), outlook(db, today)
        news, made, obstacle = ahead.news, ahead.update, ahead.obstacle or ""
    context = plan_context(
        source.problem,
        review_plan(source.problem, source.plan),
        version.objectives,
        lineage=source.lineage,
        url=f"/api/v1/versions/{version.id}",
        title=f"Version {version.number}",
    )
    data = {
        "url": f"/api/v1/schedules/{schedule.id}",
        "id": schedule.id,
        "changed_at": schedule.revision,
        "version_id": version.id,
        "now": today.now.isoformat(),
        "is_by_clock": today.is_by_clock,
        "is_chosen": now is not None,
        "calls": _calls(db, today, source, made),
        "clashes": [item.model_dump() for item in news if item.kind == "clash"],
    }
    trail = trail_to(db, source.lineage, schedule.terminal.name, "")
    return render(
        request,
        "today/page.html",
        trail=[trail[0], (schedule.name, None)],
        schedule=schedule,
        version=version,
        today=data,
        news=news,
        groups=sorted(by_kind(news).items(), key=lambda group: group[1][0].kind == "clash"),
        headline=headline(news),
        notes=made.notes if made else [],
        obstacle=obstacle,
        periods=_periods(schedule, today),
        freeze_h=DEFAULT_FREEZE_H,
        is_sample=schedule.terminal.name == TERMINAL.name,
        most_megabytes=MAX_FILE_BYTES // MEGABYTE,
        **context,
    )


def _calls(db: Session, today: Today, source: Source, made: Update | None) -> list[dict[str, Any]]:
    """Each call that the page can tell of, with where it lies or lay if that is known."""
    planned = {stay.call: stay for stay in source.plan.calls}
    standings = {each.call.id: each for each in made.standings} if made else {}
    lying = {stay.call: stay for stay in made.plan.calls} if made else {}
    recent = calls_put_away(db, today.schedule, today.now - _LOOK_BACK - _LONGEST_STAY)
    away = planned.keys() - {row.call_id for row in today.schedule.calls}
    rows = [*today.schedule.calls, *recent, *calls_named(db, today.schedule, away)]
    listed = []
    for row in dict.fromkeys(rows):
        call, actual, standing = row.call, row.actual, standings.get(row.call_id)
        state: str = standing.state if standing else "expected"
        box = None
        if row.standing == "dropped":
            state = "dropped"
        elif actual.phase == "sailed":
            state, box = "departed", _past_box(row, planned.get(row.call_id))
        elif standing and state == "alongside" and call.id in lying:
            box = _box(lying[call.id], standing.berthed_at, lying[call.id].unberth_at)
        elif state == "expected" and actual.reported.phase == "arrived":
            state = "arrived"
        elif state == "expected" and call.id in planned and planned[call.id].berth_at < today.now:
            state = "overdue"
        is_old = (actual.unberthed_at or call.eta) < today.now - _LOOK_BACK
        if call.id in planned or not (state == "dropped" or (state == "departed" and is_old)):
            listed.append(
                call.model_dump(mode="json", include={"id", "vessel", "line", "eta", "moves"})
                | {"row": row.id, "hull_m": call.hull_m, "state": state, "box": box}
                | {"is_assumed": actual.reported.phase in (None, "expected") and state != "overdue"}
                | {"actual": actual.to_document(), "side": side_to(call.side)}
            )
    return listed


def _past_box(row: CallRow, planned: Stay | None) -> dict[str, Any] | None:
    actual = row.actual
    place = actual if actual.quay and actual.position_m is not None else planned
    start = actual.berthed_at or (planned.berth_at if planned else None)
    if place is None or start is None or actual.unberthed_at is None:
        return None
    return _box(place, min(start, actual.unberthed_at), actual.unberthed_at)


def _box(place: Any, start: datetime | None, end: datetime) -> dict[str, Any]:
    where = {name: getattr(place, name) for name in ("quay", "berth", "position_m")}
    return where | {"start": (start or end).isoformat(), "end": end.isoformat()}


def _periods(schedule: ScheduleRow, today: Today) -> list[dict[str, Any]]:
    """Those in force now or soon, which can be ended or called off."""
    terminal = schedule.terminal.terminal
    return [
        {
            "noun": row.kind.removesuffix("s").replace("_", " ").capitalize(),
            "words": period_in_words(period, terminal),
            "path": f"{row.kind}/{row.id}",
            "has_begun": period.start < today.now,
        }
        for row in schedule.periods
        if (period := row.period).end > today.now and period.start < today.now + _PERIODS_AHEAD
    ]
