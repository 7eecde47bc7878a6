"""What publishing adds to a schedule's record: what was planned, and what is assumed to be over."""

from datetime import datetime

from sqlalchemy.orm import Session

from quayline.desk.actuals import Actual
from quayline.desk.updating.known import Basis
from quayline.planning.call import Call
from quayline.planning.plan import Stay
from quayline.services.news import basis_for
from quayline.store.kept_plans import Source
from quayline.store.record import calls_named, set_actual
from quayline.store.schedule_rows import CallRow, save_schedule
from quayline.store.schedules import get_schedule
from quayline.store.versions import VersionRow, load_version


def record_publication(
    db: Session, version: VersionRow, source: Source, replaced: VersionRow | None
) -> None:
    """The new version no longer shows how its calls got where they are, so the record must.

    `replaced` was the plan in force until now. Lock the terminal first.
    """
    if version.schedule_id is None:
        return
    schedule, basis = get_schedule(db, version.schedule_id), basis_for(source)
    calls = {call.id: call for call in source.problem.calls}
    stays = {stay.call: stay for stay in source.plan.calls}
    before = {stay.call: stay for stay in load_version(replaced)[1].calls} if replaced else {}
    known = {call.id: call for call in basis.problem.calls}
    start = source.problem.start
    gone = calls_named(db, schedule, before.keys() - calls.keys())
    for row in dict.fromkeys([*schedule.calls, *gone]):
        name, actual, was = row.call_id, row.actual, before.get(row.call_id)
        if name in calls and actual.reported.phase == "sailed":
            # A list of calls that are all over may be planned as an exercise, and again.
            continue
        if name in calls and calls[name].status != "alongside":
            if actual.reported.phase != "berthed":
                then = calls[name].model_dump(mode="json", include={"eta", "due", "moves"})
                row.planned = stays[name].to_document() | then | {"version_id": version.id}
                actual = actual.reported
        elif name in calls:
            actual = _berthed(actual, calls[name].berthed_at, stays[name])
        elif actual.phase == "sailed" or _has_sailed(row, known.get(name), basis, was, start):
            actual = _sailed(row, was, start)
        if row.standing != "dropped" or actual.phase == "sailed":
            set_actual(row, actual, is_live=True)
    save_schedule(db, schedule)


def _has_sailed(
    row: CallRow, then: Call | None, basis: Basis, was: Stay | None, start: datetime
) -> bool:
    if row.standing == "dropped":
        # A list without statuses just leaves out the ships that have come and gone.
        return row.actual.phase is None and was is not None and was.berth_at < start
    is_news = row.actual.reported != basis.actual(row.call_id).reported
    return row.call_id in basis.sailed and not is_news and then is not None and then.eta == row.eta


def _berthed(actual: Actual, berthed_at: datetime | None, stay: Stay) -> Actual:
    if actual.reported.phase == "expected":
        return actual
    actual = actual.assuming(berthed_at=actual.berthed_at or berthed_at)
    return actual.assuming(quay=stay.quay, berth=stay.berth, position_m=stay.position_m)


def _sailed(row: CallRow, was: Stay | None, start: datetime) -> Actual:
    actual, call = row.actual, row.call
    if was and actual.status != "sailed" and (actual.phase != "sailed" or was.berth_at < start):
        actual = _berthed(actual, min(max(was.berth_at, call.eta), start), was)
    if actual.phase == "sailed":
        return actual
    actual = actual.assuming(berthed_at=actual.berthed_at or min(call.eta, start))
    left = min(was.unberth_at if was else call.due or start, start)
    return actual.assuming(unberthed_at=max(left, *filter(None, (actual.berthed_at, actual.as_of))))
