"""Options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from pydantic import ValidationError

from quayline.planning.errors import InputError
from quayline.planning.validation import describe_error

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

    try:
        return Settings(data_dir=data_dir) if data_dir else Settings()
    except ValidationError as error:
        named = ({**each, "loc": [f"QUAYLINE_{each['loc'][0]}".upper()]} for each in error.errors())
        raise InputError("\n".join(map(describe_error, named))) from None
