"""Work that a process repeats in the background, through any outage of the database."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError

from quayline.store.outages import describe_outage

_log = logging.getLogger(__name__)


@contextmanager
def repeating(action: Callable[[], None], seconds: float = 1) -> Iterator[None]:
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
                    _log.warning("%s: %s", describe_outage(error), error.orig)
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
