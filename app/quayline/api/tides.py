"""Tide tables, once uploaded."""

from datetime import datetime

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.api.etags import Match, Tags
from quayline.planning.record import Time
from quayline.planning.tide import Tide, TidePoint
from quayline.services.audit import audit
from quayline.store import tides as store
from quayline.store.terminals import get_terminal

router = APIRouter(tags=["tide tables"])


class StoredTide(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    terminal_id: int
    name: str
    kind: str
    first_at: datetime
    last_at: datetime
    point_count: int
    notes: list[str]


@router.get("/terminals/{terminal_id}/tides")
def list_tides(terminal_id: int, actor: Viewer, db: Db) -> list[StoredTide]:
    rows = store.list_tides(db, get_terminal(db, terminal_id).id)
    return [StoredTide.model_validate(row) for row in rows]


@router.get("/tides/{tide_id}")
def get_tide(tide_id: int, actor: Viewer, db: Db, tags: Tags) -> StoredTide:
    """Its `ETag` changes with any of its points."""
    row = store.get_tide(db, tide_id)
    tags.give(store.tide_state(db, row))
    return StoredTide.model_validate(row)


@router.delete("/tides/{tide_id}", status_code=204)
def delete_tide(tide_id: int, actor: Planner, db: Db, tags: Match) -> None:
    row = _to_change(db, tide_id, tags)
    audit(db, actor, "deleted", f"tide table {row.name}", row.terminal_id)
    db.delete(row)


@router.get("/tides/{tide_id}/points")
def get_points(
    tide_id: int,
    actor: Viewer,
    db: Db,
    tags: Tags,
    start: Time | None = None,
    end: Time | None = None,
) -> Tide:
    """The `tide` of a problem file: all of it, or the points that span `start` to `end`."""
    row = store.get_tide(db, tide_id)
    tags.give(store.tide_state(db, row))
    return store.load_tide(db, row, start, end)


@router.put("/tides/{tide_id}/points")
def set_point(tide_id: int, point: TidePoint, actor: Planner, db: Db, tags: Match) -> StoredTide:
    """Add one point, or correct the height at its time."""
    row = _to_change(db, tide_id, tags)
    if store.set_tide_point(db, row, point):
        subject = f"{point.time.isoformat()} to {point.height_m} m in tide table {row.name}"
        audit(db, actor, "set", subject, row.terminal_id)
    tags.give(store.tide_state(db, row))
    return StoredTide.model_validate(row)


@router.delete("/tides/{tide_id}/points", status_code=204)
def delete_point(tide_id: int, time: Time, actor: Planner, db: Db, tags: Match) -> None:
    row = _to_change(db, tide_id, tags)
    store.remove_tide_point(db, row, time)
    audit(db, actor, "removed", f"{time.isoformat()} from tide table {row.name}", row.terminal_id)


def _to_change(db: Db, tide_id: int, tags: Match) -> store.TideRow:
    row = store.lock_tide(db, tide_id)
    tags.require(lambda: store.tide_state(db, row))
    return row
