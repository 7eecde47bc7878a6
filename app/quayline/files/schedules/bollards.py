"""Where a file lays a ship by bollard: "12-25", from and to, or bow and stern."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from quayline.files.questions import quoted
from quayline.files.vocabulary import squash
from quayline.planning.bollards import Side, heads_up, side_to
from quayline.planning.terminal import Quay, Terminal

_BETWEEN = re.compile(r"\s*(?:[-–—~～/;,&]|\.\.+)\s*|\s+(?:to|bis|tot|al?|à)\s+", re.IGNORECASE)
_OFFSET = re.compile(r"(.+?)\s*([-+−])\s*(\d{1,4}) ?m")
_NUMBERED = re.compile(r"(\D*)(\d{1,9})(?:\.0)?")
# Head and stern lines lead to bollards well beyond the hull, and springs to some within it.
_MOST_BEYOND_M, _LEAST_SHARE = 150, 0.5


class Mark(NamedTuple):
    quay: Quay
    at_m: int


class Placing(NamedTuple):
    quay: Quay
    position_m: int
    hull_m: int
    side: Side | None


class Bollards:
    def __init__(self, terminal: Terminal) -> None:
        self._named: dict[object, list[Mark]] = defaultdict(list)
        for quay in terminal.quays:
            for bollard in quay.bollards:
                for key in _keys(bollard.id):
                    self._named[key].append(Mark(quay, bollard.at_m))

    def placing(
        self, values: Mapping[str, Any], hull_m: int | None, quay: Quay | None
    ) -> Placing | None:
        """Midway between two bollards, or from one end. Raises ValueError with the reason if the
        row's bollards tell no place. `quay` is that of its berth, if it names one."""
        is_by_ends = "bow_bollard" in values or "stern_bollard" in values
        names = [values.get("stern_bollard"), values.get("bow_bollard")]
        if (
            not all(names)
            and (stretch := self._stretch(values, quay))
            and (all(stretch) or not is_by_ends)
        ):
            names, is_by_ends = stretch, False
        first, second = (self._mark(name, quay) if name else None for name in names)
        if first and second:
            return _between(first, second, hull_m, is_by_ends=is_by_ends)
        if not (mark := first or second):
            return None
        is_up = heads_up(mark.quay, side_to(values.get("side"))) if is_by_ends else True
        if is_up is None or hull_m is None:
            raise ValueError("one bollard does not tell where its other end is")
        is_low_end = is_up == (first is not None)
        return Placing(mark.quay, mark.at_m - (0 if is_low_end else hull_m), hull_m, None)

    def _stretch(self, values: Mapping[str, Any], quay: Quay | None) -> list[str | None]:
        names = [values.get("from_bollard"), values.get("to_bollard")]
        if all(names) or not (text := values.get("bollards")):
            return names if any(names) else []
        # A bollard's own name may have a dash in it.
        cuts = [[text[: cut.start()], text[cut.end() :]] for cut in _BETWEEN.finditer(text)]
        if not cuts:
            raise ValueError(f"{quoted(text)} is not two bollards, such as 12-25")
        return max(cuts, key=lambda pair: sum(len(self._marks(name, quay)) == 1 for name in pair))

    def _marks(self, text: str, quay: Quay | None) -> list[Mark]:
        offset = None if text in self._named else _OFFSET.fullmatch(text)
        name, sign, metres = offset.groups() if offset else (text, "+", "0")
        off = int(metres) if sign == "+" else -int(metres)
        # "07" may be B7, but "N7" is not.
        for key in _keys(name, is_wanted=True):
            found = self._named.get(key, [])
            if found := [mark for mark in found if mark.quay is quay] or found:
                return [Mark(mark.quay, mark.at_m + off) for mark in found]
        return []

    def _mark(self, text: str, quay: Quay | None) -> Mark:
        marks = self._marks(text, quay)
        if len(marks) != 1:
            many = "more than one" if marks else "no"
            raise ValueError(f"the terminal has {many} bollard {quoted(text)}")
        if quay and marks[0].quay is not quay:
            raise ValueError(f"bollard {quoted(text)} is not on the quay of its berth")
        return marks[0]

    def __bool__(self) -> bool:
        return bool(self._named)


def _keys(name: str, *, is_wanted: bool = False) -> Iterator[object]:
    """From the exact to the loose. Digits are not run together, as "1.5" is not 15."""
    yield name
    yield tuple(map(squash, re.findall(r"[^\W\d]+|\d+", name)))
    if numbered := _NUMBERED.fullmatch(name):
        letters, number = squash(numbered[1]), int(numbered[2])
        yield letters, number
        if not is_wanted or letters in ("", "no", "bollard", "bitt"):
            yield number


def _between(first: Mark, second: Mark, hull_m: int | None, *, is_by_ends: bool) -> Placing:
    """With `is_by_ends`, the first is at the stern and the second at the bow."""
    quay, apart = first.quay, abs(second.at_m - first.at_m)
    if second.quay is not quay:
        raise ValueError("they are on two quays")
    hull_m = hull_m or apart
    if not apart or not _LEAST_SHARE * hull_m <= apart <= hull_m + _MOST_BEYOND_M:
        raise ValueError(f"they are {apart} m apart, which does not suit its length")
    side: Side | None = None
    if is_by_ends and quay.zero_mark:
        side = "starboard" if heads_up(quay, "starboard") == (second.at_m > first.at_m) else "port"
    return Placing(quay, (first.at_m + second.at_m - hull_m) // 2, hull_m, side)
