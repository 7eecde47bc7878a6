"""`quayline restore`."""

from pathlib import Path
from typing import Annotated

import typer

from quayline.cli.options import DataDir, load_settings


def restore(
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="A backup.")],
    data_dir: DataDir = None,
) -> None:
    """Put a backup in place of the embedded database, which is kept under another name."""
    from quayline.store.backups import restore_backup

    replaced = restore_backup(load_settings(data_dir), file)
    typer.echo(f"Restored {file}")
    if replaced:
        typer.echo(f"The database that it replaces is now {replaced}")
