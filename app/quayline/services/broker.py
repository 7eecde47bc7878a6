"""Waking Celery workers through Redis.

The runs table is the queue. A message says only "there is work", and the worker that gets it
claims whichever run's turn it is. So a lost message delays a run and a repeated one costs nothing.
"""

import logging

from celery import Celery
from kombu.exceptions import OperationalError
from redis import RedisError

TASK = "quayline.work"
QUEUE = "quayline"

_SOCKET_SECONDS = 2

_log = logging.getLogger(__name__)


def celery_app(broker_url: str) -> Celery:
    app = Celery("quayline", broker=broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue=QUEUE,
        task_acks_late=True,
        task_reject_on_worker_lost=True,
        task_ignore_result=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        # Without it, a worker takes no more jobs after a Redis outage.
        worker_enable_remote_control=True,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={
            "socket_timeout": _SOCKET_SECONDS,
            "socket_connect_timeout": _SOCKET_SECONDS,
        },
    )
    return app


class Broker:
    def __init__(self, url: str) -> None:
        self._app = celery_app(url)
        self._was_reached = True

    def announce(self, runs: int) -> None:
        """Send a message for each run. If Redis is down, `top_up` sends them later."""
        self._send(runs, counting_waiting=False)

    def top_up(self, queued_runs: int) -> None:
        """Make sure that there is a message for each queued run."""
        self._send(queued_runs, counting_waiting=True)

    def _send(self, count: int, counting_waiting: bool) -> None:
        if not count:
            return
        try:
            with self._app.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
                if counting_waiting:
                    count -= connection.default_channel.client.llen(QUEUE)
                for _ in range(count):
                    self._app.send_task(TASK, connection=connection)
            self._was_reached = True
        except (OperationalError, RedisError, OSError) as error:
            # One line an outage is enough.
            if self._was_reached:
                _log.warning("the broker cannot be reached, so queued runs wait: %s", error)
            self._was_reached = False
