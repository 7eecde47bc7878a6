"""Each test of the store runs on SQLite and on PostgreSQL."""

from contextlib import closing

import pytest

from quayline.settings import Settings
from quayline.store.database import open_database


@pytest.fixture(params=["sqlite", "postgresql"])
def settings(request, tmp_path):
    if request.param == "sqlite":
        return Settings(data_dir=tmp_path)
    return Settings(database_url=request.getfixturevalue("postgres").new_database())


@pytest.fixture
def database(settings):
    with closing(open_database(settings)) as database:
        yield database
