"""Listening on a port, with a worker alongside where there is no broker."""

import gc
import logging
import signal
import socket
import sys
from contextlib import nullcontext

import uvicorn
from fastapi import FastAPI

from quayline.access.guards import require_safe_address
from quayline.logs import configure_logging
from quayline.planning.errors import InputError
from quayline.server.app import create_app
from quayline.server.supervisor import supervised_worker
from quayline.settings import Settings
from quayline.store.database import database_name, open_database

_log = logging.getLogger(__name__)


def run_server(settings: Settings, host: str, port: int) -> None:
    configure_logging(settings.log_level)
    database = open_database(settings)
    with database.transaction() as db:
        require_safe_address(db, host)
    listener = _listen(host, port)
    # uvicorn sends itself the signal again once it has stopped; leave through the `with` then.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with listener, nullcontext() if settings.broker_url else supervised_worker(settings):
        config = uvicorn.Config(
            _warmed_up(create_app(settings, database)),
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_graceful_shutdown=5,
            # Longer than proxies and clients keep a connection, or one closes as they send on it.
            timeout_keep_alive=130,
        )
        _log.info("data is in %s", database_name(settings))
        shown = f"[{host}]" if ":" in host else host
        print(f"Quayline is at http://{shown}:{listener.getsockname()[1]}", flush=True)
        uvicorn.Server(config).run([listener])


def _warmed_up(app: FastAPI) -> FastAPI:
    """Spare requests two pauses: setting up their routes, and garbage collection over all that."""
    app.openapi()
    gc.freeze()
    # A large plan is a million small objects, and the usual threshold has them scanned many times.
    gc.set_threshold(50_000)
    return app


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        reason = f"cannot listen on {host} port {port}: {error.strerror}"
        raise InputError(f"{reason}; choose another with --host or --port") from None
    # Connections inherit this. Without it, each reply on a kept connection waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
