"""Making and revoking read-only links, for the pages and the API alike."""

from sqlalchemy.orm import Session

from quayline.files.questions import listing
from quayline.planning.errors import InputError
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.services.bookings import bookings_of, line_key
from quayline.store.record import version_in_force
from quayline.store.schedule_rows import ScheduleRow
from quayline.store.share_links import LinkRow, Shared, add_link, get_link


def lines_of(db: Session, schedule: ScheduleRow) -> list[str]:
    """Those of its calls and of its plan in force, each in one spelling."""
    version = version_in_force(db, schedule.id)
    booked = (each.line for each in bookings_of(db, schedule, version)) if version else ()
    given = (*booked, *(row.call.line for row in schedule.calls))
    lines = {line_key(line): line for line in given if line and line_key(line)}
    return [lines[key] for key in sorted(lines)]


def share(db: Session, actor: Actor, shared: Shared, label: str, line: str | None) -> LinkRow:
    if line is not None:
        line = _known_line(db, shared, line)
    audit(db, actor, "shared", f"{_in_words(shared, line)} with {label}", shared.terminal_id)
    return add_link(db, shared, label, actor.name, line)


def revoke(db: Session, actor: Actor, shared: Shared, link_id: int) -> None:
    link = get_link(db, shared, link_id)
    subject = f"the link to {_in_words(shared, link.line)} for {link.label}"
    audit(db, actor, "revoked", subject, shared.terminal_id)
    db.delete(link)


def _known_line(db: Session, shared: Shared, line: str) -> str:
    if not isinstance(shared, ScheduleRow):
        raise InputError("line: only a link that follows a schedule can be limited to one")
    lines = {line_key(each): each for each in lines_of(db, shared)}
    if line_key(line) not in lines:
        known = f"its lines are {listing(lines.values())}" if lines else "its calls name none"
        raise InputError(f"line: {shared.name} has no call of {line!r}; {known}")
    return lines[line_key(line)]


def _in_words(shared: Shared, line: str | None) -> str:
    if not isinstance(shared, ScheduleRow):
        return f"version {shared.number}"
    return f"the plan in force of {shared.name}" + (f" (only {line})" if line else "")
