"""Laying ships along the quays, each as near to where it is said to lie as the others allow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate, pairwise

from quayline.planning.stays import Place
from quayline.planning.terminal import Quay

# Doing without the margins between hulls is as bad as lying this far from a berth's best spot.
_TIGHT_M = 60


class Sureness(IntEnum):
    """How well a ship's place is known. Each outweighs any distance that those before it move."""

    GUESSED = 0
    BY_BERTH = 1
    BY_PLAN = 2
    MEASURED = 3
    SETTLED = 4
    FIXED = 5

    @property
    def weight(self) -> float:
        return float(10 ** (4 * self))


@dataclass(frozen=True, eq=False)
class Hull:
    call: str
    length_m: int
    margin_m: int
    quay: Quay
    wish_m: int
    sureness: Sureness


class Quayside:
    """The ships alongside so far. One that is added may nudge those whose place is less sure."""

    def __init__(self) -> None:
        self._rows: dict[str, dict[Hull, int]] = {}

    def add(self, hull: Hull, *, only_there: bool = False) -> bool:
        """Whether it found room. `only_there` wants its own place, and no other ship's berth."""
        quay = hull.quay
        row = self._rows.get(quay.id, {})
        ways = _at_berths(hull, row) if quay.is_discrete else _along_quay(hull, row)
        # Of two ways that are as good, the ships that came first keep their places.
        for _, way in sorted(ways, key=lambda priced: (priced[0], _nudged_m(row, priced[1]))):
            if not only_there or _upsets_none(hull, row, way):
                self._rows[quay.id] = way
                return True
        return False

    def places(self) -> dict[str, Place]:
        return {
            hull.call: Place(hull.quay, _berth(hull, at) if hull.quay.is_discrete else None, at)
            for row in self._rows.values()
            for hull, at in row.items()
        }


def _berth(hull: Hull, at: int) -> str | None:
    if not hull.quay.is_discrete:
        return hull.quay.main_berth(at, at + hull.length_m)
    starting = (berth for berth in hull.quay.berths if berth.from_m == at)
    return next((berth.id for berth in starting if at + hull.length_m <= berth.to_m), None)


def _nudged_m(row: dict[Hull, int], way: dict[Hull, int]) -> int:
    return sum(abs(way[hull] - at) for hull, at in row.items())


def _upsets_none(new: Hull, row: dict[Hull, int], way: dict[Hull, int]) -> bool:
    return way[new] == new.wish_m and all(
        way[hull] == at
        or (hull.sureness <= Sureness.BY_BERTH and _berth(hull, way[hull]) == _berth(hull, at))
        for hull, at in row.items()
    )


def _at_berths(new: Hull, row: dict[Hull, int]) -> Iterator[tuple[float, dict[Hull, int]]]:
    berths = {berth.id: berth for berth in new.quay.berths}
    taken = [berths[name] for hull, at in row.items() if (name := _berth(hull, at))]
    for berth in berths.values():
        is_free = all(berth.to_m <= each.from_m or each.to_m <= berth.from_m for each in taken)
        if is_free and _berth(new, berth.from_m) == berth.id:
            yield abs(berth.from_m - new.wish_m), row | {new: berth.from_m}


def _along_quay(new: Hull, row: dict[Hull, int]) -> Iterator[tuple[float, dict[Hull, int]]]:
    """The ships keep their order, and the new one may come anywhere in it."""
    present = sorted(row, key=row.__getitem__)
    for slot in range(len(present) + 1):
        order = [*present[:slot], new, *present[slot:]]
        for is_tight in (False, True):
            way = _lined_up(order, is_tight=is_tight)
            if way and all(way[h] == row[h] for h in row if h.sureness == Sureness.FIXED):
                cost = sum(hull.sureness.weight * abs(at - hull.wish_m) for hull, at in way.items())
                yield cost + is_tight * _TIGHT_M * Sureness.BY_BERTH.weight, way


def _lined_up(order: Sequence[Hull], *, is_tight: bool) -> dict[Hull, int] | None:
    """The positions nearest to the wishes, by weighted isotonic regression."""
    steps = (low.length_m + (0 if is_tight else _gap(low, high)) for low, high in pairwise(order))
    offsets = list(accumulate(steps, initial=0))
    slack = order[0].quay.length_m - offsets[-1] - order[-1].length_m
    if slack < 0:
        return None
    # Runs of ships that touch: the mean of their shifts, their weight and their number.
    runs: list[tuple[float, float, int]] = []
    for hull, offset in zip(order, offsets, strict=True):
        mean, weight, count = float(hull.wish_m - offset), hull.sureness.weight, 1
        while runs and runs[-1][0] > mean:
            below, its_weight, its_count = runs.pop()
            mean = (mean * weight + below * its_weight) / (weight + its_weight)
            weight, count = weight + its_weight, count + its_count
        runs.append((mean, weight, count))
    shifts = [min(max(round(mean), 0), slack) for mean, _, count in runs for _ in range(count)]
    return {hull: shift + at for hull, shift, at in zip(order, shifts, offsets, strict=True)}


def _gap(low: Hull, high: Hull) -> int:
    """Ships whose places are known lie as close as they do."""
    are_known = min(low.sureness, high.sureness) > Sureness.BY_BERTH
    return 0 if are_known else low.margin_m + high.margin_m
