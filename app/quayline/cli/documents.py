"""Problem and front files, read and written for the commands."""

import json
import sys
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from quayline.planning.errors import InputError
from quayline.planning.validation import describe_errors

Model = TypeVar("Model", bound=BaseModel)


def read_document(path: Path, model: type[Model]) -> Model:
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}") from None
    try:
        return model.model_validate(document)
    except ValidationError as error:
        lines = [f"{path} is not a valid {model.__name__.lower()} file:"]
        raise InputError("\n  ".join(lines + describe_errors(error, document))) from None


def require_writable(path: Path | None) -> None:
    """Refuses a bad destination before any time is spent on what would go there."""
    if path is None:
        return
    existed = path.exists()
    _write(path, "", mode="a")
    if not existed:
        path.unlink()


def write_document(path: Path | None, document: Any) -> None:
    """To standard output if there is no path."""
    text = json.dumps(document) + "\n"
    if path is None:
        sys.stdout.write(text)
    else:
        _write(path, text, mode="w")


def _write(path: Path, text: str, mode: str) -> None:
    try:
        with path.open(mode, encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
