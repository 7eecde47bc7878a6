"""Read-only links to a published plan: making them, revoking them, and following them."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from quayline.access.context import Db
from quayline.access.origins import is_secure
from quayline.access.rules import Anyone, Planner
from quayline.planning.record import Name
from quayline.services.audit import audit
from quayline.store.share_links import add_link, follow_link, get_link, is_superseded, list_links
from quayline.store.versions import get_version
from quayline.web.desk_pages import render_shared
from quayline.web.rendering import redirect, render

router = APIRouter()


@router.get("/versions/{version_id}/links")
def show_links(request: Request, version_id: int, actor: Planner, db: Db) -> Response:
    version = get_version(db, version_id)
    site = request.base_url.replace(scheme="https") if is_secure(request) else request.base_url
    links = list_links(db, version)
    return render(request, "access/links.html", version=version, links=links, site=site)


@router.post("/versions/{version_id}/links")
def make_link(version_id: int, label: Annotated[Name, Form()], actor: Planner, db: Db) -> Response:
    version = get_version(db, version_id)
    add_link(db, version, label, actor.name)
    audit(db, actor, "shared", f"version {version.number} with {label}", version.terminal_id)
    return redirect(f"/versions/{version_id}/links")


@router.post("/versions/{version_id}/links/{link_id}/revoke")
def revoke_link(version_id: int, link_id: int, actor: Planner, db: Db) -> Response:
    version = get_version(db, version_id)
    link = get_link(db, version, link_id)
    subject = f"the link to version {version.number} for {link.label}"
    audit(db, actor, "revoked", subject, version.terminal_id)
    db.delete(link)
    return redirect(f"/versions/{version_id}/links")


@router.get("/shared/{token}")
def show_shared(request: Request, token: str, actor: Anyone, db: Db) -> Response:
    version = follow_link(db, token)
    page = render_shared(request, version, is_superseded(db, version))
    page.headers["X-Robots-Tag"] = "noindex"
    return page
