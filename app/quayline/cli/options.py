"""Options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from quayline.settings import Settings

DataDir = Annotated[
    Path | None,
    typer.Option(
        "--data-dir",
        file_okay=False,
        help="The folder of the embedded database; by default QUAYLINE_DATA_DIR, or your own.",
    ),
]


def load_settings(data_dir: Path | None) -> "Settings":
    """The settings in the environment, with the option taking precedence."""
    from quayline.settings import Settings

    return Settings(data_dir=data_dir) if data_dir else Settings()
