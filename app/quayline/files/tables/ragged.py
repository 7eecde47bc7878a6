"""Mending rows that have too many cells because a separator in some text was not quoted."""

import re
from functools import lru_cache
from typing import NamedTuple

_MOST_EXTRA_CELLS = 6
_MOST_ROW_SHAPES = 500
_SHAPES = re.compile(
    r"(?P<blank>)|(?P<date>\d{1,4}[-/.]\w+[-/.]\d.*)|(?P<clock>\d\d?:\d\d.*)|(?P<number>[-+]?[\d.,]+)",
    re.DOTALL,
)
# What each way of mending costs. "ACME, INC" is the likeliest cause, and a misfit the least likely.
_JOIN_AT_SPACE, _DROP_BLANK, _JOIN, _UNUSUAL_BLANK, _MISFIT = 1, 2, 4, 3, 20

_Shape = tuple[str, bool]
# How many cells go into each column.
_Counts = tuple[int, ...]


class Mending(NamedTuple):
    cells: list[str]
    # An equally good mending, or the same one if there is no other.
    rival: list[str]
    joined_columns: list[int]


@lru_cache(maxsize=4096)
def _shape(cell: str) -> _Shape:
    match = _SHAPES.fullmatch(cell.strip())
    return (match and match.lastgroup) or "text", cell.startswith(" ")


class Mender:
    """Joins neighbouring cells so that each column holds what it holds in the regular rows."""

    def __init__(self, regular_rows: list[list[str]], width: int, separator: str) -> None:
        self._separator = separator
        self._usual = [{_shape(row[i])[0] for row in regular_rows[:200]} for i in range(width)]
        self._solved: dict[tuple[_Shape, ...], tuple[_Counts, _Counts]] = {}

    def mend(self, row: list[str]) -> Mending | None:
        if len(row) > len(self._usual) + _MOST_EXTRA_CELLS:
            return None
        shapes = tuple(map(_shape, row))
        if shapes not in self._solved:
            if len(self._solved) >= _MOST_ROW_SHAPES:
                return None
            self._solved[shapes] = self._align(shapes)
        best, rival = self._solved[shapes]
        joined = [column for column, count in enumerate(best) if count > 1]
        return Mending(self._joined(row, best), self._joined(row, rival), joined)

    def _align(self, shapes: tuple[_Shape, ...]) -> tuple[_Counts, _Counts]:
        """Of the cheapest alignments, the one that joins earliest and the one that joins latest."""
        extra = len(shapes) - len(self._usual)
        # By the number of extra cells used up so far.
        ways: dict[int, tuple[int, _Counts, _Counts]] = {0: (0, (), ())}
        for column in range(len(self._usual)):
            before, ways = ways, {}
            for used in range(extra + 1):
                options = []
                for earlier, (cost, early, late) in before.items():
                    if cells := shapes[column + earlier : column + used + 1]:
                        step = (len(cells),)
                        options.append(
                            (cost + self._cost(column, cells), early + step, late + step)
                        )
                ways[used] = _cheapest(options)
        endings = [
            (cost + _DROP_BLANK * (extra - used), early, late)
            for used, (cost, early, late) in ways.items()
            if all(kind == "blank" for kind, _ in shapes[len(self._usual) + used :])
        ]
        return _cheapest(endings)[1:]

    def _cost(self, column: int, cells: tuple[_Shape, ...]) -> int:
        kinds = {kind for kind, _ in cells}
        if len(cells) > 1 and "blank" in kinds:
            return _MISFIT * len(cells)
        kind = "date" if "date" in kinds else "text" if "text" in kinds else cells[0][0]
        cost = sum(_JOIN_AT_SPACE if spaced else _JOIN for _, spaced in cells[1:])
        cost += _MISFIT * (len(kinds) - 1) // 2
        if kind in self._usual[column] or not self._usual[column]:
            return cost
        is_optional = kind == "blank" or self._usual[column] == {"blank"}
        return cost + (_UNUSUAL_BLANK if is_optional else _MISFIT)

    def _joined(self, row: list[str], counts: _Counts) -> list[str]:
        cells = iter(row)
        return [self._separator.join(next(cells) for _ in range(count)) for count in counts]


def _cheapest(options: list[tuple[int, _Counts, _Counts]]) -> tuple[int, _Counts, _Counts]:
    least = min(cost for cost, _, _ in options)
    tied = [option for option in options if option[0] == least]
    return least, max(early for _, early, _ in tied), min(late for _, _, late in tied)
