"""Read-only links to a published plan: making them, revoking them, and following them."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.rules import Anyone, Planner
from quayline.api.links import show_link
from quayline.planning.record import Name, Text
from quayline.services.following import Followed, followed
from quayline.services.sharing import lines_of, revoke, share
from quayline.store.errors import NotFoundError
from quayline.store.record import version_in_force
from quayline.store.schedules import get_schedule
from quayline.store.share_links import LinkRow, follow_link, is_superseded, list_links
from quayline.store.versions import get_version
from quayline.web.calendar_feed import calendar_feed
from quayline.web.desk_pages import render_shared
from quayline.web.following import render_following
from quayline.web.rendering import redirect, render

router = APIRouter()

Label = Annotated[Name, Form()]
_UNLISTED = {"X-Robots-Tag": "noindex"}


@router.get("/versions/{version_id}/links")
def show_links(request: Request, version_id: int, actor: Planner, db: Db) -> Response:
    version = get_version(db, version_id)
    links = [show_link(request, link) for link in list_links(db, version)]
    return render(request, "access/links.html", version=version, schedule=None, links=links)


@router.post("/versions/{version_id}/links")
def make_link(version_id: int, label: Label, actor: Planner, db: Db) -> Response:
    share(db, actor, get_version(db, version_id), label, None)
    return redirect(f"/versions/{version_id}/links")


@router.post("/versions/{version_id}/links/{link_id}/revoke")
def revoke_link(version_id: int, link_id: int, actor: Planner, db: Db) -> Response:
    revoke(db, actor, get_version(db, version_id), link_id)
    return redirect(f"/versions/{version_id}/links")


@router.get("/schedules/{schedule_id}/links")
def show_following_links(request: Request, schedule_id: int, actor: Planner, db: Db) -> Response:
    schedule = get_schedule(db, schedule_id)
    links = [show_link(request, link) for link in list_links(db, schedule)]
    version, lines = version_in_force(db, schedule_id), lines_of(db, schedule)
    return render(
        request, "access/links.html", version=version, schedule=schedule, links=links, lines=lines
    )


@router.post("/schedules/{schedule_id}/links")
def make_following_link(
    schedule_id: int, label: Label, actor: Planner, db: Db, line: Annotated[Text, Form()] = ""
) -> Response:
    share(db, actor, get_schedule(db, schedule_id), label, line or None)
    return redirect(f"/schedules/{schedule_id}/links")


@router.post("/schedules/{schedule_id}/links/{link_id}/revoke")
def revoke_following_link(schedule_id: int, link_id: int, actor: Planner, db: Db) -> Response:
    revoke(db, actor, get_schedule(db, schedule_id), link_id)
    return redirect(f"/schedules/{schedule_id}/links")


@router.get("/shared/{token}")
def show_shared(request: Request, token: str, actor: Anyone, db: Db) -> Response:
    link = follow_link(db, token)
    if link.version:
        page = render_shared(request, link.version, is_superseded(db, link.version))
    else:
        page = render_following(request, db, link, _followed(db, link))
    page.headers.update(_UNLISTED)
    return page


@router.get("/shared/{token}/plan.json")
def give_shared_plan(token: str, actor: Anyone, db: Db) -> Response:
    plan = _followed(db, follow_link(db, token)).model_dump_json()
    return Response(plan, media_type="application/json", headers=_UNLISTED)


@router.get("/shared/{token}/calendar.ics")
def give_shared_calendar(token: str, actor: Anyone, db: Db) -> Response:
    feed = calendar_feed(_followed(db, follow_link(db, token)))
    return Response(feed, media_type="text/calendar", headers=_UNLISTED)


def _followed(db: Session, link: LinkRow) -> Followed:
    if link.schedule is None:
        raise NotFoundError("this link is to one version: ask for one that follows the plan")
    return followed(db, link.schedule, link.line)
