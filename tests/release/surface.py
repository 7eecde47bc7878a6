"""The public surface of whichever Quayline is imported, as plain data."""

import inspect
from pkgutil import resolve_name

import typer

from quayline.cli.main import build_command
from quayline.settings import Settings

# As docs/engine.md lists them.
PYTHON_NAMES = (
    "quayline_worker.solve:solve",
    "quayline_worker.solve:Limit",
    "quayline_worker.solve:Progress",
    "quayline.planning.errors:InputError",
    "quayline.planning.errors:NoPlanError",
    "quayline.planning.problem:Problem",
    "quayline.planning.plan:Plan",
    "quayline.planning.plan:Front",
    "quayline.planning.check:check_plan",
    "quayline.planning.measures:measure",
)


def surface():
    return {
        "commands": dict(_commands(typer.main.get_command(build_command()), "quayline")),
        "settings": [f"QUAYLINE_{name.upper()}" for name in Settings.model_fields],
        "python": {name: _parameters(resolve_name(name)) for name in PYTHON_NAMES},
    }


def _commands(command, name):
    options = [each for each in command.params if each.param_type_name == "option"]
    yield (
        name,
        {
            "arguments": len(command.params) - len(options),
            "flags": [flag for each in options for flag in (*each.opts, *each.secondary_opts)],
            "required": [each.opts[0] for each in command.params if each.required],
        },
    )
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{name} {word}")


def _parameters(named):
    if inspect.isclass(named) and issubclass(named, Exception):
        return {"positional": [], "keyword": [], "required": []}
    parameters = inspect.signature(named).parameters.values()
    return {
        "positional": [each.name for each in parameters if each.kind != each.KEYWORD_ONLY],
        "keyword": [each.name for each in parameters if each.kind != each.POSITIONAL_ONLY],
        "required": [each.name for each in parameters if each.default is each.empty],
    }
