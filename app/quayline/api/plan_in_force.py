"""A schedule's plan in force: its latest published version, the news since, and updating it."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query

from quayline.access.context import Config, Db
from quayline.access.rules import Planner, Viewer
from quayline.api.reruns import Started
from quayline.api.versions import Version, show_version
from quayline.desk.updating.news import NewsItem
from quayline.planning.record import Time
from quayline.services import plan_in_force as service
from quayline.store.schedules import get_schedule

router = APIRouter(prefix="/schedules/{schedule_id}", tags=["plan in force"])


class PlanInForce(Version):
    """`news` is what has changed since it was made, and where that makes it clash at `now`."""

    news: list[NewsItem]
    now: datetime


@router.get("/plan")
def get_plan_in_force(
    schedule_id: int, actor: Viewer, db: Db, now: Annotated[Time | None, Query()] = None
) -> PlanInForce:
    """404 until a plan of the schedule is published. `now` is chosen as for an update."""
    schedule = get_schedule(db, schedule_id)
    version = service.require_in_force(db, schedule)
    today = service.today_of(db, schedule, now)
    news = service.outlook(db, today).news
    return PlanInForce(**dict(show_version(version)), news=news, now=today.now)


@router.post("/replans", status_code=202)
def update_plan(
    schedule_id: int,
    actor: Planner,
    db: Db,
    settings: Config,
    request: service.UpdateRequest | None = None,
) -> Started:
    """Plan from `now`, with all that is known. With nothing published, it is a first plan."""
    schedule = get_schedule(db, schedule_id)
    request = request or service.UpdateRequest()
    run, notes = service.start_update(db, settings, actor, schedule, request)
    return Started(id=run.id, notes=notes)
