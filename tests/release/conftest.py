"""The first release's database, on SQLite and on PostgreSQL, not yet migrated."""

from contextlib import closing

import pytest
from alembic import command
from sqlalchemy import MetaData, create_engine, func, select

from quayline.settings import Settings
from quayline.store.database import Database, open_database
from quayline.store.schema import alembic_config
from tests.release.saved import saved, unpacked

RELEASED_REVISION = "0005"


def rows_by_table(engine):
    tables = MetaData()
    tables.reflect(engine)
    with engine.connect() as connection:
        return {
            table.name: [dict(row) for row in connection.execute(select(table)).mappings()]
            for table in tables.sorted_tables
            if table.name != "alembic_version"
        }


def copy_to_postgresql(rows, url):
    with closing(Database(url)) as database, database.engine.begin() as connection:
        config = alembic_config()
        config.attributes["connection"] = connection
        command.upgrade(config, RELEASED_REVISION)
        tables = MetaData()
        tables.reflect(connection)
        for name, own in rows.items():
            table = tables.tables[name]
            for row in own:
                given = {column: value for column, value in row.items() if value is not None}
                connection.execute(table.insert().values(given))
            if "id" in table.c:
                sequence = func.pg_get_serial_sequence(name, "id")
                connection.execute(select(func.setval(sequence, func.max(table.c.id))))


@pytest.fixture
def released_rows(tmp_path):
    (tmp_path / "quayline.db").write_bytes(unpacked("quayline.db"))
    engine = create_engine(f"sqlite:///{tmp_path / 'quayline.db'}")
    yield rows_by_table(engine)
    engine.dispose()


@pytest.fixture(params=["sqlite", "postgresql"])
def settings(request, tmp_path, released_rows):
    if request.param == "sqlite":
        return Settings(data_dir=tmp_path, threads=1)
    url = request.getfixturevalue("postgres").new_database()
    copy_to_postgresql(released_rows, url)
    return Settings(database_url=url, threads=1)


@pytest.fixture
def database(settings):
    with closing(open_database(settings)) as database:
        yield database


@pytest.fixture
def migrated_rows(database):
    return rows_by_table(database.engine)


@pytest.fixture
def admin(client):
    client.headers["Authorization"] = f"Bearer {saved('credentials.json')['token']}"
    return client
