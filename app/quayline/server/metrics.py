"""Prometheus metrics. Those of runs and workers come from the database, so workers need no port."""

import time
from collections.abc import Iterator
from typing import get_args

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.routing import APIRoute
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    CollectorRegistry,
    Histogram,
    Metric,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import GaugeMetricFamily
from sqlalchemy.orm import Session
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from quayline.access.context import Config, Db
from quayline.access.rules import Admin
from quayline.settings import Settings
from quayline.store.base import utc_now
from quayline.store.queue import count_by_state, oldest_queued_at
from quayline.store.run_rows import RunState
from quayline.store.workers import living_workers

router = APIRouter(tags=["operating"])


def time_requests(app: FastAPI) -> None:
    registry = app.state.metrics = CollectorRegistry()
    ProcessCollector(registry=registry)
    seconds = Histogram(
        "quayline_request_seconds",
        "Time taken to answer requests.",
        ["method", "handler", "status"],
        registry=registry,
    )
    app.add_middleware(_Timing, seconds=seconds)


@router.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
def read_metrics(request: Request, actor: Admin, db: Db, settings: Config) -> Response:
    text = generate_latest(request.app.state.metrics) + generate_latest(_Queue(db, settings))
    return Response(text, media_type=CONTENT_TYPE_LATEST)


class _Queue:
    def __init__(self, db: Session, settings: Settings) -> None:
        self._db, self._settings = db, settings

    def collect(self) -> Iterator[Metric]:
        runs = GaugeMetricFamily("quayline_runs", "Stored runs, by state.", labels=["state"])
        counts = count_by_state(self._db)
        for state in get_args(RunState):
            runs.add_metric([state], counts.get(state, 0))
        yield runs
        oldest = oldest_queued_at(self._db)
        waited = (utc_now() - oldest).total_seconds() if oldest else 0
        yield GaugeMetricFamily("quayline_queue_wait_seconds", "Oldest queued run's age.", waited)
        workers = len(living_workers(self._db, self._settings))
        yield GaugeMetricFamily("quayline_workers", "Workers heard from within a lease.", workers)


class _Timing:
    def __init__(self, app: ASGIApp, seconds: Histogram) -> None:
        self._app, self._seconds = app, seconds

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began, status = time.perf_counter(), 500

        async def note_status(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self._app(scope, receive, note_status)
        finally:
            self._seconds.labels(*_labels(scope), status).observe(time.perf_counter() - began)


def _labels(scope: Scope) -> tuple[str, str]:
    """The method and the handler. Never the address: it has no bound, and may hold a secret."""
    route = scope.get("route")
    if not isinstance(route, APIRoute) or scope["method"] not in (route.methods or ()):
        return "other", "other"
    return scope["method"], f"{route.endpoint.__module__.removeprefix('quayline.')}.{route.name}"
