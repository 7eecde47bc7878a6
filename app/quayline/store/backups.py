"""Copying the embedded database out, and putting a copy back."""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

from quayline.planning.errors import InputError
from quayline.settings import Settings
from quayline.store.base import utc_now
from quayline.store.database import hand_over, sqlite_file
from quayline.store.outages import disk_fault
from quayline.store.schema import require_known_revision


def write_backup(settings: Settings, target: Path) -> None:
    """A consistent copy, even while the server runs."""
    live = _embedded_file(settings)
    if not live.is_file():
        raise InputError(f"there is no database at {live}")
    if target.exists():
        raise InputError(f"{target} exists already; a backup never replaces a file")
    if not target.parent.is_dir():
        raise InputError(f"there is no folder {target.parent}")
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        _checked_copy(live, Path(folder)).replace(target)


def restore_backup(settings: Settings, backup: Path) -> Path | None:
    """Make the backup the database. Gives the new name of the one that it replaces."""
    live = _embedded_file(settings)
    live.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=live.parent) as folder:
        copy = _checked_copy(backup, Path(folder))
        hand_over(copy, live if live.exists() and live.stat().st_uid else live.parent)
        replaced = _set_aside(live)
        copy.replace(live)
    return replaced


def _embedded_file(settings: Settings) -> Path:
    file = sqlite_file(settings)
    if file is None:
        raise InputError("the database is on PostgreSQL: use pg_dump and pg_restore")
    return file


def _checked_copy(source: Path, folder: Path) -> Path:
    copy = folder / "copy.db"
    copy.touch(mode=0o600)
    # `as_uri` would make a host of a UNC path's server, which SQLite refuses.
    read_only = f"file:{quote(str(source.resolve()))}?mode=ro"
    try:
        with (
            closing(sqlite3.connect(read_only, uri=True)) as original,
            closing(sqlite3.connect(copy)) as connection,
        ):
            original.backup(connection)
            # One file, with no log beside it.
            connection.execute("PRAGMA journal_mode = DELETE")
            (verdict,) = connection.execute("PRAGMA integrity_check").fetchone()
            (revision,) = connection.execute(
                "SELECT max(version_num) FROM alembic_version"
            ).fetchone()
    except sqlite3.DatabaseError as error:
        if fault := disk_fault(error):
            # Reading a database writes an index of its log beside it.
            is_reading = error.sqlite_errorcode == sqlite3.SQLITE_IOERR_SHMSIZE
            full = source.parent if is_reading else folder.parent
            raise InputError(f"cannot write in {full}: the {fault}") from None
        raise InputError(f"{source} cannot be read as a Quayline database: {error}") from None
    if verdict != "ok":
        raise InputError(f"{source} is damaged: {verdict}")
    require_known_revision(revision)
    return copy


def _set_aside(live: Path) -> Path | None:
    existed = live.exists()
    if existed:
        _require_unused(live)
    aside = live.with_stem(f"{live.stem}-replaced-{utc_now():%Y%m%d-%H%M%S-%f}")
    # A log left behind would be played into the restored file.
    for ending in ("", "-wal", "-shm"):
        part = live.with_name(live.name + ending)
        if part.exists():
            part.replace(aside.with_name(aside.name + ending))
    return aside if existed else None


def _require_unused(live: Path) -> None:
    try:
        with closing(sqlite3.connect(live, timeout=0)) as connection:
            # SQLite leaves WAL mode only for its sole user.
            connection.execute("PRAGMA journal_mode = DELETE")
    except sqlite3.DatabaseError as error:
        # Any other error is damage, which is what a restore is for.
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise InputError("the database is in use: stop `quayline serve` first") from None
