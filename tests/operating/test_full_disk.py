"""SQLite takes a file that has reached its most pages for a full disk, and says the same."""

import errno
import sqlite3
import tempfile

import pytest
from sqlalchemy import event, text
from sqlalchemy.exc import OperationalError

from quayline.cli.main import main
from quayline.store.database import Database
from quayline.store.outages import describe_outage
from tests.builders import call, problem


def leave_no_room(connection, *_):
    connection.execute("PRAGMA max_page_count = 1")
    return connection


def test_a_request_is_told_that_the_disk_is_full(client, database):
    with database.statements() as db:
        db.execute(text("VACUUM"))
    event.listen(database.engine, "checkout", leave_no_room)
    week = problem(*(call(f"C{number}") for number in range(200))).to_document()
    answer = client.post("/api/v1/runs", json={"problem": week, "objectives": ["cost"]})
    assert answer.status_code == 503
    assert "disk is full" in answer.json()["detail"]


def test_so_is_an_upload_that_finds_no_room_for_its_temporary_file(client, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    client.post("/api/v1/terminals", json=problem(call("A")).to_document()["terminal"])
    monkeypatch.setattr(tempfile.SpooledTemporaryFile, "rollover", fail)
    answer = client.post("/api/v1/terminals/1/schedules", files={"file": b"x" * 2**21})
    assert answer.status_code == 503
    assert "disk is full" in answer.json()["detail"]


def test_postgresql_s_full_disk_is_named_too(postgres):
    database = Database(postgres.new_database())
    with database.session() as db, pytest.raises(OperationalError) as raised:
        db.execute(text("DO $$ BEGIN RAISE disk_full; END $$"))
    database.close()
    assert describe_outage(raised.value) == "the database's disk is full"


def test_backup_blames_the_full_disk_and_leaves_nothing(
    settings, database, tmp_path, monkeypatch, capsys
):
    def connect(file, connect=sqlite3.connect, **options):
        connection = connect(file, **options)
        return leave_no_room(connection) if "backups" in str(file) else connection

    folder = tmp_path / "backups"
    folder.mkdir()
    monkeypatch.setattr(sqlite3, "connect", connect)
    with pytest.raises(SystemExit, match="2"):
        main(["backup", str(folder / "copy.db"), "--data-dir", str(settings.data_dir)])
    assert capsys.readouterr().err == f"Error: cannot write in {folder}: the disk is full\n"
    assert not any(folder.iterdir())
