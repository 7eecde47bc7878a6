"""The worker process that `quayline serve` keeps alive."""

import logging
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from quayline.services.background import repeating
from quayline.settings import Settings

_WATCH_SECONDS = 0.2
# A worker that cannot even start is not tried more often than this.
_RESTART_SECONDS = 2

_log = logging.getLogger(__name__)


@contextmanager
def supervised_worker(settings: Settings) -> Iterator[None]:
    child = _Child(settings)
    try:
        with repeating(child.restart_if_dead, _WATCH_SECONDS):
            yield
    finally:
        child.end()


class _Child:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._start()

    def restart_if_dead(self) -> None:
        if self._process.poll() is None or time.monotonic() < self._started + _RESTART_SECONDS:
            return
        _log.warning("the worker ended with status %d: starting another", self._process.returncode)
        self.end()
        self._start()

    def end(self) -> None:
        try:
            self._process.communicate(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _start(self) -> None:
        self._started = time.monotonic()
        # The child ends when its standard input closes, as it does however this process dies.
        # In a group of its own, it is spared the Ctrl-C meant for the server.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "quayline.cli", "worker", "--with-parent"],
            env=os.environ | {"QUAYLINE_DATA_DIR": str(self._settings.data_dir)},
            stdin=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
