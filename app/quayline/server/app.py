"""Assembles the application from the modules of `api` and `web`."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Any

import anyio
from fastapi import FastAPI
from fastapi.middleware.gzip import GZipMiddleware

from quayline.access.guards import Guards
from quayline.discovery import modules_in
from quayline.server import api_docs, health, metrics
from quayline.server.body_limit import BodyLimit
from quayline.server.errors import Refusal, install_error_handlers
from quayline.services.broker import Broker
from quayline.services.sweeper import sweeping
from quayline.settings import Settings
from quayline.store.database import POOL_SIZE, Database, open_database
from quayline.web.site import serve_static_files

API_PREFIX = "/api/v1"


def create_app(settings: Settings, database: Database | None = None) -> FastAPI:
    app = FastAPI(
        title="Quayline",
        summary="Berth and quay crane planning",
        version=version("quayline"),
        openapi_url=None,
        lifespan=_lifespan,
    )
    attach(app, settings, database or open_database(settings))
    app.add_middleware(BodyLimit)
    app.add_middleware(GZipMiddleware, compresslevel=4)
    install_error_handlers(app)
    for module in (health, metrics, api_docs):
        app.include_router(module.router)
    _include_routers(app, "quayline.api", prefix=API_PREFIX, responses={"4XX": {"model": Refusal}})
    _include_routers(app, "quayline.web", include_in_schema=False)
    serve_static_files(app)
    app.add_middleware(Guards)
    metrics.time_requests(app)
    return app


def attach(app: FastAPI, settings: Settings, database: Database) -> None:
    """Give the app what it serves. Routes are slow to set up, so tests share one app."""
    app.state.settings = settings
    app.state.database = database
    app.state.broker = Broker(settings.broker_url) if settings.broker_url else None
    app.state.turns = anyio.Semaphore(POOL_SIZE)
    app.state.has_seen_accounts = False


def _include_routers(app: FastAPI, package: str, **options: Any) -> None:
    for module in modules_in(package):
        if hasattr(module, "router"):
            app.include_router(module.router, **options)


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    with sweeping(app.state.database, app.state.broker):
        yield
    app.state.database.close()
