"""The worker that Celery wakes through Redis."""

import logging
import os
import socket
from typing import Any

from celery import signals
from sqlalchemy.exc import OperationalError

from quayline.services.broker import TASK, celery_app
from quayline.settings import Settings
from quayline.store.database import open_database
from quayline.store.outages import describe_outage
from quayline_worker.jobs.job import GRACE_SECONDS, claim_job
from quayline_worker.jobs.lifecycle import Lifecycle

_log = logging.getLogger(__name__)


def run_celery_worker(settings: Settings, broker_url: str) -> None:
    """Jobs run in one child process, which Celery replaces if it dies."""
    database = open_database(settings)
    # No connection may be open when the child is forked.
    database.close()
    lifecycle = Lifecycle(settings, database)

    def work() -> None:
        try:
            job = claim_job(settings, database)
        except OperationalError as error:
            _log.warning("%s: %s", describe_outage(error), error.orig)
            return
        if job:
            job.run()

    def keep_our_logging(**_: Any) -> None:
        pass

    signals.setup_logging.connect(keep_our_logging, weak=False)
    signals.worker_process_init.connect(lambda **_: lifecycle.begin(), weak=False)
    signals.worker_process_shutdown.connect(lambda **_: lifecycle.end(), weak=False)
    app = celery_app(broker_url)
    app.conf.worker_proc_alive_timeout = GRACE_SECONDS
    app.task(work, name=TASK)
    name = f"quayline-{os.getpid()}@{socket.gethostname()}"
    solitary = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(["--quiet", "worker", "--concurrency=1", f"--hostname={name}", *solitary])
