"""The many ways in which JSON and XML write records, each rewritten as a list of objects."""

import re
from collections.abc import Iterator
from typing import Any

from quayline.files.cells.dates import parse_stamp
from quayline.files.cells.headers import header_meanings, is_known_word, is_qualifier, words_of
from quayline.files.limits import MAX_COLUMNS
from quayline.files.tables.table import distinct_labels
from quayline.files.vocabulary import meanings, squash

# The key of the text of an XML element that has attributes too.
TEXT = ""

_NAMES_COLUMNS = re.compile(r"(?i)col(?:umn)?s?|(?:col(?:umn)?|field)_?names|fields|head(?:ers?)?")
_WRAPS_COLUMNS = ("meta", "metadata", "view", "schema")
_NAMING_KEYS = ("name", "label", "title", "text", "fieldName", "field", "key", "id", TEXT)
_VALUE_KEYS = (TEXT, "#text", "value", "v")
_PARTS = ("year", "month", "day", "hour", "minute")
_MONTH = re.compile(r"(?:19|20)\d\d[-/][01]?\d")
_PART = re.compile(r"[0-9]{1,9}")
_MOST_LEVELS = 4


def is_container(value: Any) -> bool:
    return isinstance(value, dict | list)


def is_flat(value: Any) -> bool:
    return isinstance(value, list) and not any(map(is_container, value))


def reshaped(value: dict[str, Any], name: str) -> Any:
    """What an object under the key `name` stands for: itself, a list of records, or a time."""
    if _is_plain(value):
        return value
    value = _with_named_cells(value)
    for rewrite in (_joined_date, _keyed_by_time, _by_columns, _by_water):
        value = rewrite(value, name)
        if not isinstance(value, dict):
            return value
    return _keyed_by_name(value, name)


def _is_plain(value: dict[str, Any]) -> bool:
    """Nearly every object is, so this has to be quick."""
    return not any(
        isinstance(inner, dict | list) or key[:1].isdigit() or _part_named(key) == "year"
        for key, inner in value.items()
    )


def cell_of(value: Any) -> Any:
    """The value of a cell that is written as an object."""
    if not isinstance(value, dict):
        return value
    return next((value[key] for key in _VALUE_KEYS if key in value), None)


def _with_named_cells(value: dict[str, Any]) -> dict[str, Any]:
    """Rows that are arrays take the names in the list of columns beside them."""
    for key, names in _lists_of_names(value):
        others = {
            other: inner
            for other, inner in value.items()
            if other != key and is_container(inner) and not is_flat(inner)
        }
        named = {other: _named(inner, names, 0) for other, inner in others.items()}
        if named != others:
            listed = isinstance(value[key], list) or _NAMES_COLUMNS.fullmatch(key)
            return {k: v for k, v in value.items() if k != key or not listed} | named
    return value


def _lists_of_names(value: dict[str, Any], depth: int = 0) -> Iterator[tuple[str, list[str]]]:
    for key, inner in value.items():
        is_announced = bool(_NAMES_COLUMNS.fullmatch(key))
        if isinstance(inner, dict) and depth < 2 and (is_announced or key in _WRAPS_COLUMNS):
            yield from ((key, names) for _, names in _lists_of_names(inner, depth + 1))
        elif isinstance(inner, list) and 1 < len(inner) <= MAX_COLUMNS:
            names = [_name_of(one) if is_announced else one for one in inner]
            is_text = all(isinstance(name, str) and not parse_stamp(name) for name in names)
            if is_text and (is_announced or sum(map(is_known_word, names)) > 1):
                yield key, distinct_labels(_with_units(names, value))


def _name_of(column: Any) -> Any:
    if not isinstance(column, dict):
        return column
    return next((column[key] for key in _NAMING_KEYS if column.get(key)), None)


def _with_units(names: list[str], beside: dict[str, Any]) -> list[str]:
    for key, units in beside.items():
        if "unit" in key.lower() and is_flat(units) and len(units) == len(names):
            pairs = zip(names, units, strict=True)
            return [f"{name} ({unit})" if unit else name for name, unit in pairs]
    return names


def _named(value: Any, names: list[str], depth: int) -> Any:
    if depth > _MOST_LEVELS or not is_container(value):
        return value
    if _is_row(value, names) and depth:
        return dict(zip(names, map(cell_of, value), strict=True))
    if isinstance(value, list):
        return [_named(inner, names, depth + 1) for inner in value]
    record: dict[str, Any] = {}
    for key, inner in value.items():
        named = _named(inner, names, depth + 1)
        record |= named if _is_row(inner, names) else {key: named}
    return record


def _is_row(value: Any, names: list[str]) -> bool:
    if not isinstance(value, list) or len(value) != len(names):
        return False
    cells = [inner for inner in value if is_container(inner)]
    return all(isinstance(one, dict) and one and one.keys() <= {*_VALUE_KEYS, "f"} for one in cells)


def _part_named(key: str) -> str | None:
    found = header_meanings(key.removesuffix("Value").removesuffix("OfMonth"), "tide")
    return next((one.field for one in found if one.field in _PARTS), None)


def _joined_date(value: dict[str, Any], name: str) -> Any:
    """A date in parts becomes one, under "date" if the object holds other things too."""
    keys = {_part_named(key): key for key, inner in value.items() if not is_container(inner)}
    if not keys.keys() >= {"year", "month", "day"}:
        return value
    year, month, day, hour, minute = (value.get(keys.get(part, ""), "") for part in _PARTS)
    text = f"{year}-{month}-{day}" + (
        f" {hour}:{minute or 0:0>2}" if hour not in ("", None) else ""
    )
    if not parse_stamp(text):
        return value
    rest = {key: inner for key, inner in value.items() if not _part_named(key)}
    return {"date": text} | rest if rest.keys() - {"second", "seconds", "nano"} else text


def time_in_parts(value: list[Any]) -> str | None:
    """Java writes a time as [2027, 3, 15, 6, 0]."""
    if len(value) not in (3, 5, 6, 7) or not all(_PART.fullmatch(str(part)) for part in value):
        return None
    text = "{}-{}-{}".format(*value) + (" {}:{:0>2}".format(*value[3:]) if value[3:] else "")
    return text if len(str(value[0])) == 4 and parse_stamp(text) else None


def _time_key(key: str, name: str) -> str | None:
    """What a key gives, if it is a time or a part of one. A bare number is told by its parent."""
    if key.isdecimal() and len(key) <= 2:
        return {"year": "month", "month": "day"}.get(name) or _part_named(name)
    if key.isdecimal() and len(key) == 4:
        return "year" if "2000" <= key < "2100" else None
    if _MONTH.fullmatch(key):
        return "month"
    stamp = parse_stamp(key) if len(key) > 5 or not key.isdecimal() else None
    return stamp and ("date" if stamp.days else "time")


def _keyed_by_time(value: dict[str, Any], name: str) -> Any:
    parts = {key: _time_key(key, name) for key in value if any(map(str.isdigit, key))}
    records = []
    for key, part in parts.items():
        if part:
            own = {part: key}
            if _MONTH.fullmatch(key):
                own = {"year": key[:4], "month": key[5:]}
            inner = value[key]
            if isinstance(inner, dict) and part in ("year", "month"):
                inner = _keyed_by_time(inner, part)
            records.append(_record(own, inner, name))
    rest = {key: inner for key, inner in value.items() if not parts.get(key)}
    return value if not records else rest | {"by date": records} if rest else records


def _record(own: dict[str, Any], inner: Any, name: str) -> dict[str, Any]:
    """What a key says, with what stands under it."""
    if isinstance(inner, dict) and isinstance(inner := reshaped(inner, ""), dict):
        return own | inner
    is_named = not is_container(inner) and name and name not in own
    return own | {"rows" if is_container(inner) else name if is_named else "value": inner}


def _by_columns(value: dict[str, Any], name: str) -> Any:
    """A list for each column, of which one holds times."""
    lists = {key: inner for key, inner in value.items() if is_flat(inner) and len(inner) > 1}
    timed = (inner for inner in lists.values() if parse_stamp(str(inner[0])))
    length = max(map(len, timed), default=0)
    columns = {key: inner for key, inner in lists.items() if len(inner) == length}
    if len(columns) < 2:
        return value
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    rest = {key: inner for key, inner in value.items() if key not in columns}
    return rest | {"rows": records} if rest else records


def _by_water(value: dict[str, Any], name: str) -> Any:
    """High waters under one key and low waters under another are one table."""
    waters = {
        key: water
        for key, inner in value.items()
        if is_container(inner) and (water := meanings("waters").get(squash(key).rstrip("12")))
        if len(key) > 1 or key.isupper()
    }
    if not waters:
        return value
    records = [
        {"type": water} | (one if isinstance(one, dict) else by_position(one))
        for key, water in waters.items()
        for one in _tides_in(value[key])
    ]
    rest = {key: inner for key, inner in value.items() if key not in waters}
    return rest | {"high and low waters": records}


def _tides_in(value: Any) -> list[Any]:
    tides = [value] if isinstance(value, dict) or is_flat(value) else value
    return [tide for tide in tides if tide and is_container(tide)]


def by_position(row: list[Any]) -> dict[str, Any]:
    return {f"Column {number}": cell for number, cell in enumerate(row[: MAX_COLUMNS + 1], 1)}


def _keyed_by_name(value: dict[str, Any], name: str) -> Any:
    """Like things under their names or numbers, as stations or vessels are."""
    if not value:
        return value
    first, *others = value.values()
    is_numbered = all(key.isdecimal() for key in value)
    if not is_container(first) or any(type(other) is not type(first) for other in others):
        return value
    is_of_a_kind = is_owner(name) or any(
        m.field == "station" for m in header_meanings(name, "tide")
    )
    if isinstance(first, dict):
        is_alike = others and all(2 * len(first.keys() & one) > len(first) for one in others)
    else:
        # Two or three lists side by side are as likely to be different tables.
        is_alike = len(others) > 2 and not any(map(is_flat, filter(None, value.values())))
    is_keyed = is_numbered or is_alike or (is_of_a_kind and others and isinstance(first, list))
    if not is_keyed or any(map(_is_field_name, value)):
        return value
    column = name if is_of_a_kind else "key"
    return [_record({column: key}, inner, "") for key, inner in value.items()]


def _is_field_name(key: str) -> bool:
    if key.isdecimal():
        return False
    is_series = any(word in meanings("series") for word in words_of(key))
    return is_series or is_known_word(key) or is_qualifier(key)


def is_owner(name: str) -> bool:
    """Whether the key names things that have names of their own, as "berths" does."""
    owners = ("vessel", "port", "terminal", "berth", "line", "service")
    return any(one.field in owners for one in header_meanings(name, "schedule"))
