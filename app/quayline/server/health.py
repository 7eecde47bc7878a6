"""The health check."""

from fastapi import APIRouter
from pydantic import BaseModel

from quayline.access.context import Config, Db
from quayline.access.rules import Anyone
from quayline.store.workers import WorkerStatus, worker_status

router = APIRouter(tags=["operating"])


class Health(BaseModel):
    workers: WorkerStatus


@router.get("/healthz")
@router.head("/healthz", include_in_schema=False)
def check_health(actor: Anyone, db: Db, settings: Config) -> Health:
    """200 while the database answers. Runs are accepted, and wait, even with no worker."""
    return Health(workers=worker_status(db, settings))
