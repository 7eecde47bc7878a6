"""Names cranes that may move between calls, so that each has few jobs and no short ones.

A job is one crane's unbroken work on one call. Time is cut wherever a count or an outage changes.
Each stretch gets the blocks that disturb the least, knowing which cranes each call can keep.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import pairwise
from operator import or_
from typing import NamedTuple

SHORTEST_JOB_MIN = 60
# Against 1 for any new job: one that ends, or must end, before it is long enough, and one that
# must end before its call does.
_SHORT_JOB, _BROKEN_JOB = 8.0, 0.6


class Spell(NamedTuple):
    begin: int
    end: int
    cranes: tuple[int, ...]


class Demand(NamedTuple):
    """So many cranes for a call that lies there, out of a bit set of those that can work it."""

    position: int
    call: int
    begin: int
    end: int
    cranes: int
    usable: int


class _Stretch(NamedTuple):
    begin: int
    end: int
    # For each call at work, in order along the quay: the blocks that leave the others theirs.
    blocks: dict[int, tuple[int, ...]]
    # And all the cranes in them.
    possible: dict[int, int]


def name_cranes(
    cranes: int, outages: Sequence[tuple[int, int, int]], demands: Iterable[Demand], shortest: int
) -> dict[int, list[Spell]]:
    """Each call's spells on one rail, split wherever its cranes change. The demands must fit.

    An outage is a crane, a start and an end. Jobs should last `shortest` steps or more.
    """
    stretches = list(_stretches(cranes, outages, demands))
    spells: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for stretch, keepable in zip(stretches, _keepable(stretches), strict=True):
        held = [_held(spells[call], stretch.begin, shortest) for call in stretch.blocks]
        blocks: Sequence[int] = [block for block, _ in held]
        if not _suit(blocks, stretch):
            blocks = _share(stretch, held, keepable, shortest)
        for call, block in zip(stretch.blocks, blocks, strict=True):
            goes_on = spells[call] and spells[call][-1][1:] == (stretch.begin, block)
            begin = spells[call].pop()[0] if goes_on else stretch.begin
            spells[call].append((begin, stretch.end, block))
    return {
        call: [Spell(begin, end, members(block)) for begin, end, block in own]
        for call, own in spells.items()
    }


def jobs_in(spells: Iterable[Spell]) -> list[list[int]]:
    """The start and end of each job in one call's spells."""
    jobs, latest = [], dict[int, list[int]]()
    for begin, end, cranes in spells:
        for crane in cranes:
            if crane in latest and latest[crane][1] == begin:
                latest[crane][1] = end
            else:
                latest[crane] = [begin, end]
                jobs.append(latest[crane])
    return jobs


@lru_cache(maxsize=4096)
def members(cranes: int) -> tuple[int, ...]:
    return tuple(crane for crane in range(cranes.bit_length()) if cranes >> crane & 1)


def _stretches(
    cranes: int, outages: Sequence[tuple[int, int, int]], demands: Iterable[Demand]
) -> Iterator[_Stretch]:
    waiting = sorted(demands, key=lambda demand: -demand.begin)
    times = {time for demand in waiting for time in (demand.begin, demand.end)}
    times |= {time for _, start, end in outages for time in (start, end)}
    working: list[Demand] = []
    for begin, end in pairwise(sorted(times)):
        working = [demand for demand in working if demand.end > begin]
        while waiting and waiting[-1].begin == begin:
            working.append(waiting.pop())
        working.sort()
        out = sum({1 << crane for crane, start, stop in outages if start <= begin < stop})
        rail, calls = (1 << cranes) - 1 & ~out, [demand.call for demand in working]
        blocks, possible = _choices(rail, tuple((d.cranes, d.usable) for d in working))
        by_call = dict(zip(calls, blocks, strict=True)), dict(zip(calls, possible, strict=True))
        yield _Stretch(begin, end, *by_call)


@lru_cache(maxsize=4096)
def _choices(
    rail: int, demands: Sequence[tuple[int, int]]
) -> tuple[list[tuple[int, ...]], list[int]]:
    """Each demand's blocks that leave room for those on both sides, and all the cranes in them."""
    choices, floor, ceiling = [], 0, rail
    for count, usable in demands:
        choices.append([block for block in _blocks(rail, count, usable) if _lowest(block) > floor])
        floor = choices[-1][0]
    for blocks_left in reversed(choices):
        blocks_left[:] = [block for block in blocks_left if block <= ceiling]
        ceiling = _lowest(blocks_left[-1]) - 1
    return list(map(tuple, choices)), [reduce(or_, own) for own in choices]


@lru_cache(maxsize=4096)
def _blocks(rail: int, count: int, usable: int) -> list[int]:
    bits = [1 << crane for crane in members(rail)]
    blocks = (sum(bits[first : first + count]) for first in range(len(bits) - count + 1))
    return [block for block in blocks if not block & ~usable]


def _lowest(block: int) -> int:
    return block & -block


def _keepable(stretches: Sequence[_Stretch]) -> list[dict[int, list[tuple[int, int]]]]:
    """For each stretch and call: the times at which it must give up cranes, and those it can have
    kept until after each."""
    found, later = [], dict[int, list[tuple[int, int]]]()
    for stretch in reversed(stretches):
        now = {}
        for call, possible in stretch.possible.items():
            now[call] = [(stretch.begin, possible)]
            for time, kept in later.get(call, ()):
                if kept & possible != now[call][-1][1]:
                    now[call].append((time, kept & possible))
        found.append(later := now)
    return found[::-1]


def _held(spells: Sequence[tuple[int, int, int]], now: int, shortest: int) -> tuple[int, int]:
    """The cranes that a call has, and those of them whose jobs would be short if they ended now."""
    if not spells or spells[-1][1] < now:
        return 0, 0
    settled = held = spells[-1][2]
    for begin, _, block in reversed(spells):
        settled &= block
        if begin <= now - shortest:
            return held, held & ~settled
    return held, held


def _suit(blocks: Sequence[int], stretch: _Stretch) -> bool:
    return all(block in own for block, own in zip(blocks, stretch.blocks.values(), strict=True))


def _share(
    stretch: _Stretch,
    held: Sequence[tuple[int, int]],
    keepable: dict[int, list[tuple[int, int]]],
    shortest: int,
) -> tuple[int, ...]:
    """One block a call, in order, at the least upheaval."""
    wishes = []
    for (call, blocks), (before, fresh) in zip(stretch.blocks.items(), held, strict=True):
        lasting = [kept for time, kept in keepable[call] if time < stretch.begin + shortest][-1]
        wishes.append((blocks, before, fresh, lasting, keepable[call][-1][1]))
    return _calmest(tuple(wishes))


@lru_cache(maxsize=4096)
def _calmest(wishes: Sequence[tuple[Sequence[int], int, int, int, int]]) -> tuple[int, ...]:
    # For each block of the last call, in order: the least upheaval so far, and its blocks.
    best: list[tuple[int, tuple[float, tuple[int, ...]]]] = [(0, (0.0, ()))]
    for blocks, before, fresh, lasting, for_good in wishes:
        following, seen, least = [], 1, best[0][1]
        for block in blocks:
            new = block & ~before
            short = (new & ~lasting).bit_count() + (fresh & ~block).bit_count()
            own = (
                new.bit_count() + _SHORT_JOB * short + _BROKEN_JOB * (block & ~for_good).bit_count()
            )
            while seen < len(best) and best[seen][0] < _lowest(block):
                least, seen = min(least, best[seen][1]), seen + 1
            following.append((block, (least[0] + own, (*least[1], block))))
        best = following
    return min(each[1] for each in best)[1]
