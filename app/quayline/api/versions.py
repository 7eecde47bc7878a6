"""Published versions. No route changes or deletes one."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query, Response

from quayline.access.context import Db
from quayline.access.rules import Planner, SignedIn, Viewer
from quayline.analysis.review import Review, review_plan
from quayline.api.drafts import Write
from quayline.api.kept_plans import KeptSummary, Listing
from quayline.planning.problem import Problem
from quayline.planning.record import Text
from quayline.services.publishing import publish_draft
from quayline.store import versions as store

router = APIRouter(tags=["versions"])


class Publication(Write):
    """With `accepted_warnings`, any other warning gives a 409 that lists all the `warnings`."""

    note: Text = ""
    accepted_warnings: list[str] | None = None


class VersionSummary(KeptSummary):
    """`changes` counts the calls moved since the version before."""

    number: int
    note: str
    author: str
    published_at: datetime
    changes: int | None


class Version(VersionSummary, Review):
    pass


class Published(Version):
    """`warnings` say what the version undoes, or does not know."""

    warnings: list[str]


def show_version(version: store.VersionRow) -> Version:
    summary = VersionSummary.model_validate(version, from_attributes=True)
    return Version(**dict(summary), **dict(review_plan(*store.load_version(version))))


@router.post("/drafts/{draft_id}/versions", status_code=201)
def publish(draft_id: int, request: Publication, actor: Planner, db: Db) -> Published:
    """Publish the draft as its terminal's next version.

    409 if it breaks a rule or comes from a what-if.
    """
    version, warnings = publish_draft(
        db, actor, draft_id, request.revision, request.note, request.accepted_warnings
    )
    return Published(**dict(show_version(version)), warnings=warnings)


@router.get("/versions")
def list_versions(
    actor: SignedIn, db: Db, listing: Annotated[Listing, Query()]
) -> list[VersionSummary]:
    """The history, newest first."""
    rows = store.list_versions(db, **listing.seen_by(actor))
    return [VersionSummary.model_validate(row, from_attributes=True) for row in rows]


@router.get("/versions/{version_id:int}")
def get_version(version_id: int, actor: Viewer, db: Db) -> Version:
    return show_version(store.get_version(db, version_id))


@router.get("/versions/{version_id}/problem", response_model=Problem)
def get_version_problem(version_id: int, actor: Viewer, db: Db) -> Response:
    """The problem file, as it was when the plan was published."""
    return Response(store.get_version(db, version_id).problem, media_type="application/json")
