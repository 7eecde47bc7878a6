"""Connecting to SQLite or PostgreSQL."""

import os
import sqlite3
import time
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError
from sqlalchemy.orm import Session, sessionmaker

from quayline.discovery import modules_in
from quayline.planning.errors import InputError
from quayline.settings import Settings
from quayline.store.outages import disk_fault
from quayline.store.schema import migrate

POOL_SIZE = 16
_BUSY_SECONDS = 30
_IDLE_IN_TRANSACTION, _UNTRANSLATABLE_CHARACTER = "25P03", "22P05"


class Database:
    def __init__(self, url: str) -> None:
        # A foreign key resolves only once its table is imported.
        modules_in("quayline.store")
        parsed = _parse(url)
        file = _file(parsed)
        self.engine = _sqlite_engine(parsed, file) if file else _postgresql_engine(parsed)
        self.session = sessionmaker(self.engine, expire_on_commit=False)
        self._autocommit = self.engine.execution_options(isolation_level="AUTOCOMMIT")

    def transaction(self) -> AbstractContextManager[Session]:
        """A session that commits on leaving, or rolls back on an error."""
        return self.session.begin()

    def statements(self) -> AbstractContextManager[Session]:
        """A session whose every statement commits by itself, so a frozen process holds no lock."""
        return self.session(bind=self._autocommit)

    def close(self) -> None:
        self.engine.dispose()


def open_database(settings: Settings) -> Database:
    """The configured database, created or brought up to date if need be."""
    database = Database(settings.resolved_database_url)
    try:
        migrate(database.engine)
    except DBAPIError as error:
        reason = f"the {fault}" if (fault := disk_fault(error.orig)) else error.orig
        raise InputError(f"cannot open {database_name(settings)}: {reason}") from error
    return database


def database_name(settings: Settings) -> str:
    """Its file, or its URL less all that may be secret."""
    url = _parse(settings.resolved_database_url)
    shown = URL.create("postgresql", host=url.host, port=url.port, database=url.database)
    return str(_file(url) or shown)


def hand_over(file: Path, owned: Path) -> None:
    """Give a file that root made to whoever has `owned`, or the service could not open it."""
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        owner = owned.stat()
        # Not every file system allows it, nor every container.
        with suppress(OSError):
            os.chown(file, owner.st_uid, owner.st_gid)


def sqlite_file(settings: Settings) -> Path | None:
    """The file that holds the database, unless that is on a server."""
    return _file(_parse(settings.resolved_database_url))


def _parse(text: str) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise InputError("QUAYLINE_DATABASE_URL is not a URL") from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if _file(url) is None:
        raise InputError("QUAYLINE_DATABASE_URL must be postgresql://… or sqlite:///FILE")
    return url


def _file(url: URL) -> Path | None:
    is_file = url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:")
    return Path(str(url.database)) if is_file else None


def _postgresql_engine(url: URL) -> Engine:
    # Without an encoding of its own, a connection to a SQL_ASCII database gives bytes for text.
    defaults = {"connect_timeout": "5", "client_encoding": "utf8"}
    url = url.set(query={**defaults, **url.query})
    try:
        engine = create_engine(url, pool_size=POOL_SIZE, pool_pre_ping=True, hide_parameters=True)
    except ImportError:
        raise InputError('PostgreSQL needs libpq, or: pip install "psycopg[binary]"') from None
    event.listen(engine, "connect", _set_up_postgresql)
    event.listen(engine, "handle_error", _reclassify)
    return engine


def _set_up_postgresql(connection: Any, _record: object) -> None:
    """A frozen process must not hold its row locks for ever. A limit that is set already stays."""
    name, limit = "idle_in_transaction_session_timeout", f"{2 * _BUSY_SECONDS}s"
    connection.execute(
        "SELECT set_config(%s, %s, false) WHERE current_setting(%s) = '0'", (name, limit, name)
    )
    connection.commit()


def _reclassify(context: ExceptionContext) -> Exception | None:
    cause = context.original_exception
    state = getattr(cause, "sqlstate", None)
    if state == _IDLE_IN_TRANSACTION:
        # psycopg calls it internal, but it is a lost connection like any other.
        return OperationalError(None, None, cause, connection_invalidated=True)
    if state == _UNTRANSLATABLE_CHARACTER:
        return InputError("the database cannot hold one of these characters: it is not in UTF8")
    return None


def _sqlite_engine(url: URL, file: Path) -> Engine:
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with suppress(FileExistsError):
        file.touch(mode=0o644, exist_ok=False)
        hand_over(file, file.parent)
    engine = create_engine(
        url, pool_size=POOL_SIZE, hide_parameters=True, connect_args={"timeout": _BUSY_SECONDS}
    )
    event.listen(engine, "connect", _set_up_sqlite)
    return engine


def _set_up_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    # SQLite does not wait its turn to change the journal mode of a new file.
    give_up = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                raise
            time.sleep(0.05)
