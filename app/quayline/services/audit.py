"""The log of who did what."""

from sqlalchemy.orm import Session

from quayline.services.actor import Actor
from quayline.store.audit_log import AuditRow

_MAX_SUBJECT_LENGTH = 1000


def audit(
    db: Session, actor: Actor, action: str, subject: str, terminal_id: int | None = None
) -> None:
    """Note a change, in the transaction that makes it."""
    shown = "".join(sign if sign.isprintable() else " " for sign in subject[:_MAX_SUBJECT_LENGTH])
    db.add(AuditRow(author=actor.name, action=action, subject=shown, terminal_id=terminal_id))
