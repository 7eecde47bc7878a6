import subprocess
import sys
from contextlib import closing
from subprocess import PIPE

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import text

from quayline.planning.errors import InputError
from quayline.store.base import Base
from quayline.store.database import Database, open_database
from quayline.store.schema import alembic_config

STARTER = """
import sys
from quayline.store.database import Database
from quayline.store.schema import migrate
database = Database(sys.argv[1])
print(flush=True)
input()
migrate(database.engine)
"""


def test_the_migrations_match_the_models(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []


def test_processes_that_start_at_once_all_find_the_tables_made(settings):
    command = [sys.executable, "-c", STARTER, settings.resolved_database_url]
    processes = [subprocess.Popen(command, stdin=PIPE, stdout=PIPE) for _ in range(3)]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        process.stdin.write(b"\n")
        process.stdin.flush()
    for process in processes:
        process.communicate()

    assert [process.returncode for process in processes] == [0, 0, 0]
    with closing(Database(settings.resolved_database_url)) as database, database.session() as db:
        revisions = db.scalars(text("SELECT version_num FROM alembic_version")).all()
    assert revisions == ScriptDirectory.from_config(alembic_config()).get_heads()


def test_a_database_from_a_newer_version_is_refused(settings, database):
    with database.transaction() as db:
        db.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(InputError, match="newer Quayline"):
        open_database(settings)
