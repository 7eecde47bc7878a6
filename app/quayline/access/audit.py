"""The log of who did what."""

import logging

from sqlalchemy.orm import Session

from quayline.access.actor import Actor

_log = logging.getLogger(__name__)


def audit(
    session: Session, actor: Actor, action: str, subject: str, terminal_id: int | None
) -> None:
    """Note a change, in the transaction that makes it."""
    _log.info("%s %s %r (terminal %s)", actor.name, action, subject, terminal_id)
