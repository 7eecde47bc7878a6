"""`quayline user`: the first account, and a way back in for an administrator who is locked out."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from quayline.cli.options import DataDir, load_settings
from quayline.planning.errors import InputError

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from quayline.store.people import UserRow

app = typer.Typer(no_args_is_help=True, help="Manage accounts.")

Name = Annotated[str, typer.Argument(help="The name to sign in with.")]


@app.command()
def add(
    name: Name,
    admin: Annotated[
        bool, typer.Option("--admin", help="Make an administrator, as the first account always is.")
    ] = False,
    data_dir: DataDir = None,
) -> None:
    """Add a person. The password is asked for, or read from standard input."""
    from quayline.access.passwords import hash_password
    from quayline.store.people import add_user

    password_hash = hash_password(_new_password())
    with _store(data_dir) as db:
        user = add_user(db, name, password_hash, admin)
        _audit(db, "added", f"the account of {user.name}")
    rights = "an administrator" if user.is_admin else "with no terminal yet: see the People page"
    typer.echo(f"Added {user.name}, {rights}.")
    _say_where(data_dir)


@app.command()
def password(name: Name, data_dir: DataDir = None) -> None:
    """Set a person's password, and end their sessions."""
    from quayline.access.passwords import set_password

    # Asked for first, since PostgreSQL ends a transaction that stands idle.
    new_password = _new_password()
    with _store(data_dir) as db:
        user = _person(db, name)
        set_password(db, user, new_password, keep_session=None)
        _audit(db, "set", f"the password of {user.name}")
    typer.echo(f"Set the password of {user.name}.")
    _say_where(data_dir)


@app.command()
def token(name: Name, data_dir: DataDir = None) -> None:
    """Print a new API token that acts as the person."""
    from quayline.store.credentials import issue_credential

    with _store(data_dir) as db:
        user = _person(db, name)
        secret = issue_credential(db, user, "token", "Made on the command line")
        _audit(db, "made", f"an API token for {user.name}")
    typer.echo(secret)


@app.command("list")
def list_people(data_dir: DataDir = None) -> None:
    """List the accounts."""
    from quayline.store.people import list_users

    with _store(data_dir) as db:
        for user in list_users(db):
            typer.echo(f"{user.name} (administrator)" if user.is_admin else user.name)


def _say_where(data_dir: Path | None) -> None:
    """Writing to another database than the server's is an easy mistake, and a silent one."""
    from quayline.store.database import database_name

    typer.echo(f"The database is {database_name(load_settings(data_dir))}", err=True)


def _new_password() -> str:
    # Never an option: other users of the machine could read it from the process list.
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True))
    return sys.stdin.readline().rstrip("\r\n")


@contextmanager
def _store(data_dir: Path | None) -> Iterator["Session"]:
    from sqlalchemy.exc import OperationalError

    from quayline.store.database import open_database
    from quayline.store.outages import describe_outage

    try:
        with (
            closing(open_database(load_settings(data_dir))) as database,
            database.transaction() as db,
        ):
            yield db
    except OperationalError as error:
        raise InputError(f"{describe_outage(error)}: {error.orig}") from None


def _person(db: "Session", name: str) -> "UserRow":
    from quayline.store.people import find_user

    user = find_user(db, name)
    if user is None:
        raise InputError(f"there is nobody called {name}; see `quayline user list`")
    return user


def _audit(db: "Session", action: str, subject: str) -> None:
    from quayline.services.actor import Actor
    from quayline.services.audit import audit

    audit(db, Actor("the command line"), action, subject)
