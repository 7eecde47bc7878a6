"""The job lease, by which an accepted run ends exactly once.

A worker claims a run with a token and renews its lease as it works. Each of its writes depends
on that token, so a worker that was given up for dead can change nothing when it comes back.
"""

import logging
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Literal

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from quayline.logs import logging_run
from quayline.planning.plan import Front
from quayline.store.base import rows_changed, utc_now
from quayline.store.queue import next_in_turn
from quayline.store.run_rows import PlanRow, RunRow

MAX_ATTEMPTS = 3

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Lease:
    run_id: int
    token: str
    length: timedelta


def claim_next(db: Session, seconds: float) -> Lease | None:
    """Take the queued run whose turn it is."""
    while (run_id := db.scalar(next_in_turn())) is not None:
        lease = Lease(run_id, secrets.token_hex(16), timedelta(seconds=seconds))
        now = shared_now(db)
        claim = update(RunRow).filter_by(id=run_id, state="queued")
        claim = claim.values(
            state="running",
            token=lease.token,
            attempts=RunRow.attempts + 1,
            started_at=now,
            lease_until=now + lease.length,
        )
        if rows_changed(db, claim):
            return lease
    return None


def renew(
    db: Session,
    lease: Lease,
    stage: str | None = None,
    progress: float = 0.0,
    points: Sequence[dict[str, float]] = (),
) -> Literal["go on", "stop", "lost"]:
    """Extend the lease, record progress, and learn whether the run is still wanted."""
    until = shared_now(db) + lease.length
    _write(db, lease, lease_until=until, stage=stage, progress=progress, points=list(points))
    stop = db.scalar(select(RunRow.stop_requested).filter_by(id=lease.run_id, token=lease.token))
    return "lost" if stop is None else "stop" if stop else "go on"


def finish(db: Session, lease: Lease, front: Front) -> bool:
    """Store the front. False if the lease was lost, in which case nothing is written."""
    plans = [
        PlanRow(
            run_id=lease.run_id,
            number=number,
            objectives=plan.objectives,
            document=plan.model_dump_json(),
        )
        for number, plan in enumerate(front.plans, 1)
    ]
    summary = front.model_dump(mode="json", include={"baseline", "bounds", "search"})
    if not _write(db, lease, **_ended(db, "done"), **summary, progress=1.0, points=[]):
        return False
    db.add_all(plans)
    db.flush()
    return True


def fail(db: Session, lease: Lease, reason: str) -> bool:
    return _write(db, lease, **_ended(db, "failed"), error=reason)


def release(db: Session, lease: Lease) -> None:
    """Hand the run back, as a worker does that is shut down. That costs it no attempt."""
    _write(db, lease, **_REQUEUED, attempts=RunRow.attempts - 1)


def sweep(db: Session) -> None:
    """Settle the runs whose workers fell silent."""
    expired = (RunRow.state == "running") & (RunRow.lease_until < shared_now(db))
    for run in db.scalars(select(RunRow).where(expired).with_for_update(skip_locked=True)).all():
        fate = _fate(db, run)
        settle = update(RunRow).filter_by(id=run.id).where(expired).values(fate)
        if rows_changed(db, settle):
            with logging_run(run.id):
                _log.warning(
                    "%s: its worker fell silent in attempt %d", fate["state"], run.attempts
                )


def shared_now(db: Session) -> datetime:
    """The database's clock, so that machines whose clocks differ agree on when a lease ends."""
    if db.get_bind().dialect.name == "sqlite":
        return utc_now()
    now: datetime = db.execute(select(func.clock_timestamp())).scalar_one()
    return now.astimezone(UTC)


_REQUEUED: dict[str, Any] = {
    "state": "queued",
    "token": None,
    "stage": None,
    "progress": 0.0,
    "points": [],
}


def _ended(db: Session, state: str) -> dict[str, Any]:
    return {"state": state, "token": None, "stage": None, "finished_at": shared_now(db)}


def _fate(db: Session, run: RunRow) -> dict[str, Any]:
    if run.stop_requested:
        return _ended(db, "cancelled")
    if run.attempts >= MAX_ATTEMPTS:
        reason = f"the worker stopped in each of {MAX_ATTEMPTS} attempts at this run"
        return _ended(db, "failed") | {"error": reason}
    return _REQUEUED


def _write(db: Session, lease: Lease, **values: Any) -> bool:
    """Change the run if the lease still holds it, and say whether it does."""
    held = update(RunRow).filter_by(id=lease.run_id, token=lease.token)
    return rows_changed(db, held.values(values)) > 0
