"""Connecting to SQLite or PostgreSQL."""

import sqlite3
import time
from contextlib import AbstractContextManager
from pathlib import Path

from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session, sessionmaker

from quayline.discovery import modules_in
from quayline.planning.errors import InputError
from quayline.settings import Settings
from quayline.store.schema import migrate

POOL_SIZE = 16
_BUSY_SECONDS = 30


class Database:
    def __init__(self, url: str) -> None:
        # A foreign key resolves only once its table is imported.
        modules_in("quayline.store")
        self.engine = _create_engine(_parse(url))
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
        where = sqlite_file(settings) or "the database"
        raise InputError(f"cannot open {where}: {error.orig}") from error
    return database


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


def _create_engine(url: URL) -> Engine:
    file = _file(url)
    if file is None:
        return create_engine(
            url,
            pool_size=POOL_SIZE,
            pool_pre_ping=True,
            hide_parameters=True,
            connect_args={
                "connect_timeout": 5,
                # A frozen process must not hold its row locks for ever.
                "options": f"-c idle_in_transaction_session_timeout={2 * _BUSY_SECONDS}s",
            },
        )
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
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
