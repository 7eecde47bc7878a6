"""`quayline health`."""

import socket

import typer

from quayline.cli.options import DataDir, load_settings


def health(data_dir: DataDir = None) -> None:
    """Exit with 0 if a worker on this machine reaches the database and any broker, or else 1."""
    from quayline.store.database import open_database
    from quayline.store.workers import living_workers

    settings = load_settings(data_dir)
    if settings.broker_url:
        from quayline.services.broker import Broker

        if not Broker(settings.broker_url).answers():
            typer.echo("No worker here can be woken: check Redis and QUAYLINE_BROKER_URL")
            raise typer.Exit(1)
    with open_database(settings).transaction() as db:
        workers = living_workers(db, settings)
    here = [name for name in workers if name.startswith(f"{socket.gethostname()}:")]
    typer.echo("\n".join(f"{name} {workers[name]}" for name in here) or "No worker is alive here")
    raise typer.Exit(0 if here else 1)
