"""Any nesting of JSON or XML as candidate tables: one for each path that holds a list.

A table's rows have their own values first, and then those of the records that they stand in.
"""

import html
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from quayline.files.cells.dates import parse_stamp
from quayline.files.cells.headers import VAGUE_KEYS, header_meanings
from quayline.files.limits import MAX_CELLS, MAX_COLUMNS, MAX_DEPTH, check_table_size
from quayline.files.questions import counted
from quayline.files.tables.grid import Grid, Numeral
from quayline.files.tables.joining import joined
from quayline.files.tables.shapes import (
    TEXT,
    by_position,
    is_container,
    is_flat,
    is_owner,
    reshaped,
    time_in_parts,
)
from quayline.files.vocabulary import squash
from quayline.planning.errors import InputError

_MOST_TABLES = 200
_MOST_LABELS = 60
# The cells that a page's script loads may be links, or have lines.
_HTML, _TAG = re.compile(r"<(?:a href|span |div |br ?/?>)"), re.compile(r"</?[a-z][^<>]*>")
_SHIP, _NOT_OF_SHIP = {"vessel", "imo"}, {"id", "eta", "due", "status"}

# Values, each with the row of the table in which it stands.
_Found = list[tuple[int, Any]]


@dataclass(eq=False)
class _Level:
    """The records at one path."""

    path: tuple[str, ...] = ()
    parent: "_Level | None" = None
    # The keys from the parent's record to this list.
    keys: tuple[str, ...] = ()
    # For each record, the row of the parent's in which it stands.
    owners: list[int] = field(default_factory=lambda: [0])
    columns: dict[tuple[str, ...], dict[int, str]] = field(default_factory=dict)
    children: list["_Level"] = field(default_factory=list)
    # The keys of lists of one, whose values are columns here as well as tables of their own.
    folded: set[tuple[str, ...]] = field(default_factory=set)
    # Arrays with no list of columns, whose first rows may be a title and a header.
    arrays: list[list[Any]] | None = None

    @property
    def name(self) -> str:
        return ".".join(self.path) or ("the list" if self.parent else "the whole file")

    @property
    def key(self) -> str:
        return self.path[-1] if self.path else ""

    def family(self) -> Iterator["_Level"]:
        yield self
        for child in self.children:
            yield from child.family()


def document_grids(document: Any) -> list[Grid]:
    root = _Level()
    _Flattener().add(root, (), [(0, document)], 0)
    grids, cells = {}, 0
    for level in root.family():
        if level.columns or level.arrays:
            grids[level] = grid = _grid(level)
            cells += len(grid.rows) * len(grid.rows[0])
            check_table_size(cells=cells // 2)
    wholes = (
        joined([(child.key, grids[child]) for child in _alike(level.children)])
        for level in root.family()
    )
    return [*grids.values(), *filter(None, wholes)]


def _alike(levels: list[_Level]) -> list[_Level]:
    """The largest set of lists whose records share half of their keys."""
    keys = {level: level.columns.keys() for level in levels if level.columns and level.key}
    sets = (
        [other for other in keys if 2 * len(own & keys[other]) >= max(len(own), len(keys[other]))]
        for own in keys.values()
    )
    return max(sets, key=len, default=[])


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Numeral.of(value)
    if is_container(value):
        inner = value.values() if isinstance(value, dict) else value
        is_plain = len(value) < MAX_COLUMNS and not any(map(is_container, inner))
        return json.dumps(value, ensure_ascii=False) if value and is_plain else ""
    return "" if value is None else str(value)


def _without_html(cell: str) -> str:
    return html.unescape(_TAG.sub(" ", cell)) if _HTML.search(cell) else cell


class _Flattener:
    def __init__(self) -> None:
        self._tables = 0
        self._values = 0

    def add(self, level: _Level, keys: tuple[str, ...], found: _Found, depth: int) -> None:
        """Add to the level the values that its records have under these keys."""
        self._values += len(found)
        if depth > MAX_DEPTH:
            raise InputError(f"The file is nested more deeply than the limit of {MAX_DEPTH}.")
        if self._values > MAX_CELLS:
            raise InputError("The file holds more values than the limit.")
        name = keys[-1] if keys else level.key
        cells, objects, lists = {}, [], []
        for row, value in found:
            # The model's tables of working times are one value each.
            if isinstance(value, dict) and not name.startswith("handling_min_by"):
                value = reshaped(value, name)
                if isinstance(value, dict):
                    objects.append((row, value))
                    continue
            if isinstance(value, list) and not is_flat(value):
                lists.append((row, value))
            elif value != []:
                cells[row] = (isinstance(value, list) and time_in_parts(value)) or cell_text(value)
        if any(map(_HTML.search, islice(cells.values(), 20))):
            cells = {row: _without_html(cell) for row, cell in cells.items()}
        if cells:
            level.columns.setdefault(keys or (*filter(None, [name]), "value"), {}).update(cells)
            check_table_size(columns=len(level.columns))
        if lists:
            # In XML, a list of one looks like any other element.
            self._add_lists(level, keys, lists + [(row, [one]) for row, one in objects], depth)
        else:
            self._add_objects(level, keys, objects, depth)

    def _add_objects(self, level: _Level, keys: tuple[str, ...], found: _Found, depth: int) -> None:
        by_key: dict[str, _Found] = defaultdict(list)
        for row, record in found:
            for key, value in record.items():
                by_key[key].append((row, value))
        for key, values in by_key.items():
            self.add(level, keys if key == TEXT else (*keys, key), values, depth + 1)

    def _add_lists(self, level: _Level, keys: tuple[str, ...], found: _Found, depth: int) -> None:
        found = [(row, list(_items(items, 0))) for row, items in sorted(found, key=lambda f: f[0])]
        if labelled := _labelled(found, is_inner=level.parent is not None):
            self._add_objects(level, keys, labelled, depth)
            return
        is_folded = any(keys[:length] in level.folded for length in range(len(keys) + 1))
        if keys and all(len(items) == 1 and isinstance(items[0], dict) for _, items in found):
            level.folded.add(keys)
            self.add(level, keys, [(row, items[0]) for row, items in found], depth + 1)
        if is_folded:
            return
        self._tables += 1
        if self._tables > _MOST_TABLES:
            raise InputError(f"The file holds more than the limit of {_MOST_TABLES} tables.")
        owners = [row for row, items in found for _ in items]
        check_table_size(rows=len(owners))
        child = _Level((*level.path, *keys), level, keys, owners)
        level.children.append(child)
        records = [item for _, items in found for item in items]
        if level.parent is None and all(isinstance(record, list) for record in records):
            check_table_size(columns=max(map(len, records), default=0))
            child.arrays = records
        else:
            records = [by_position(one) if isinstance(one, list) else one for one in records]
            self.add(child, (), list(enumerate(records)), depth + 1)


def _items(items: list[Any], depth: int) -> Iterator[Any]:
    """The records of a list, which may come in pages."""
    for item in items:
        is_page = isinstance(item, list) and all(map(is_container, item))
        if is_page and depth < MAX_DEPTH:
            yield from _items(item, depth + 1)
        elif item is not None:
            yield item


def _labelled(found: _Found, *, is_inner: bool) -> _Found | None:
    """Lists such as [{"type": "ETA", "time": …}, {"type": "ETD", …}], as objects by label."""
    items = [item for _, own in found for item in own]
    if not items or not all(isinstance(item, dict) and len(item) <= 5 for item in items):
        return None
    if any(isinstance(value, list) for item in items for value in item.values()):
        return None
    if not is_inner and any(len(item) != 2 for item in items):
        return None
    for key in items[0]:
        if _is_label(key, found):
            return [(row, {one[key]: _unlabelled(one, key) for one in own}) for row, own in found]
    return None


def _is_label(key: str, found: _Found) -> bool:
    labels = set()
    for _, items in found:
        own = [item.get(key) for item in items]
        if not all(isinstance(label, str) for label in own) or len(set(own)) < len(own):
            return False
        labels.update(own)
    if len(labels) > _MOST_LABELS:
        return False
    # A vessel's name is one cell of a row of movements, and "Arrival" another.
    keys = (other for _, items in found[:1] for item in items[:1] for other in item)
    has_vessel = any("vessel" in _fields(other, "schedule", 1) for other in keys)
    named = [_fields(label, "schedule") for label in labels]
    is_timed = any("eta" in fields for fields in named)
    return is_timed and not has_vessel and sum(map(bool, named)) * 3 >= len(labels)


def _unlabelled(item: dict[str, Any], key: str) -> Any:
    rest = {other: value for other, value in item.items() if other != key}
    return next(iter(rest.values())) if len(rest) == 1 else rest


def _grid(level: _Level) -> Grid:
    grid = Grid([], sheet=level.name, first_row=0, is_last_resort=level.parent is None)
    rows = range(len(level.owners))
    own = {".".join(keys): cells for keys, cells in level.columns.items()}
    check_table_size(columns=len(own), cells=len(own) * len(rows))
    columns = {label: [cells.get(row, "") for row in rows] for label, cells in own.items()}
    inner, places = level, level.owners
    while outer := inner.parent:
        inherited = {".".join(keys): cells for keys, cells in _inherited(outer, inner).items()}
        wanted = _wanted(inherited, columns) if len(outer.owners) == 1 else inherited.keys()
        for label, cells in inherited.items():
            if len(said := set(cells.values())) == 1 and 0 < len(value := said.pop()) < 200:
                grid.details.append(f"{label}: {value}")
            if label in wanted and not level.arrays:
                _add_inherited(columns, label, [cells.get(p, "") for p in places], outer, level)
                check_table_size(columns=len(columns), cells=len(columns) * len(rows))
        if outer.parent:
            grid.within += (outer.name,)
            if bare := len(outer.owners) - len(set(inner.owners)):
                grid.notes.append(f"{counted(bare, 'record')} with no “{inner.key}” had no row.")
        inner, places = outer, [outer.owners[place] for place in places]
    if level.arrays:
        grid.rows, grid.first_row = [list(map(cell_text, row)) for row in level.arrays], 1
    else:
        grid.rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return grid


def _inherited(outer: _Level, inner: _Level) -> dict[tuple[str, ...], dict[int, str]]:
    """The outer records' values, less those that belong to a twin of the inner list."""
    twins = [
        child.keys[:-1]
        for child in outer.children
        if child.key == inner.key and child.keys[:-1] != inner.keys[: len(child.keys) - 1]
    ]
    foreign = [keys for keys in (*twins, inner.keys) if keys]
    return {
        keys: cells
        for keys, cells in outer.columns.items()
        if not any(keys[: len(start)] == start for start in foreign)
    }


def _wanted(said: dict[str, dict[int, str]], columns: dict[str, list[str]]) -> set[str]:
    """What is said once for all rows is a column only as the date or the vessel that they lack."""
    wanted = set()
    present = {field for label in columns for field in _fields(label, "schedule")}
    named = {label: _fields(label, "schedule", 1) for label in said}
    if present.isdisjoint(_SHIP) and any(fields & _SHIP for fields in named.values()):
        wanted = {label for label in said if _fields(label, "schedule") - present - _NOT_OF_SHIP}
    stamps = (parse_stamp(next(filter(None, cells), "")) for cells in columns.values())
    if any(stamp and stamp.days for stamp in stamps):
        return wanted
    parts = {field for label in columns for field in _fields(label, "tide", 1)}
    days = set()
    for label, cells in said.items():
        stamp, fields = parse_stamp(cells[0]), _fields(label.rpartition(".")[2], "tide")
        if stamp and stamp.days and not stamp.seconds and "when" in fields:
            days.add(label)
        elif not stamp and fields & {"year", "month", "day"} - parts:
            wanted.add(label)
    is_one_day = len({said[label][0] for label in days}) == 1 and "day" not in parts
    return wanted | days if is_one_day else wanted


def _fields(label: str, vocabulary: str, below: float = 9) -> set[str]:
    return {one.field for one in header_meanings(label, vocabulary) if one.rank < below}


def _add_inherited(
    columns: dict[str, list[str]], label: str, values: list[str], outer: _Level, level: _Level
) -> None:
    if squash(label) in VAGUE_KEYS:
        if is_owner(outer.key):
            label = f"{outer.key}.{label}"
        elif label in columns and is_owner(level.key):
            columns[f"{level.key}.{label}"] = columns.pop(label)
    columns.setdefault(f"{outer.key or 'parent'}.{label}" if label in columns else label, values)
