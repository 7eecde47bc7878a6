"""Choosing among the tables of one file by what they hold."""

from collections.abc import Callable
from dataclasses import replace

from quayline.files.questions import OpenQuestionError, listing, quoted
from quayline.files.tables.grid import Grid
from quayline.files.tables.records import check_is_no_error
from quayline.files.tables.table import has_date
from quayline.planning.errors import InputError

# Empty for a table that does not suit, and otherwise the greater the better.
Merit = tuple[float, ...]
Judge = Callable[[Grid], Merit]

# A table is judged by its top.
_TOP_ROWS = 400
_GLIMPSED_ROWS = 3


def top_of(grid: Grid) -> Grid:
    return replace(grid, rows=[list(row) for row in grid.rows[:_TOP_ROWS]])


def choose_table(grids: list[Grid], name: str | None, judge: Judge) -> Grid:
    """The table named, or else the best. Of several that suit equally, none is taken unasked."""
    if len(grids) == 1 and grids[0].sheet is None:
        return grids[0]
    merits = {id(grid): judge(top_of(grid)) for grid in grids}
    suiting = [grid for grid in grids if merits[id(grid)]]
    if not suiting:
        check_is_no_error(grids)
    listed = [grid for grid in grids if not grid.is_last_resort]
    listed = listed or [grid for grid in grids if _is_dated(grid) and len(grid.rows[0]) > 2]
    if not listed and not suiting:
        raise InputError("The file holds no list of records, or only an empty one.")
    suiting = [grid for grid in suiting if not grid.is_last_resort] or suiting
    rivals = [grid for grid in suiting if not grid.is_optional]
    most = max((merits[id(grid)] for grid in rivals), default=())
    best = _outermost([grid for grid in rivals if merits[id(grid)] == most])
    offered = suiting + [grid for grid in listed if not merits[id(grid)] and _is_dated(grid)]
    offered = offered or listed
    if name is None:
        chosen = best[0] if best else max(offered, key=lambda g: (not g.is_optional, len(g.rows)))
    else:
        chosen = _named(name, grids)
    chosen.glimpses = {g.sheet or "": _glimpse(g) for g in offered}
    if name is None and len(best) > 1:
        message = f"The file has {len(best)} tables that could be meant: {_names(best)}."
        whole = [grid for grid in suiting if grid.is_optional and grid.sheet in chosen.within]
        choices = {grid.sheet or "": grid.sheet or "" for grid in (*best, *whole)}
        chosen.sheet_question = OpenQuestionError("sheet", message, choices)
    elif others := [grid for grid in rivals if not _are_related(grid, chosen)]:
        chosen.notes.append(f"Read the table {_names([chosen])}, not {_names(others)}.")
    return chosen


def _named(name: str, grids: list[Grid]) -> Grid:
    for grid in grids:
        if grid.sheet == name:
            return grid
    raise InputError(f"There is no table {quoted(name)}, only {_names(grids)}.")


def _outermost(grids: list[Grid]) -> list[Grid]:
    names = {grid.sheet for grid in grids}
    return [grid for grid in grids if names.isdisjoint(grid.within)]


def _are_related(one: Grid, other: Grid) -> bool:
    return one is other or one.sheet in other.within or other.sheet in one.within


def _is_dated(grid: Grid) -> bool:
    return any(map(has_date, grid.rows[:_TOP_ROWS]))


def _glimpse(grid: Grid) -> list[list[str]]:
    rows = [row for row in grid.rows[:_TOP_ROWS] if len(row) > 1][:_GLIMPSED_ROWS]
    return [[grid.title], *rows] if grid.title else rows


def _names(grids: list[Grid]) -> str:
    return listing(quoted(g.sheet or "") + f" ({g.title})" * bool(g.title) for g in grids)
