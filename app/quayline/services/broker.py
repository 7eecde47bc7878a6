"""Waking Celery workers through Redis.

The runs table is the queue. A message says only "there is work", and the worker that gets it
claims whichever run's turn it is. So a lost message delays a run and a repeated one costs nothing.
"""

import logging
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from celery import Celery
from kombu.exceptions import OperationalError
from redis import RedisError

from quayline.planning.errors import InputError

TASK = "quayline.work"
QUEUE = "quayline"

_SOCKET_SECONDS = 2

_log = logging.getLogger(__name__)


def celery_app(broker_url: str) -> Celery:
    app = Celery("quayline", broker=_verified(broker_url), set_as_current=False)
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


def _verified(url: str) -> str:
    """Unless told otherwise, kombu accepts any certificate; also if it is told with a typo."""
    if not url.startswith("rediss://"):
        return url
    given = dict(parse_qsl(urlsplit(url).query))
    demand = given.setdefault("ssl_cert_reqs", "required")
    if demand in ("required", "CERT_REQUIRED"):
        given.setdefault("ssl_check_hostname", "true")
    elif demand not in ("optional", "CERT_OPTIONAL", "none", "CERT_NONE"):
        raise InputError("QUAYLINE_BROKER_URL: ssl_cert_reqs must be required, optional or none")
    return f"{url.partition('?')[0]}?{urlencode(given)}"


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

    def answers(self) -> bool:
        return self._attempt(lambda connection: connection.default_channel.client.ping())

    def _send(self, count: int, counting_waiting: bool) -> None:
        def send(connection: Any) -> None:
            waiting = connection.default_channel.client.llen(QUEUE) if counting_waiting else 0
            for _ in range(count - waiting):
                self._app.send_task(TASK, connection=connection)

        if count:
            self._attempt(send)

    def _attempt(self, action: Callable[[Any], object]) -> bool:
        try:
            with self._app.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
                action(connection)
        except (OperationalError, RedisError, OSError) as error:
            # One line an outage is enough.
            if self._was_reached:
                _log.warning("the broker cannot be reached, so queued runs wait: %s", error)
            self._was_reached = False
        else:
            self._was_reached = True
        return self._was_reached
