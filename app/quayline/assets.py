"""Where the templates, static files and migrations are."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent


def asset_folder(name: Literal["templates", "static", "migrations"]) -> Path:
    """The folder inside an installed wheel, or else the one in the checkout."""
    packaged = _PACKAGE / "_data" / name
    return packaged if packaged.is_dir() else _PACKAGE.parents[1] / name
