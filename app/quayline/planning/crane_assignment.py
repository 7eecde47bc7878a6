"""Naming the cranes of a call that has moved, disturbing as few other calls as it can.

Each stretch of work takes a block of neighbouring cranes, and blocks keep their calls' order along
the quay. Once every block that a neighbour rules out is struck off, any choice that is left can be
completed. So names are chosen one by one, by preference, with no backtracking.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise

from quayline.planning.empty_port import cranes_in_reach
from quayline.planning.handling import unnamed
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing, WorkSpell
from quayline.planning.terminal import Quay

# How far renaming may spread: the call, its neighbours in time, theirs, and so on.
RINGS = 5

# Places on the rail, in order.
Block = tuple[int, ...]


@dataclass(eq=False)
class _Job:
    """A stretch of one call's work that keeps one set of cranes."""

    stay: Berthing
    start: int
    end: int
    current: Block
    blocks: list[Block]
    below: list["_Job"] = field(default_factory=list)
    above: list["_Job"] = field(default_factory=list)


def name_cranes(
    prepared: Prepared, stay: Berthing, others: Iterable[Berthing], like: Collection[str] = ()
) -> list[Berthing] | None:
    """The stay with named cranes, near `like`, then the others that had to be renamed.

    None if the cranes cannot go round.
    """
    if not stay.most_cranes:
        return [stay]
    rest = [other for other in others if other.quay is stay.quay and other.most_cranes]
    if spare_cranes(stay.quay, [stay, *rest], stay.start, stay.end) < 0:
        return None
    may_swap, free = prepared.rules.crane_mode != "dedicated", [stay]
    for _ in range(RINGS):
        start, end = min(each.start for each in free), max(each.end for each in free)
        ring = [each for each in rest if each.start < end and start < each.end and each not in free]
        for swaps in (False, True) if may_swap else (False,):
            jobs = _jobs(prepared, free, ring, swaps)
            if _narrow(jobs):
                named = _choose(prepared, jobs, like)
                return [new for old, new in named.items() if old is stay or new.work != old.work]
        if not ring or not _narrow(_jobs(prepared, free, [], may_swap)):
            break
        free += ring
    return None


def force_cranes(prepared: Prepared, stay: Berthing, others: Iterable[Berthing]) -> Berthing:
    """Names for a stay that the cranes cannot serve: those that clash with the fewest calls."""
    jobs = _jobs(prepared, [stay], [other for other in others if other.meets(stay)], False)
    own, rail = [job for job in jobs if job.stay is stay], range(len(stay.quay.cranes))
    for job, spell in zip(own, _merged(stay.work), strict=True):
        count = min(len(spell.cranes), len(rail))
        blocks = job.blocks or [tuple(rail[n : n + count]) for n in range(len(rail) - count + 1)]
        job.blocks = [min(blocks, key=lambda block: _dislike(job, block, ()))]
    return _named(stay, own)


def cranes_free(prepared: Prepared, stay: Berthing, others: Sequence[Berthing]) -> int:
    """The most cranes, up to those of the stay's one spell, that the others could leave it.

    For a period in which no other work starts or ends, and in which cranes may be swapped.
    """
    start, end, wanted = stay.work[0]
    working = [
        replace(other, work=(WorkSpell(start, end, spell.cranes),))
        for other in others
        for spell in other.work
        if spell.start < end and start < spell.end
    ]
    for count in range(min(len(wanted), spare_cranes(stay.quay, working, start, end)), 0, -1):
        trial = replace(stay, work=(unnamed(start, end, count),))
        if _narrow(_jobs(prepared, [trial, *working], [], False)):
            return count
    return 0


def turning_points(prepared: Prepared, stays: Sequence[Berthing]) -> list[int]:
    """The grid times at which work on the stays' quay, or an outage there, starts or ends."""
    times = {time for stay in stays for spell in stay.work for time in spell[:2]}
    for crane in stays[0].quay.cranes:
        for start, end in prepared.outages.get(crane.id, ()):
            times.update((start - start % prepared.step, prepared.problem.round_up(end)))
    return sorted(times)


def spare_cranes(quay: Quay, stays: Iterable[Berthing], start: int, end: int) -> int:
    """The fewest of the quay's cranes that the stays leave idle at any time in the period."""
    spells = [
        spell
        for stay in stays
        if stay.quay is quay and stay.start < end and start < stay.end
        for spell in stay.work
    ]
    times = {start, *(spell.start for spell in spells if start < spell.start < end)}
    return len(quay.cranes) - max(
        sum(len(spell.cranes) for spell in spells if spell.start <= time < spell.end)
        for time in times
    )


def _jobs(
    prepared: Prepared, free: Sequence[Berthing], fixed: Sequence[Berthing], swaps: bool
) -> list[_Job]:
    """With `swaps`, the free stays may change cranes whenever anything else changes."""
    cuts = turning_points(prepared, [*free, *fixed]) if swaps else []
    loose = []
    for stay in free:
        for spell in _merged(stay.work):
            times = [spell.start, *(at for at in cuts if spell.start < at < spell.end), spell.end]
            for start, end in pairwise(times):
                blocks = _blocks(prepared, stay, WorkSpell(start, end, spell.cranes))
                loose.append(_Job(stay, start, end, _places(prepared, stay, spell.cranes), blocks))
    held = [
        _Job(stay, spell.start, spell.end, block, [block])
        for stay in fixed
        for spell in stay.work
        if (block := _places(prepared, stay, spell.cranes))
    ]
    working = [job for job in loose if job.blocks != [()]]
    for one, other in (*combinations(working, 2), *((a, b) for a in working for b in held)):
        if one.start < other.end and other.start < one.end:
            lower, upper = sorted((one, other), key=lambda job: job.stay.position_m)
            lower.above.append(upper)
            upper.below.append(lower)
    return loose + held


def _places(prepared: Prepared, stay: Berthing, cranes: Iterable[str]) -> Block:
    rail = prepared.rails[stay.quay.id]
    return tuple(sorted(rail[name] for name in cranes if name in rail))


def _blocks(prepared: Prepared, stay: Berthing, spell: WorkSpell) -> list[Block]:
    """Each set of cranes that could work the spell, from the low end of the rail up."""
    start, end, count = spell.start, spell.end, len(spell.cranes)
    if not count:
        return [()]
    in_reach = cranes_in_reach(prepared, stay.visit, stay.quay, stay.position_m)
    blocks, row = [], list[int]()
    for place, crane in enumerate(stay.quay.cranes):
        if place in in_reach and not prepared.outage(crane.id, start, end):
            row.append(place)
            if len(row) >= count:
                blocks.append(tuple(row[-count:]))
        elif not prepared.is_out_throughout(crane.id, start, end):
            row = []
    return blocks


def _narrow(changed: Iterable[_Job]) -> bool:
    """Strikes off the blocks that these jobs rule out. False if that leaves a job none."""
    waiting = list(changed)
    while waiting:
        job = waiting.pop()
        if not job.blocks:
            return False
        lowest, highest = job.blocks[0], job.blocks[-1]
        left = [(each, [b for b in each.blocks if b[0] > lowest[-1]]) for each in job.above]
        left += [(each, [b for b in each.blocks if b[-1] < highest[0]]) for each in job.below]
        for neighbour, blocks in left:
            if len(blocks) < len(neighbour.blocks):
                neighbour.blocks = blocks
                waiting.append(neighbour)
    return True


def _choose(
    prepared: Prepared, jobs: Sequence[_Job], like: Collection[str]
) -> dict[Berthing, Berthing]:
    """Each stay with its new names. The first has first choice."""
    chosen: dict[Berthing, list[_Job]] = {}
    for job in jobs:
        before = chosen.setdefault(job.stay, [])
        near = before[-1].blocks[0] if before else job.current or _places(prepared, job.stay, like)
        job.blocks = [min(job.blocks, key=lambda block: _dislike(job, block, near))]
        _narrow([job])
        before.append(job)
    return {
        stay: stay if all(job.blocks == [job.current] for job in own) else _named(stay, own)
        for stay, own in chosen.items()
    }


def _dislike(job: _Job, block: Block, near: Block) -> tuple[float, ...]:
    if not block:
        return ()
    pushed = {each.stay for each in job.above if each.current and each.current[0] <= block[-1]}
    pushed |= {each.stay for each in job.below if each.current and each.current[-1] >= block[0]}
    stay = job.stay
    along_rail = (block[0] + block[-1] + 1) / len(stay.quay.cranes)
    along_quay = (stay.position_m + stay.hull_end_m) / stay.quay.length_m
    strangers = len(set(block) - set(near))
    return block != job.current, len(pushed), strangers, abs(along_rail - along_quay)


def _named(stay: Berthing, jobs: Iterable[_Job]) -> Berthing:
    rail = stay.quay.cranes
    work = (WorkSpell(g.start, g.end, tuple(rail[place].id for place in g.blocks[0])) for g in jobs)
    return replace(stay, work=_merged(work))


def _merged(work: Iterable[WorkSpell]) -> tuple[WorkSpell, ...]:
    merged: list[WorkSpell] = []
    for spell in work:
        if (
            merged
            and merged[-1].end == spell.start
            and sorted(merged[-1].cranes) == sorted(spell.cranes)
        ):
            spell = spell._replace(start=merged.pop().start)
        merged.append(spell)
    return tuple(merged)
