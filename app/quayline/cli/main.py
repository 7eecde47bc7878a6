"""The command's entry point, and its exit statuses."""

import io
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated, NoReturn

import typer
from pydantic import ValidationError

from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.validation import describe_errors

NO_PLAN, BAD_INPUT = 1, 2
# cli/NAME.py gives a command as its function NAME, or a group of them as its `app`.
COMMANDS = (
    "serve",
    "solve",
    "check",
    "read",
    "stress",
    "compare",
    "generate",
    "user",
    "worker",
    "health",
    "backup",
    "restore",
)


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    # A name that the output's encoding lacks must not end a command that has done its work.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        build_command(arguments[0] if arguments else None)(arguments, prog_name="quayline")
    except NoPlanError as error:
        _exit(NO_PLAN, str(error))
    except InputError as error:
        _exit(BAD_INPUT, str(error))
    except ValidationError as error:
        _exit(BAD_INPUT, "\n".join(describe_errors(error)))
    except OSError as error:
        _exit(BAD_INPUT, f"{error.filename}: {error.strerror}" if error.filename else str(error))


def build_command(wanted: str | None = None) -> typer.Typer:
    """With every command, or for a quick start only the wanted one."""
    command = typer.Typer(
        no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
    )
    command.callback()(_options)
    for name in [wanted] if wanted in COMMANDS else COMMANDS:
        module = import_module(f"quayline.cli.{name}")
        if hasattr(module, "app"):
            command.add_typer(module.app, name=name)
        else:
            command.command(name)(getattr(module, name))
    return command


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(version("quayline"))
        raise typer.Exit


def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """A berth and quay crane planner for container terminals."""


def _exit(status: int, message: str) -> NoReturn:
    typer.echo(f"Error: {message}", err=True)
    sys.exit(status)
