"""Tables laid out for the eye: heights under their times, or a day's tides in one cell."""

import re
from itertools import chain, pairwise

from quayline.files.cells.dates import parse_stamp
from quayline.files.tables.grid import tidy
from quayline.files.tides.columns import cell_kind

_TOP_ROWS, _WIDEST = 300, 12
_DAY_AND_CLOCK = re.compile(r"(?:(.+) )?(\d\d?[:h]\d\d(?: ?[AaPp][Mm])?)")


def has_stacked_times(rows: list[list[str]]) -> bool:
    cells = (cell for row in rows[:_TOP_ROWS] for cell in row[:_WIDEST] if "\n" in cell)
    return any(all(map(_is_time, _lines(cell))) and len(_lines(cell)) > 2 for cell in cells)


def pair_times_with_heights(rows: list[list[str]]) -> bool:
    """Rewrite such rows in place as a day, then times and heights in turn. False if none are."""
    is_found = False
    for index, row in enumerate(rows):
        if not is_found and index > _TOP_ROWS:
            break
        below = rows[index + 1] if index + 1 < len(rows) else []
        if len(row) > _WIDEST or not (tides := _within(row) or _across(row, below)):
            continue
        times = [found for time, _ in tides if (found := _DAY_AND_CLOCK.fullmatch(time))]
        days = (cell for cell in map(tidy, row) if cell_kind(cell) == "date" and not _is_time(cell))
        if not _within(row):
            below.clear()
        pairs = ((time[2], height) for time, (_, height) in zip(times, tides, strict=True))
        row[:] = [times[0][1] or next(days, ""), *chain.from_iterable(pairs)]
        is_found = True
    return is_found


def _lines(cell: str) -> list[str]:
    return list(filter(None, map(tidy, cell.splitlines())))


def _is_time(text: str) -> bool:
    return bool(_DAY_AND_CLOCK.fullmatch(text[:80]) and parse_stamp(text))


def _are_heights(texts: list[str]) -> bool:
    return all(cell_kind(text) == "number" for text in texts)


def _within(row: list[str]) -> list[tuple[str, str]]:
    """The lines of a cell of times, each with that line of the next cell."""
    cells = [_lines(cell) for cell in row]
    for times, heights in pairwise(cells):
        if len(times) == len(heights) > 1 and all(map(_is_time, times)) and _are_heights(heights):
            return list(zip(times, heights, strict=True))
    return []


def _across(row: list[str], below: list[str]) -> list[tuple[str, str]]:
    """The times of a row, each with a height of the row below."""
    times = [text for text in map(tidy, row) if _is_time(text)]
    under = [tidy(cell) for cell in below[:_WIDEST]]
    heights = [text for text in under if _are_heights([text])]
    is_paired = len(times) == len(heights) and not any(map(_is_time, under))
    return list(zip(times, heights, strict=True)) if is_paired else []
