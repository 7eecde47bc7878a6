"""Alembic's entry point. Quayline passes it a connection: see store/schema.py."""

from typing import Any, Literal

from alembic import context
from sqlalchemy import Connection

from quayline.store.base import Base, UtcTime


def render_item(kind: str, item: Any, _context: Any) -> str | Literal[False]:
    """A migration names only SQLAlchemy's types, so that it outlives changes to ours."""
    return "sa.DateTime()" if kind == "type" and isinstance(item, UtcTime) else False


def run(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=Base.metadata,
        render_as_batch=True,
        render_item=render_item,
    )
    with context.begin_transaction():
        context.run_migrations()


run(context.config.attributes["connection"])
