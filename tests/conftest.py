"""Fixtures for every area: a store, the app over it, and real servers."""

import os
import shutil
from contextlib import closing

import pytest
from fastapi.testclient import TestClient
from hypothesis.internal.conjecture import providers

from quayline.server.app import attach, create_app
from quayline.settings import Settings
from quayline.store.database import open_database, sqlite_file
from tests import old_sqlite
from tests.servers import Postgres, serving

# A developer's own settings must not lead the tests to a real database.
for name in Settings.model_fields:
    os.environ.pop(f"QUAYLINE_{name.upper()}", None)

# Hypothesis mixes in literals from whichever of our modules are loaded, so even a seeded test
# would meet other examples after any edit, or after other tests in the same process.
providers._get_local_constants = providers.Constants

old_sqlite.pretend()


@pytest.fixture(scope="session")
def empty_database_file(tmp_path_factory):
    settings = Settings(data_dir=tmp_path_factory.mktemp("empty"))
    open_database(settings).close()
    return sqlite_file(settings)


@pytest.fixture
def settings(tmp_path):
    return Settings(data_dir=tmp_path / "data", threads=1)


@pytest.fixture
def database(settings, empty_database_file):
    """Override `settings` to have it on PostgreSQL."""
    if file := sqlite_file(settings):
        file.parent.mkdir(exist_ok=True)
        shutil.copy(empty_database_file, file)
    with closing(open_database(settings)) as database:
        yield database


@pytest.fixture
def db(database):
    """A session. Commit it before anything else should see, or write to, the database."""
    with database.session() as session:
        yield session


@pytest.fixture(scope="session")
def shared_app(tmp_path_factory):
    app = create_app(Settings(data_dir=tmp_path_factory.mktemp("unused")))
    app.state.database.close()
    return app


@pytest.fixture
def app(shared_app, settings, database):
    """The same app for every test, over this test's database. To add routes, use `create_app`."""
    attach(shared_app, settings, database)
    return shared_app


@pytest.fixture
def client(app):
    """The app with no worker: see `work`."""
    with TestClient(app, base_url="http://127.0.0.1") as client:
        yield client


@pytest.fixture
def work(settings, database):
    """A function that solves every queued run, here and now."""
    from quayline_worker.jobs.job import claim_job

    def work():
        while job := claim_job(settings, database):
            job.run()

    return work


@pytest.fixture(scope="session")
def live_server(tmp_path_factory):
    """`quayline serve` with its worker."""
    with serving(tmp_path_factory.mktemp("live"), QUAYLINE_THREADS="1") as server:
        yield server


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as server:
        yield server
