"""Pydantic's errors, put as lines that name the call and the field."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError

MAX_LINES = 20

_ITEMS = {
    "berths": "berth",
    "bollards": "bollard",
    "breaks": "break",
    "calls": "call",
    "channel_closures": "channel closure",
    "closures": "closure",
    "cranes": "crane",
    "days": "day",
    "gang_limits": "gang limit",
    "outages": "outage",
    "plans": "plan",
    "points": "point",
    "quays": "quay",
    "shifts": "shift",
    "stoppages": "stoppage",
    "work": "spell",
}
_MESSAGES = {
    "missing": "is required",
    "extra_forbidden": "is not a known field",
    "timezone_aware": "needs an offset, as in 2027-01-06T14:30+01:00",
    "string_pattern_mismatch": "may not hold a NUL character",
    "model_type": "should be an object with named fields",
    "tuple_type": "should be a list",
}


def describe_errors(error: ValidationError, document: Any = None) -> list[str]:
    """A line an error, such as "call Aurora (C07), length_m: should be greater than 0, not -5".

    With the `document` that was validated, items are named; without it they are numbered from 1.
    """
    errors = error.errors(include_url=False)
    # A list whose every item is refused is then reported as too short, which would mislead.
    parents = {each["loc"][:depth] for each in errors for depth in range(len(each["loc"]))}
    errors = [each for each in errors if each["type"] != "too_short" or each["loc"] not in parents]
    lines = [describe_error(each, document) for each in errors[:MAX_LINES]]
    if len(errors) > MAX_LINES:
        lines.append(f"and {len(errors) - MAX_LINES} more")
    return lines


def describe_error(error: Mapping[str, Any], document: Any = None) -> str:
    """One item of `ValidationError.errors()` as a line."""
    where, what = _place(error["loc"], document), _complaint(error)
    return f"{where}: {what}" if where else what


def _complaint(error: Mapping[str, Any]) -> str:
    if error["type"] in _MESSAGES:
        return _MESSAGES[error["type"]]
    message: str = error["msg"]
    if error["type"] == "value_error":
        return message.removeprefix("Value error, ")
    for subject in ("Input ", "String ", "Tuple ", "Dictionary "):
        message = message.removeprefix(subject)
    message = message.replace(" after validation", "")
    given = error.get("input")
    if isinstance(given, str | int | float) and len(repr(given)) <= 60:
        return f"{message}, not {given!r}"
    return message


def _place(path: Sequence[str | int], document: Any) -> str:
    parts: list[str] = []
    for key in path:
        document = _child(document, key)
        if isinstance(key, int) and parts:
            parts[-1] = f"{_ITEMS.get(parts[-1], parts[-1])} {_name(document) or key + 1}"
        else:
            parts.append(str(key)[:60])
    return ", ".join(parts)


def _child(document: Any, key: str | int) -> Any:
    try:
        return document[key]
    except (LookupError, TypeError):
        return None


def _name(item: Any) -> str | None:
    given = (_child(item, key) for key in ("vessel", "id", "call", "name"))
    names = list(dict.fromkeys(name[:60] for name in given if isinstance(name, str) and name))
    if len(names) > 1:
        return f"{names[0]} ({names[1]})"
    return names[0] if names else None
