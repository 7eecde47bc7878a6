"""Which stored things a request names, and whose they are."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import select
from sqlalchemy.orm import Session

from quayline.store.base import MAX_ID, Base


class Kind(NamedTuple):
    table: str
    noun: str


# A parameter is checked if it has one of these names, with or without a prefix.
KINDS = {
    "terminal_id": Kind("terminals", "terminal"),
    "schedule_id": Kind("schedules", "schedule"),
    "tide_id": Kind("tides", "tide table"),
    "upload_id": Kind("uploads", "upload"),
    "run_id": Kind("runs", "run"),
    "parent_id": Kind("runs", "run"),
    "draft_id": Kind("drafts", "draft"),
    "version_id": Kind("versions", "version"),
}

_ID_NAME = re.compile(rf"(?:^|[_.])({'|'.join(KINDS)})$")
# Reads an id exactly as the route will, or "1.0" could slip past as no id at all.
_AS_ROUTES_READ_IT = TypeAdapter(int)


class Owner(NamedTuple):
    """A terminal, or for a run of a whole problem and what follows from it, a person."""

    terminal_id: int | None
    user_id: int | None = None


def kind_named(name: str) -> Kind | None:
    found = _ID_NAME.search(name)
    return KINDS[found[1]] if found else None


def named_ids(parameters: Iterable[tuple[str, object]]) -> Iterator[tuple[Kind, object]]:
    for name, value in parameters:
        if (kind := kind_named(name)) and value not in (None, ""):
            yield kind, value


def owner_of(db: Session, kind: Kind, given_id: object) -> Owner | None:
    """None if there is no such thing."""
    try:
        row_id = _AS_ROUTES_READ_IT.validate_python(given_id)
    except ValidationError:
        return None
    if not 0 < row_id <= MAX_ID:
        return None
    table = Base.metadata.tables[kind.table]
    links = [
        table.c[name] for name in ("id", "terminal_id", "run_id", "user_id") if name in table.c
    ]
    row = db.execute(select(*links).where(table.c.id == row_id)).mappings().first()
    if row is None:
        return None
    if kind.table == "terminals":
        return Owner(row_id)
    if row.get("terminal_id") is None and row.get("run_id") is not None:
        return owner_of(db, KINDS["run_id"], row["run_id"])
    return Owner(row.get("terminal_id"), row.get("user_id"))
