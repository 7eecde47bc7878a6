"""The page of a link that follows the plan in force."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from fastapi import Request, Response
from sqlalchemy.orm import Session

from quayline.access.redaction import of_calls_alone, without_commercial_terms
from quayline.analysis.review import review_plan
from quayline.api.links import show_link
from quayline.services.following import Followed, Ship
from quayline.store.base import utc_now
from quayline.store.record import version_in_force
from quayline.store.share_links import LinkRow
from quayline.store.versions import VersionRow, version_source
from quayline.web.filters import local
from quayline.web.plan_view import plan_context
from quayline.web.rendering import render


def render_following(request: Request, db: Session, link: LinkRow, told: Followed) -> Response:
    version, now = version_in_force(db, link.schedule_id or 0), utc_now()
    coming = [ship for ship in told.ships if not _is_over(ship, now)]
    is_past = not any(ship.is_in_plan for ship in coming)
    if is_past:
        # A plan of other days is shown whole, rather than as an empty list.
        coming = [ship for ship in told.ships if "sailed" not in (ship.state, ship.reported)]
    listed = {ship.call for ship in coming}
    return render(
        request,
        "following/page.html",
        trail=[(" · ".join(filter(None, (told.terminal, told.line))), None)],
        told=told,
        zone=ZoneInfo(told.time_zone),
        now=now,
        coming=coming,
        earlier=[ship for ship in told.ships if ship.call not in listed],
        is_past=is_past,
        changed_calls={ship.call for ship in told.last_changed},
        calendar_url=show_link(request, link).calendar_url,
        **(_chart(version, told) if version else {}),
    )


def _is_over(ship: Ship, now: datetime) -> bool:
    if "sailed" in (ship.state, ship.reported):
        return True
    return ship.reported is None and ship.slot.unberth_at < now


def _chart(version: VersionRow, told: Followed) -> dict[str, Any]:
    source, own = version_source(version), {ship.call for ship in told.ships if ship.is_in_plan}
    if not own:
        return {}
    if told.line is None:
        problem = without_commercial_terms(source.problem)
        review = review_plan(problem, source.plan)
    else:
        problem, review = of_calls_alone(source.problem, source.plan, own)
    return plan_context(
        problem,
        review,
        (),
        lineage=source.lineage,
        last_minute=max((problem.minute(each.end) for each in told.occupied), default=0),
        title=" · ".join(filter(None, (f"Version {version.number}", told.line))),
        caption=f"Published {local(version.published_at, told.time_zone)}. {told.note}",
    )
