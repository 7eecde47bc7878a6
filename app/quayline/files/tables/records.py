"""Parsing JSON, and telling a source's error message from its data."""

import json
import re
from heapq import nlargest
from typing import Any

from quayline.files.cells.dates import parse_stamp
from quayline.files.limits import MAX_CELLS
from quayline.files.questions import quoted
from quayline.files.tables.grid import Grid, tidy
from quayline.planning.errors import InputError

_JSON_START = re.compile(r'(?:\[\s*)?\{\s*"|\[\s*\[')
_MOST_PIECES, _MOST_FAILURES = 4, 20
_ALL_WELL = re.compile(r"(?i)false|ok|success\w*|normal.service\W*")
_ABOUT_ERROR = re.compile(r"error|message|msg|fault|fout|statuscodetext")


def parse_json(text: str) -> Any:
    """One JSON document, or one a line."""
    _check_size(text)
    try:
        try:
            return _unwrapped(json.loads(text, strict=False))
        except json.JSONDecodeError as error:
            if error.msg != "Extra data" or "\n" in text[: error.pos].strip():
                raise
        return [json.loads(line) for line in text.splitlines() if line.strip()]
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON is broken at line {error.lineno}: {error.msg}.") from None
    except (ValueError, RecursionError):
        raise InputError("The JSON is nested too deeply or holds a number too long.") from None


def json_within(scripts: list[str]) -> list[Any]:
    """The longest pieces of JSON that stand in some scripts."""
    text, decoder = "\n".join(scripts), json.JSONDecoder(strict=False)
    _check_size(text)
    found, end, failures = [], 0, 0
    while failures < _MOST_FAILURES and (start := _JSON_START.search(text, end)):
        try:
            document, end = decoder.raw_decode(text, start.start())
            found.append((end - start.start(), document))
        except (ValueError, RecursionError):
            end, failures = start.end(), failures + 1
    return [document for _, document in nlargest(_MOST_PIECES, found, key=lambda one: one[0])]


def _check_size(text: str) -> None:
    if text.count(",") > MAX_CELLS or text.count("{") + text.count("[") > MAX_CELLS // 10:
        raise InputError("The JSON holds more values than the limit.")


def _unwrapped(document: Any) -> Any:
    """ASP.NET sends its JSON as a string within JSON."""
    inner = document.get("d") if isinstance(document, dict) and len(document) == 1 else None
    return json.loads(inner) if isinstance(inner, str) and inner[:1] in ("[", "{") else document


def saved_error(message: str) -> InputError:
    return InputError(
        f"The file is an error message from its source, not data: {quoted(tidy(message))} "
        "Download it again."
    )


def check_is_no_error(grids: list[Grid]) -> None:
    """For a document in which no table suits: it may be what its source sent instead."""
    said = {
        name.lower(): cell
        for grid in grids
        if grid.is_last_resort or "error" in (grid.sheet or "").lower()
        for name, cell in zip(grid.rows[0], grid.rows[-1], strict=False)
        if any(map(str.isalpha, cell)) and not parse_stamp(cell) and not _ALL_WELL.fullmatch(cell)
    }
    names = [name for name in said if _ABOUT_ERROR.search(name)]
    has_data = any(not g.is_last_resort and "error" not in (g.sheet or "").lower() for g in grids)
    if names and not has_data:
        raise saved_error(max((said[name] for name in names), key=len))
