"""The worker that needs no broker: it polls the table of runs."""

import logging
import os
import signal
import threading
import time

from sqlalchemy.exc import OperationalError

from quayline.settings import Settings
from quayline.store.database import Database, open_database
from quayline.store.outages import describe_outage
from quayline_worker.jobs.job import Job, claim_job
from quayline_worker.jobs.lifecycle import Lifecycle

POLL_SECONDS = 0.1

_log = logging.getLogger(__name__)


def run_local_worker(settings: Settings, with_parent: bool) -> None:
    worker = _Worker(settings, open_database(settings))
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, lambda *_: threading.Thread(target=worker.shut_down).start())
    if with_parent:
        threading.Thread(target=worker.follow, args=[_take_stdin()], daemon=True).start()
    worker.work()


class _Worker:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings = settings
        self._database = database
        self._lifecycle = Lifecycle(settings, database)
        self._job: Job | None = None
        self._claiming = threading.Lock()

    def work(self) -> None:
        self._lifecycle.begin()
        while True:
            try:
                with self._claiming:
                    self._job = claim_job(self._settings, self._database)
            except OperationalError as error:
                _log.warning("%s: %s", describe_outage(error), error.orig)
                time.sleep(1)
                continue
            if self._job:
                self._job.run()
            else:
                time.sleep(POLL_SECONDS)

    def follow(self, pipe: int) -> None:
        """Shut down when the parent's end of the pipe closes."""
        os.read(pipe, 1)
        self.shut_down()

    def shut_down(self) -> None:
        """Leave at once, even from the middle of a compilation."""
        try:
            self._claiming.acquire()
            if self._job:
                self._job.hand_back()
            self._lifecycle.end()
        finally:
            os._exit(0)


def _take_stdin() -> int:
    """On Windows, loading a library can hang while another thread reads standard input itself."""
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return pipe
