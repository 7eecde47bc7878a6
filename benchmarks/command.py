"""What the solver benchmarks' command lines have in common."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from quayline.planning.errors import InputError

Folder = Annotated[Path, typer.Argument(exists=True, file_okay=False, help="Holds the problems.")]
Patterns = Annotated[
    list[str] | None, typer.Argument(help="Only problems with these names, such as 'genmb-20-*'.")
]
Seeds = Annotated[int, typer.Option(min=1, help="How many seeds, counting from --first-seed.")]
Threads = Annotated[int, typer.Option(min=1)]


def note(line: str) -> None:
    """Progress goes to standard error, so that standard output is only the tables."""
    print(line, file=sys.stderr, flush=True)


def run_command(command: Callable[..., None]) -> None:
    try:
        typer.run(command)
    except InputError as error:
        note(str(error))
        sys.exit(2)
