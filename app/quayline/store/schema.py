"""Running the migrations, safely when several processes start at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine

from quayline.assets import asset_folder
from quayline.planning.errors import InputError

_ADVISORY_LOCK = int.from_bytes(b"quayline")


def migrate(engine: Engine) -> None:
    """Bring the tables up to date in one transaction. Other processes wait, then find it done."""
    config = alembic_config()
    with _alone(engine) as connection:
        require_known_revision(MigrationContext.configure(connection).get_current_revision())
        config.attributes["connection"] = connection
        command.upgrade(config, "head")


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(asset_folder("migrations")).replace("%", "%%"))
    return config


def require_known_revision(revision: str | None) -> None:
    scripts = ScriptDirectory.from_config(alembic_config()).walk_revisions()
    if revision is not None and revision not in {script.revision for script in scripts}:
        raise InputError("the database was written by a newer Quayline: upgrade this one")


@contextmanager
def _alone(engine: Engine) -> Iterator[Connection]:
    with engine.connect() as connection:
        # What is set below must not outlive the migration in the pool.
        connection.detach()
        if engine.dialect.name == "sqlite":
            # SQLite alters a table by copying and dropping it, which would cascade.
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})")
        yield connection
        connection.commit()
