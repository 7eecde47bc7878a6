"""Read-only links: to one version, or following a schedule's plan in force."""

from datetime import datetime

from fastapi import APIRouter, Request
from pydantic import BaseModel

from quayline.access.context import Db
from quayline.access.origins import is_secure
from quayline.access.rules import Planner
from quayline.planning.record import Name, Record, Text
from quayline.services.sharing import revoke, share
from quayline.store.schedules import get_schedule
from quayline.store.share_links import LinkRow, list_links
from quayline.store.versions import get_version

router = APIRouter(tags=["links"])


class NewLink(Record):
    """`label` says who it is for. With a `line`, other ships show only as occupied quay."""

    label: Name
    line: Text | None = None


class Link(BaseModel):
    """Whoever has its addresses needs no token. Only a schedule's link has the last two."""

    id: int
    label: str
    line: str | None
    author: str
    created_at: datetime
    url: str
    calendar_url: str | None
    json_url: str | None


def show_link(request: Request, link: LinkRow) -> Link:
    site = request.base_url.replace(scheme="https") if is_secure(request) else request.base_url
    url = f"{site}shared/{link.token}"
    return Link(
        **{name: getattr(link, name) for name in ("id", "label", "line", "author", "created_at")},
        url=url,
        calendar_url=f"{url}/calendar.ics" if link.schedule_id else None,
        json_url=f"{url}/plan.json" if link.schedule_id else None,
    )


@router.get("/schedules/{schedule_id}/links")
def list_schedule_links(request: Request, schedule_id: int, actor: Planner, db: Db) -> list[Link]:
    return [show_link(request, link) for link in list_links(db, get_schedule(db, schedule_id))]


@router.post("/schedules/{schedule_id}/links", status_code=201)
def share_schedule(
    request: Request, schedule_id: int, new: NewLink, actor: Planner, db: Db
) -> Link:
    """Make a link that always shows the plan in force."""
    return show_link(request, share(db, actor, get_schedule(db, schedule_id), new.label, new.line))


@router.delete("/schedules/{schedule_id}/links/{link_id}", status_code=204)
def revoke_schedule_link(schedule_id: int, link_id: int, actor: Planner, db: Db) -> None:
    revoke(db, actor, get_schedule(db, schedule_id), link_id)


@router.get("/versions/{version_id}/links")
def list_version_links(request: Request, version_id: int, actor: Planner, db: Db) -> list[Link]:
    return [show_link(request, link) for link in list_links(db, get_version(db, version_id))]


@router.post("/versions/{version_id}/links", status_code=201)
def share_version(request: Request, version_id: int, new: NewLink, actor: Planner, db: Db) -> Link:
    """Make a link that shows this version, whatever is published later. It takes no `line`."""
    return show_link(request, share(db, actor, get_version(db, version_id), new.label, new.line))


@router.delete("/versions/{version_id}/links/{link_id}", status_code=204)
def revoke_version_link(version_id: int, link_id: int, actor: Planner, db: Db) -> None:
    revoke(db, actor, get_version(db, version_id), link_id)
