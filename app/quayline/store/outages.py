"""Why the database fails, in the words that whoever runs it needs."""

import sqlite3

from sqlalchemy.exc import DBAPIError

_POSTGRESQL_DISK_FULL = "53100"
# SQLite gives these where it has no room for its index of the log, or past a quota.
_SQLITE_CANNOT_WRITE = (sqlite3.SQLITE_IOERR_SHMSIZE, sqlite3.SQLITE_IOERR_WRITE)


def describe_outage(error: DBAPIError) -> str:
    fault = disk_fault(error.orig)
    return f"the database's {fault}" if fault else "the database did not answer"


def disk_fault(cause: BaseException | None) -> str | None:
    """What the driver's error says of the disk, if that is what failed."""
    code = getattr(cause, "sqlite_errorcode", None) or getattr(cause, "sqlstate", None)
    if code in (sqlite3.SQLITE_FULL, _POSTGRESQL_DISK_FULL):
        return "disk is full"
    return "disk is full, or failing" if code in _SQLITE_CANNOT_WRITE else None
