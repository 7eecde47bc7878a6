"""What has changed in a schedule and its terminal since a plan was made."""

from sqlalchemy.orm import Session

from quayline.desk.updating.known import Basis, Known, basis_from
from quayline.desk.updating.news import NewsItem, news_since
from quayline.planning.errors import InputError
from quayline.planning.problem import Problem
from quayline.store.kept_plans import Source
from quayline.store.problems import build_known
from quayline.store.record import calls_named
from quayline.store.schedule_rows import ScheduleRow
from quayline.store.schedules import get_schedule


def news_for(db: Session, source: Source) -> list[NewsItem]:
    """What has changed since, and the plan does not know. Empty for one that has no schedule."""
    if source.lineage.schedule_id is None:
        return []
    schedule = get_schedule(db, source.lineage.schedule_id)
    try:
        today = build_known(db, schedule)
    except InputError as error:
        return [NewsItem(kind="terminal", message=f"The schedule cannot be planned: {error}")]
    basis = basis_for(source, today)
    news = news_of(db, schedule, basis, source.problem, today)
    if basis.filed is None:
        return news
    # What only a replan was told is missing from the schedule, but was not taken out of it.
    edits = news_of(db, schedule, basis.replace(problem=basis.filed), source.problem, today)
    edited = {(item.kind, item.calls or item.message) for item in edits}
    return [item for item in news if (item.kind, item.calls or item.message) in edited]


def news_of(
    db: Session, schedule: ScheduleRow, basis: Basis, planned: Problem, today: Known | None
) -> list[NewsItem]:
    current = {call.id for call in today.problem.calls} if today else set()
    left = {call.id for call in basis.problem.calls} - current - set(basis.sailed)
    rows = calls_named(db, schedule, left)
    sailed = {row.call_id: row.actual for row in rows if row.actual.phase == "sailed"}
    return news_since(basis, planned, today, sailed)


def basis_for(source: Source, today: Known | None = None) -> Basis:
    """What was known when the plan was made, or as much as its problem still shows of that."""
    return source.lineage.load_basis() or basis_from(source.problem, today)
