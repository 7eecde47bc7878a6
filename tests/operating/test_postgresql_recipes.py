"""The manual's commands for PostgreSQL, run as they are written there."""

import os
import re
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from quayline.settings import Settings
from quayline.store.database import open_database
from quayline.store.terminals import add_terminal, list_terminals
from tests.builders import call, problem
from tests.servers import Postgres

MANUAL = (Path(__file__).parents[2] / "docs" / "operating.md").read_text("utf-8")


class Installation:
    def __init__(self, server, folder):
        self.dump = folder / "quayline.dump"
        self._env = os.environ | server.env
        self._url = f"postgresql://quayline@127.0.0.1:{server.env['PGPORT']}"

    def follow(self, program, **env):
        """Run the manual's block that calls `program`."""
        (block,) = (
            block
            for block in re.findall(r"```sh\n(.*?)```", MANUAL, re.DOTALL)
            if f"pg {program} " in block
        )
        return self.shell(block, **env)

    def shell(self, script, **env):
        # In a session of its own it has no terminal, and reads passwords from standard input.
        return subprocess.run(
            ["sh", "-c", f'pg() {{ "$@"; }}\n{script}'],
            cwd=self.dump.parent,
            env=self._env | env,
            input="password\npassword\n",
            text=True,
            capture_output=True,
            start_new_session=True,
        )

    def terminals(self, name="quayline", add=None):
        settings = Settings(database_url=f"{self._url}/{name}")
        with closing(open_database(settings)) as database, database.transaction() as db:
            if add:
                add_terminal(db, problem(call("A")).terminal.replace(name=add))
            return {row.name for row in list_terminals(db)}


@pytest.fixture(scope="module")
def team(tmp_path_factory):
    with closing(Postgres(superuser="postgres")) as server:
        team = Installation(server, tmp_path_factory.mktemp("recipes"))
        assert team.follow("createuser").returncode == 0
        team.terminals(add="Before")
        yield team


@pytest.fixture
def backed_up(team, request):
    """The terminals in the dump. One more is added after it."""
    terminals = team.terminals()
    assert team.follow("pg_dump").returncode == 0
    team.terminals(add=request.node.name[-40:])
    return terminals


@pytest.mark.parametrize("fault", ["cut short", "empty", "another database", "no CREATEDB"])
def test_a_restore_that_fails_leaves_the_live_database(team, backed_up, fault):
    live, dump = team.terminals(), team.dump.read_bytes()
    if fault == "another database":
        assert team.shell("pg_dump --format custom postgres > quayline.dump").returncode == 0
    elif fault != "no CREATEDB":
        team.dump.write_bytes(dump[:-100] if fault == "cut short" else b"")
    role = "quayline" if fault == "no CREATEDB" else "postgres"
    assert team.follow("pg_restore", PGUSER=role).returncode != 0
    assert team.terminals() == live


def test_a_restore_brings_back_the_dump_and_keeps_what_it_replaces(team, backed_up):
    live = team.terminals()
    restored = team.follow("pg_restore")
    assert restored.returncode == 0, restored.stderr
    assert team.terminals(add="Later") == backed_up | {"Later"}
    (replaced,) = re.findall(r"quayline_replaced\w+", team.shell("psql --list").stdout)
    assert team.terminals(replaced) == live != backed_up
