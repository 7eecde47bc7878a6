"""Names the cranes of a plan in which they may move between calls, moving as few as it can."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

Block = tuple[int, ...]


class Spell(NamedTuple):
    begin: int
    end: int
    cranes: Block


class Demand(NamedTuple):
    """So many cranes for a call that lies there, out of those that can work it."""

    position: int
    call: int
    begin: int
    end: int
    cranes: int
    usable: frozenset[int]


def name_cranes(
    cranes: int, outages: Sequence[tuple[int, int, int]], demands: Iterable[Demand]
) -> dict[int, list[Spell]]:
    """Each call's spells on one rail, split wherever its cranes change. The demands must fit.

    An outage is a crane, a start and an end.
    """
    named: dict[int, list[Spell]] = defaultdict(list)
    waiting = sorted(demands, key=lambda demand: -demand.begin)
    times = {time for demand in waiting for time in (demand.begin, demand.end)}
    times |= {time for _, start, end in outages for time in (start, end)}
    working: list[Demand] = []
    for begin, end in pairwise(sorted(times)):
        working = [demand for demand in working if demand.end > begin]
        while waiting and waiting[-1].begin == begin:
            working.append(waiting.pop())
        working.sort()
        out = {crane for crane, start, stop in outages if start <= begin < stop}
        rail = tuple(crane for crane in range(cranes) if crane not in out)
        held = [named[d.call][-1].cranes if named[d.call] else () for d in working]
        for demand, block in zip(working, _share(rail, working, held), strict=True):
            _extend(named[demand.call], Spell(begin, end, block))
    return named


def _share(rail: Block, working: list[Demand], held: list[Block]) -> list[Block]:
    """One block a call, in order, with as many calls as possible keeping the cranes they hold."""
    # For each number of cranes passed: the least upheaval so far, and the blocks that give it.
    best: dict[int, tuple[float, list[Block]]] = {0: (0.0, [])}
    for demand, before in zip(working, held, strict=True):
        following: dict[int, tuple[float, list[Block]]] = {}
        leader = None
        for first in range(len(rail) - demand.cranes + 1):
            if first in best and (leader is None or best[first][0] < leader[0]):
                leader = best[first]
            block = rail[first : first + demand.cranes]
            if leader is not None and demand.usable.issuperset(block):
                upheaval = leader[0] + len(set(before).difference(block))
                following[first + demand.cranes] = upheaval, [*leader[1], block]
        best = following
    return min(best.values())[1]


def _extend(spells: list[Spell], spell: Spell) -> None:
    if spells and spells[-1].cranes == spell.cranes:
        spells[-1] = spells[-1]._replace(end=spell.end)
    else:
        spells.append(spell)
