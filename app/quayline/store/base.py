"""What every table has in common."""

import hashlib
from datetime import UTC, datetime
from typing import Any, ClassVar, TypeVar, cast

from pydantic_core import to_json
from sqlalchemy import (
    JSON,
    CursorResult,
    DateTime,
    Delete,
    Dialect,
    MetaData,
    TypeDecorator,
    Update,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

from quayline.store.errors import NotFoundError

MAX_ID = 2**31 - 1

Document = dict[str, Any]


def utc_now() -> datetime:
    return datetime.now(UTC)


def fingerprint(state: object) -> str:
    """Tells whether records, or plain data, are still as someone saw them."""
    return hashlib.sha256(to_json(state)).hexdigest()[:32]


class UtcTime(TypeDecorator[datetime]):
    """An aware time, stored in UTC because SQLite keeps no offset."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        datetime: UtcTime,
        **dict.fromkeys(
            (Document, dict[str, str], dict[str, float], list[str], list[Document]),
            JSON(none_as_null=True),
        ),
    }


class Row(Base):
    """A row with a number of its own."""

    __abstract__ = True
    # SQLite would otherwise give a deleted row's number, and so its links, to the next row.
    __table_args__: Any = {"sqlite_autoincrement": True}  # noqa: RUF012
    noun: ClassVar[str] = "row"

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


AnyRow = TypeVar("AnyRow", bound=Row)


def fetch(db: Session, table: type[AnyRow], row_id: int) -> AnyRow:
    row = db.get(table, row_id) if 0 < row_id <= MAX_ID else None
    if row is None:
        raise NotFoundError(f"there is no {table.noun} {row_id}")
    return row


def rows_changed(db: Session, statement: Update | Delete) -> int:
    """Run it, and count the rows that it matched. Older SQLites have no RETURNING."""
    return cast(CursorResult[Any], db.execute(statement)).rowcount


def insert_row(db: Session, row: AnyRow) -> AnyRow:
    """Store the row now, so that it has its number."""
    db.add(row)
    db.flush()
    return row
