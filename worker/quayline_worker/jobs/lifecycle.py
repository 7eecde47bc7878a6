"""What a worker of either kind does besides its jobs: warm up, say that it is alive, and sweep."""

import logging
import os
import socket
from contextlib import ExitStack, suppress

from sqlalchemy.exc import OperationalError

from quayline.services.background import repeating
from quayline.services.broker import Broker
from quayline.services.sweeper import sweeping
from quayline.settings import Settings
from quayline.store.database import Database
from quayline.store.workers import WorkerStatus, mark_alive, mark_gone
from quayline_worker.solve import warm_up

_log = logging.getLogger(__name__)


class Lifecycle:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings = settings
        self._database = database
        self._name = f"{socket.gethostname()}:{os.getpid()}"
        self._status: WorkerStatus = "compiling"
        self._broker = Broker(settings.broker_url) if settings.broker_url else None
        self._background = ExitStack()

    def begin(self) -> None:
        """Returns once the kernels are loaded."""
        # Searching takes every core, and the pages should not have to wait for one.
        if hasattr(os, "nice"):
            os.nice(5)
        self._background.enter_context(sweeping(self._database, self._broker))
        self._background.enter_context(repeating(self._report))
        _log.info("loading the engine; the first time, compiling it takes up to a minute")
        warm_up()
        self._status = "ready"
        _log.info("ready")

    def end(self) -> None:
        self._background.close()
        with suppress(OperationalError), self._database.transaction() as db:
            mark_gone(db, self._name)

    def _report(self) -> None:
        # A worker that the broker cannot wake is as good as none.
        is_cut_off = self._broker and not self._broker.answers()
        with self._database.statements() as db:
            if is_cut_off:
                mark_gone(db, self._name)
            else:
                mark_alive(db, self._name, self._status)
