"""The queued runs: how many may wait, and whose turn it is."""

from datetime import datetime

from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import Session, aliased

from quayline.settings import Settings
from quayline.store.errors import QueueFullError
from quayline.store.run_rows import RunRow, RunState


def next_in_turn() -> Select[int]:
    """The oldest run of the user who has waited longest since one of theirs was started."""
    oldest = (
        select(RunRow.user_id, func.min(RunRow.id).label("run_id"))
        .where(RunRow.state == "queued")
        .group_by(RunRow.user_id)
        .subquery()
    )
    earlier = aliased(RunRow)
    last_served = (
        select(func.max(earlier.started_at))
        .where(earlier.user_id == oldest.c.user_id)
        .scalar_subquery()
    )
    # Those never served come first. Older SQLites have no NULLS FIRST.
    turns = (last_served.is_not(None), last_served, oldest.c.run_id)
    return select(oldest.c.run_id).order_by(*turns).limit(1)


def require_room(db: Session, settings: Settings, user_id: int | None) -> None:
    limits = (
        ("your", count_queued(db, RunRow.user_id == user_id), settings.max_queued_runs_per_user),
        ("the server's", count_queued(db), settings.max_queued_runs),
    )
    for whose, waiting, limit in limits:
        if waiting >= limit:
            raise QueueFullError(f"{whose} queue is full at {limit} runs: try when some have run")


def count_queued(db: Session, *conditions: ColumnElement[bool]) -> int:
    return db.scalar(select(func.count()).where(RunRow.state == "queued", *conditions)) or 0


def count_by_state(db: Session) -> dict[RunState, int]:
    return dict(db.execute(select(RunRow.state, func.count()).group_by(RunRow.state)).all())


def oldest_queued_at(db: Session) -> datetime | None:
    return db.scalar(select(func.min(RunRow.created_at)).where(RunRow.state == "queued"))


def queue_position(db: Session, run: RunRow) -> int | None:
    """About how many runs start before this one, plus one, given that users take turns."""
    if run.state != "queued":
        return None
    turn = count_queued(db, RunRow.user_id == run.user_id, RunRow.id <= run.id)
    waiting = select(func.count()).where(RunRow.state == "queued").group_by(RunRow.user_id)
    return max(1, sum(min(turn, count) for count in db.scalars(waiting)))
