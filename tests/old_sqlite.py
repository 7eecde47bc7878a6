"""Holds every test to the SQL of SQLite 3.26, the oldest that Quayline supports."""

import re
import sqlite3

from sqlalchemy import Engine, event

OLDEST = (3, 26, 0)
NEWER_SQL = re.compile(
    r"""\bRETURNING\b | \bNULLS\ (FIRST|LAST)\b | \bFILTER\ ?\(WHERE\b | \bMATERIALIZED\b
    | \b(RIGHT|FULL)\ (OUTER\ )?JOIN\b | \bDISTINCT\ FROM\b | -> | \bDROP\ COLUMN\b
    | \bGENERATED\ ALWAYS\b | \)\s*STRICT\b | \bVACUUM\ INTO\b | \bsqlite_schema\b
    | \bON\ CONFLICT\ DO\ UPDATE\b
    | \b(iif|concat|concat_ws|string_agg|format|unixepoch|timediff|octet_length|jsonb\w*
        |ceil|ceiling|floor|trunc|sign|mod|pow|power|sqrt|exp|ln|log)\(""",
    re.IGNORECASE | re.VERBOSE,
)


def newer_sql_in(statement):
    outermost, depth = re.sub(r"'[^']*'|\"[^\"]*\"", "", statement), 1
    found = NEWER_SQL.search(outermost)
    while depth:
        outermost, depth = re.subn(r"\([^()]*\)", "", outermost)
    return found or re.match(r"\s*UPDATE\b.*\bFROM\b", outermost, re.DOTALL)


def pretend():
    # SQLAlchemy then writes for that version, unless our code asks it for more.
    sqlite3.dbapi2.sqlite_version_info = OLDEST

    @event.listens_for(Engine, "connect")
    def limit_parameters(connection, _):
        if isinstance(connection, sqlite3.Connection):
            connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, 999)

    @event.listens_for(Engine, "before_cursor_execute")
    def refuse_newer_sql(connection, _cursor, statement, *_):
        if connection.dialect.name == "sqlite":
            assert not newer_sql_in(statement), f"SQLite 3.26 cannot run: {statement}"
