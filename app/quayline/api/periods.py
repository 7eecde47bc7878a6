"""A schedule's quay closures, channel closures and crane outages."""

from typing import Any

from fastapi import APIRouter
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.planning.record import Period
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.store import periods as store
from quayline.store.schedule_rows import PERIOD_TYPES, PeriodRow, ScheduleRow
from quayline.store.schedules import get_schedule

router = APIRouter(prefix="/schedules/{schedule_id}", tags=["closures and outages"])


def _shown(row: PeriodRow) -> dict[str, Any]:
    return {"row": row.id, "period": row.document}


def _add_routes(kind: str, model: type[Period]) -> None:
    """The same four routes serve each kind, with its own model as the body."""
    noun = kind.removesuffix("s").replace("_", " ")

    def log(db: Session, actor: Actor, action: str, schedule: ScheduleRow, row: PeriodRow) -> None:
        subject = f"{noun} from {row.document['start']} in {schedule.name}"
        audit(db, actor, action, subject, schedule.terminal_id)

    @router.get(f"/{kind}", name=f"list_{kind}")
    def list_all(schedule_id: int, actor: Viewer, db: Db) -> list[dict[str, Any]]:
        return [_shown(row) for row in store.list_periods(get_schedule(db, schedule_id), kind)]

    @router.post(f"/{kind}", name=f"add_{noun}", status_code=201)
    def add(schedule_id: int, period: model, actor: Planner, db: Db) -> dict[str, Any]:  # type: ignore[valid-type]
        schedule = get_schedule(db, schedule_id)
        stored = store.add_period(db, schedule, period)
        log(db, actor, "added", schedule, stored)
        return _shown(stored)

    @router.put(f"/{kind}/{{row}}", name=f"change_{noun}")
    def change(schedule_id: int, row: int, period: model, actor: Planner, db: Db) -> dict[str, Any]:  # type: ignore[valid-type]
        schedule = get_schedule(db, schedule_id)
        stored = store.get_period(schedule, kind, row)
        store.change_period(db, schedule, stored, period)
        log(db, actor, "edited", schedule, stored)
        return _shown(stored)

    @router.delete(f"/{kind}/{{row}}", name=f"delete_{noun}", status_code=204)
    def delete(schedule_id: int, row: int, actor: Planner, db: Db) -> None:
        schedule = get_schedule(db, schedule_id)
        stored = store.get_period(schedule, kind, row)
        log(db, actor, "removed", schedule, stored)
        store.remove_period(db, schedule, stored)


for _kind, _model in PERIOD_TYPES.items():
    _add_routes(_kind, _model)
