"""Names the cranes of a plan in which they may move between calls, moving as few as it can."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from quayline_worker.engine.core.layout import Port, Rows

Block = tuple[int, ...]


class Spell(NamedTuple):
    begin: int
    end: int
    cranes: Block


class _Demand(NamedTuple):
    position: int
    call: int
    begin: int
    end: int
    cranes: int
    in_reach: frozenset[int]


def name_cranes(port: Port, stays: Rows) -> dict[int, list[Spell]]:
    """Each call's spells, split wherever its cranes change. The counts must fit the rail."""
    named: dict[int, list[Spell]] = defaultdict(list)
    for number, lane in enumerate(port.lanes):
        outages = port.outages[lane["first_outage"] : lane["end_outage"]].tolist()
        waiting = sorted(_demands(port, stays, number), key=lambda demand: -demand.begin)
        times = {time for demand in waiting for time in (demand.begin, demand.end)}
        times |= {time for _, start, end in outages for time in (start, end)}
        working: list[_Demand] = []
        for begin, end in pairwise(sorted(times)):
            working = [demand for demand in working if demand.end > begin]
            while waiting and waiting[-1].begin == begin:
                working.append(waiting.pop())
            working.sort()
            out = {crane for crane, start, stop in outages if start <= begin < stop}
            rail = tuple(crane for crane in range(lane["cranes"]) if crane not in out)
            held = [named[d.call][-1].cranes if named[d.call] else () for d in working]
            for demand, block in zip(working, _share(rail, working, held), strict=True):
                _extend(named[demand.call], Spell(begin, end, block))
    return named


def _demands(port: Port, stays: Rows, lane_number: int) -> list[_Demand]:
    lane = port.lanes[lane_number]
    reaches = port.cranes[lane["first_crane"] :][: lane["cranes"]].tolist()
    demands = []
    for call in (stays["lane"] == lane_number).nonzero()[0].tolist():
        stay = stays[call]
        low, begin = int(stay["position"]), int(stay["begin"])
        high = low + int(port.calls[call]["hull"])
        reach = frozenset(k for k, span in enumerate(reaches) if span[0] < high and low < span[1])
        ends = stay["spell_end"][: stay["spells"]].tolist()
        for end, count in zip(ends, stay["spell_cranes"].tolist(), strict=False):
            demands.append(_Demand(low, call, begin, end, count, reach))
            begin = end
    return demands


def _share(rail: Block, working: list[_Demand], held: list[Block]) -> list[Block]:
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
            if leader is not None and demand.in_reach.issuperset(block):
                upheaval = leader[0] + len(set(before).difference(block))
                following[first + demand.cranes] = upheaval, [*leader[1], block]
        best = following
    return min(best.values())[1]


def _extend(spells: list[Spell], spell: Spell) -> None:
    if spells and spells[-1].cranes == spell.cranes:
        spells[-1] = spells[-1]._replace(end=spell.end)
    else:
        spells.append(spell)
