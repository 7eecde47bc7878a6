"""`quayline backup`."""

from pathlib import Path
from typing import Annotated

import typer

from quayline.cli.options import DataDir, load_settings


def backup(
    file: Annotated[Path, typer.Argument(help="The new file to write.")], data_dir: DataDir = None
) -> None:
    """Copy the embedded database to one file. The server may keep running."""
    from quayline.store.backups import write_backup

    write_backup(load_settings(data_dir), file)
    typer.echo(f"Backed up to {file}")
