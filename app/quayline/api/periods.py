"""A schedule's closures, outages, stoppages and gang limits."""

from fastapi import APIRouter
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.api.etags import Match, Tags
from quayline.planning.problem import PERIOD_TYPES
from quayline.planning.record import Period
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.store import periods as store
from quayline.store.base import Document
from quayline.store.schedule_rows import PeriodRow, ScheduleRow
from quayline.store.schedules import get_schedule, lock_schedule

router = APIRouter(prefix="/schedules/{schedule_id}", tags=["closures and outages"])


def _shown(row: PeriodRow) -> Document:
    return {"row": row.id, "period": row.document}


def _add_routes(kind: str, model: type[Period]) -> None:
    """The same routes serve each kind, with its own model as the body."""
    noun = kind.removesuffix("s").replace("_", " ")

    def log(db: Session, actor: Actor, action: str, schedule: ScheduleRow, row: PeriodRow) -> None:
        subject = f"{noun} from {row.document['start']} in {schedule.name}"
        audit(db, actor, action, subject, schedule.terminal_id)

    def listed(schedule: ScheduleRow) -> list[Document]:
        return [_shown(row) for row in store.list_periods(schedule, kind)]

    @router.get(f"/{kind}", name=f"list_{kind}")
    def list_all(schedule_id: int, actor: Viewer, db: Db, tags: Tags) -> list[Document]:
        return tags.give(listed(get_schedule(db, schedule_id)))

    @router.post(f"/{kind}", name=f"add_{noun}", status_code=201)
    def add(schedule_id: int, period: model, actor: Planner, db: Db, tags: Match) -> Document:  # type: ignore[valid-type]
        schedule = lock_schedule(db, schedule_id)
        tags.require(lambda: listed(schedule))
        stored = store.add_period(db, schedule, period)
        log(db, actor, "added", schedule, stored)
        return tags.give(_shown(stored))

    @router.get(f"/{kind}/{{row}}", name=f"get_{noun}")
    def get(schedule_id: int, row: int, actor: Viewer, db: Db, tags: Tags) -> Document:
        return tags.give(_shown(store.get_period(get_schedule(db, schedule_id), kind, row)))

    @router.put(f"/{kind}/{{row}}", name=f"change_{noun}")
    def change(
        schedule_id: int,
        row: int,
        period: model,  # type: ignore[valid-type]
        actor: Planner,
        db: Db,
        tags: Match,
    ) -> Document:
        schedule = lock_schedule(db, schedule_id)
        stored = store.get_period(schedule, kind, row)
        tags.require(lambda: _shown(stored))
        if store.change_period(db, schedule, stored, period):
            log(db, actor, "edited", schedule, stored)
        return tags.give(_shown(stored))

    @router.delete(f"/{kind}/{{row}}", name=f"delete_{noun}", status_code=204)
    def delete(schedule_id: int, row: int, actor: Planner, db: Db, tags: Match) -> None:
        schedule = lock_schedule(db, schedule_id)
        stored = store.get_period(schedule, kind, row)
        tags.require(lambda: _shown(stored))
        log(db, actor, "removed", schedule, stored)
        store.remove_period(db, schedule, stored)


for _kind, _model in PERIOD_TYPES.items():
    _add_routes(_kind, _model)
