"""The rounds that bring back runs lost by a worker or by the broker."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from sqlalchemy.exc import DBAPIError

from quayline.broker import Broker
from quayline.settings import Settings
from quayline.store.database import Database
from quayline.store.lease import sweep
from quayline.store.runs import count_queued

# How many chances a process has within one lease to be heard, or to notice another's silence.
ROUNDS_PER_LEASE = 10

_log = logging.getLogger(__name__)


def sweeping(
    settings: Settings, database: Database, broker: Broker | None
) -> AbstractContextManager[None]:
    """Sweep in the background. Any number of processes may do so at once."""

    def one_round() -> None:
        with database.statements() as db:
            sweep(db)
            queued = count_queued(db)
        if broker:
            broker.top_up(queued)

    return repeating(one_round, settings.lease_seconds / ROUNDS_PER_LEASE)


@contextmanager
def repeating(action: Callable[[], None], seconds: float) -> Iterator[None]:
    """Do `action` on a thread, at once and then every so many seconds, whatever it raises."""
    ended = threading.Event()

    def repeat() -> None:
        was_answered = True
        while not ended.is_set():
            try:
                action()
                was_answered = True
            except DBAPIError as error:
                # One line an outage is enough.
                if was_answered:
                    _log.warning("the database did not answer: %s", error.orig)
                was_answered = False
            except Exception:
                _log.exception("a background round failed")
            ended.wait(seconds)

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
