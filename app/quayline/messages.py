"""Validation errors, as lines that name the field."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError

MAX_LINES = 20


def describe_invalid(error: ValidationError) -> str:
    return describe_faults(error.errors(include_url=False))


def describe_faults(faults: Sequence[Mapping[str, Any]]) -> str:
    # A list whose items were all refused is also reported as too short, which only confuses.
    parents = {fault["loc"][:end] for fault in faults for end in range(len(fault["loc"]))}
    lines = [_line(fault) for fault in faults if fault["loc"] not in parents]
    if len(lines) > MAX_LINES:
        lines[MAX_LINES:] = [f"and {len(lines) - MAX_LINES} more"]
    return "\n".join(lines)


def _line(fault: Mapping[str, Any]) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in fault["loc"])
    place = "".join(steps).removeprefix(".")
    if fault["type"] == "extra_forbidden":
        message = "unknown field"
    else:
        message = str(fault["msg"]).removeprefix("Value error, ")
    return f"{place}: {message}" if place else message
