"""Publishing a draft, and what that would lose."""

from collections.abc import Collection

from sqlalchemy.orm import Session

from quayline.analysis.overwriting import undone
from quayline.desk.updating.news import headline
from quayline.planning.problem import Problem
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.services.bookings import keep_bookings
from quayline.services.news import news_for
from quayline.services.recording import record_publication
from quayline.store import versions
from quayline.store.drafts import draft_source, get_draft, require_revision
from quayline.store.errors import UnacceptedError
from quayline.store.kept_plans import Source
from quayline.store.record import version_in_force
from quayline.store.schedules import get_schedule
from quayline.store.terminals import lock_terminal
from quayline.store.versions import VersionRow

_MOST_TOLD = 6


def publish_draft(
    db: Session,
    actor: Actor,
    draft_id: int,
    revision: int,
    note: str,
    accepted: Collection[str] | None = None,
) -> tuple[VersionRow, list[str]]:
    """The new version, and its warnings. With `accepted`, any other warning stops it."""
    if terminal_id := get_draft(db, draft_id).terminal_id:
        lock_terminal(db, terminal_id)
    draft = get_draft(db, draft_id)
    require_revision(db, draft, revision)
    source = draft_source(db, draft)
    versions.require_publishable(source)
    warnings = [*_overwritten(db, source, actor.user_id), *_outdated(db, source)]
    if accepted is not None and not set(warnings) <= set(accepted):
        raise UnacceptedError(warnings)
    replaced = version_in_force(db, draft.schedule_id) if draft.schedule_id else None
    version = versions.publish(db, source, note, actor.name, actor.user_id)
    record_publication(db, version, source, replaced)
    if version.schedule_id:
        keep_bookings(db, get_schedule(db, version.schedule_id), version)
    draft.branched_at = version.published_at
    subject = " · Warned: ".join([f"version {version.number}", *warnings])
    audit(db, actor, "published", subject, version.terminal_id)
    return version, warnings


def _overwritten(db: Session, source: Source, user_id: int | None) -> list[str]:
    """What the latest version has gained since the plan branched off, and the plan lacks."""
    unseen, seen = versions.versions_around(db, source, user_id)
    latest = next((each for each in unseen if _is_of_the_same_calls(each, source)), None)
    if latest is None:
        return []
    base = versions.load_version(seen) if seen and _is_of_the_same_calls(seen, source) else None
    lost = undone((source.problem, source.plan), versions.load_version(latest), base)
    if not lost:
        return []
    note = f" (“{latest.note}”)" if latest.note else ""
    theirs = f"version {latest.number}{note}, published by {latest.author}"
    return [_warning(f"This draft does not build on {theirs}, and would change it so:", lost)]


def _outdated(db: Session, source: Source) -> list[str]:
    """What the schedule and the terminal say now that the plan does not know."""
    if source.lineage.terminal_id and not source.lineage.schedule_id:
        return ["The schedule that this draft was made from has been deleted."]
    news = news_for(db, source)
    opening = f"This draft does not know the latest news ({headline(news)}):"
    return [_warning(opening, [item.message for item in news])] if news else []


def _warning(opening: str, details: list[str]) -> str:
    more = len(details) - _MOST_TOLD
    return "\n".join([opening, *details[:_MOST_TOLD], *([f"And {more:,} more."] * (more > 0))])


def _is_of_the_same_calls(version: VersionRow, source: Source) -> bool:
    """Next week's plan does not replace this week's."""
    if version.schedule_id and version.schedule_id == source.lineage.schedule_id:
        return True
    return not _arrivals(versions.load_version(version)[0]).isdisjoint(_arrivals(source.problem))


def _arrivals(problem: Problem) -> set[tuple[str, object]]:
    return {(call.vessel, call.eta) for call in problem.calls}
