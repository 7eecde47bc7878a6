"""JSON or XML as a table: its list of records gives the rows, and the rest gives details."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from quayline.files.limits import MAX_CELLS, MAX_COLUMNS, check_table_size
from quayline.files.questions import quoted
from quayline.files.tables.grid import Grid, Numeral, tidy
from quayline.planning.errors import InputError

_DEEPEST = 6


def parse_json(text: str) -> Any:
    """One JSON document, or one a line."""
    if text.count(",") > MAX_CELLS or text.count("{") + text.count("[") > MAX_CELLS // 10:
        raise InputError("The JSON holds more values than the limit.")
    try:
        try:
            return json.loads(text, strict=False)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data" or "\n" in text[: error.pos].strip():
                raise
        return [json.loads(line) for line in text.splitlines() if line.strip()]
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON is broken at line {error.lineno}: {error.msg}.") from None
    except (ValueError, RecursionError):
        raise InputError("The JSON is nested too deeply or holds a number too long.") from None


def records_grid(document: Any, names: Sequence[str]) -> Grid:
    """The list called by one of `names`, or else the longest list of records."""
    lists = list(_lists(document, "", 0))
    if not lists:
        raise _why_no_records(document)
    _, records = max(lists, key=lambda found: (found[0] in names, len(found[1])))
    check_table_size(rows=len(records))
    outside = _flatten(document, 0) if isinstance(document, dict) else {}
    details = [f"{name}: {value}" for name, value in outside.items() if 0 < len(value) < 200]
    if all(isinstance(record, list) for record in records):
        check_table_size(columns=max(map(len, records)))
        return Grid([[_cell(value) for value in row] for row in records], details=details)
    return grid_of([_flatten(record, 0) for record in records], details)


def grid_of(records: list[dict[str, str]], details: list[str]) -> Grid:
    """A table whose row numbers count the records."""
    header = list(dict.fromkeys(name for record in records for name in record))
    check_table_size(len(records), len(header), len(records) * len(header))
    rows = [[record.get(name, "") for name in header] for record in records]
    return Grid([header, *rows], details=details, first_row=0)


def _lists(value: Any, name: str, depth: int) -> Iterator[tuple[str, list[Any]]]:
    if depth > _DEEPEST:
        return
    if isinstance(value, dict):
        if rows := _rows_with_header(value):
            yield name, rows
        for key, inner in value.items():
            yield from _lists(inner, key, depth + 1)
    elif isinstance(value, list) and value and isinstance(value[0], dict | list):
        yield name, value
        if len(value) == 1:
            yield from _lists(value[0], name, depth + 1)


def _rows_with_header(parts: dict[str, Any]) -> list[list[Any]] | None:
    """Of a table given as its column names and its rows, or as a list for each column."""
    lists = {key: inner for key, inner in parts.items() if isinstance(inner, list) and inner}
    flat = {key: inner for key, inner in lists.items() if not isinstance(inner[0], dict | list)}
    for rows in (inner for inner in lists.values() if isinstance(inner[0], list)):
        for names in flat.values():
            if isinstance(names[0], str) and len(names) == len(rows[0]):
                return [names, *rows]
    if len(flat) > 1 and len(set(map(len, flat.values()))) == 1:
        return [list(flat), *map(list, zip(*flat.values(), strict=True))]
    return None


def _flatten(record: Any, depth: int) -> dict[str, str]:
    if not isinstance(record, dict):
        return {"value": _cell(record)}
    cells: dict[str, str] = {}
    for name, value in record.items():
        # The model's tables of working times are one value each.
        if isinstance(value, dict) and depth < _DEEPEST and not name.startswith("handling_min_by"):
            cells |= {f"{name}.{key}": cell for key, cell in _flatten(value, depth + 1).items()}
        else:
            cells[name] = _cell(value)
    return cells


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Numeral.of(value)
    if isinstance(value, dict | list):
        inner = value.values() if isinstance(value, dict) else value
        is_flat = len(value) < MAX_COLUMNS and not any(isinstance(v, dict | list) for v in inner)
        return json.dumps(value, ensure_ascii=False) if value and is_flat else ""
    return "" if value is None else str(value)


def saved_error(message: str) -> InputError:
    return InputError(
        f"The file is an error message from its source, not data: {quoted(tidy(message))} "
        "Download it again."
    )


def _why_no_records(document: Any) -> InputError:
    for name, value in _flatten(document, 0).items():
        if value and ("error" in name.lower() or "message" in name.lower()):
            return saved_error(value)
    return InputError("The file holds no list of records.")
