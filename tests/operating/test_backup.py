import sqlite3
from contextlib import closing

import pytest

from quayline.cli.main import main
from quayline.settings import Settings
from quayline.store.database import open_database, sqlite_file
from quayline.store.terminals import add_terminal, list_terminals
from tests.builders import call, problem


@pytest.fixture
def quayline(settings, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main([*map(str, arguments), "--data-dir", str(settings.data_dir)])
        return ending.value.code, "".join(capsys.readouterr())

    return run


@pytest.fixture
def backup(database, quayline, tmp_path):
    """Taken while the database is in use, with "Before" in its log; then "After" is added."""
    terminal = problem(call("A")).terminal
    file = tmp_path / "back up #1.db"
    with database.transaction() as db:
        add_terminal(db, terminal.replace(name="Before"))
    assert quayline("backup", file)[0] == 0
    with database.transaction() as db:
        add_terminal(db, terminal.replace(name="After"))
    return file


def terminals_in(file):
    settings = Settings(database_url=f"sqlite:///{file}")
    with closing(open_database(settings)) as database, database.session() as db:
        return [row.name for row in list_terminals(db)]


def test_a_restore_brings_back_the_backup_and_keeps_what_it_replaces(
    settings, database, quayline, backup
):
    database.close()
    assert quayline("restore", backup)[0] == 0
    assert terminals_in(sqlite_file(settings)) == ["Before"]
    (replaced,) = settings.data_dir.glob("*replaced*")
    assert terminals_in(replaced) == ["After", "Before"]


def test_a_ruined_database_can_be_restored(settings, database, quayline, backup):
    database.close()
    sqlite_file(settings).write_bytes(b"ruined" * 1000)
    assert quayline("restore", backup)[0] == 0
    assert terminals_in(sqlite_file(settings)) == ["Before"]


def test_a_database_in_use_is_not_replaced(quayline, backup):
    status, message = quayline("restore", backup)
    assert status == 2
    assert "in use" in message


@pytest.mark.parametrize("spoil", ["text", "empty", "cut short", "newer"])
def test_a_bad_backup_is_refused_and_nothing_is_lost(settings, database, quayline, backup, spoil):
    database.close()
    if spoil == "newer":
        with closing(sqlite3.connect(backup)) as connection, connection:
            connection.execute("UPDATE alembic_version SET version_num = '9999'")
    else:
        spoilt = {
            "text": b"vessel,eta\n" * 50,
            "empty": b"",
            "cut short": backup.read_bytes()[:9000],
        }
        backup.write_bytes(spoilt[spoil])
    assert quayline("restore", backup)[0] == 2
    assert terminals_in(sqlite_file(settings)) == ["After", "Before"]


def test_a_backup_never_replaces_a_file(quayline, backup):
    assert quayline("backup", backup)[0] == 2
    assert terminals_in(backup) == ["Before"]


def test_on_postgresql_the_command_points_to_its_own_tools(quayline, tmp_path, monkeypatch):
    monkeypatch.setenv("QUAYLINE_DATABASE_URL", "postgresql://127.0.0.1/quayline")
    status, message = quayline("backup", tmp_path / "backup.db")
    assert status == 2
    assert "pg_dump" in message
