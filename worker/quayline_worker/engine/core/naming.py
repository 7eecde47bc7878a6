"""Names cranes that may move between calls, so that each has few jobs and no short ones.

A job is one crane's unbroken work on one call. Time is cut wherever a count or an outage changes.
Each stretch gets the blocks that disturb the least, knowing which cranes each call can keep.
Sets of cranes are bit sets.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row, Rows, record
from quayline_worker.engine.core.rail import count_of, nearest_block
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference

SHORTEST_JOB_MIN = 60
# Against 1 for any new job: one that ends, or must end, before it is long enough, and one that
# must end before its call does.
_SHORT_JOB, _BROKEN_JOB = 8.0, 0.6

# So many cranes for a call that lies there, out of those that can work it.
DEMAND = record(position="i8", call="i8", begin="i8", end="i8", cranes="i8", usable="i8")

# A call's work in one stretch. The pieces of a stretch follow each other along the quay.
PIECE = record(
    call="i8",
    begin="i8",
    end="i8",
    cranes="i8",
    out="i8",  # of service
    possible="i8",  # the cranes that it could have, and leave the other calls theirs
    keepable="i8",  # those that it could then keep to the end
    earlier="i8",  # the call's pieces that touch it, or NOWHERE
    later="i8",
    block="i8",
    since="i8",  # when the call got this block
    ends_spell="?",
    new_jobs="i8",
    short_jobs="i8",  # that end with it
)
# For a piece and an edge of the rail: the least upheaval with the blocks so far below that edge.
_CHOICE = record(upheaval="f8", block="i8", low="i8")


class _Rail(NamedTuple):
    demands: Rows  # in order of their begin
    outages: Rows
    pieces: Rows
    working: Rows
    last_pieces: Rows
    choices: Rows


def name_cranes(cranes: int, outages: Rows, demands: Rows, shortest: int) -> Rows:
    """The pieces of work on one rail, in order of time. The demands must fit.

    Jobs should last `shortest` steps or more.
    """
    rail = _Rail(
        demands=demands[np.argsort(demands["begin"], kind="stable")],
        outages=outages,
        pieces=np.empty(2 * (len(demands) + len(outages)) * cranes, PIECE),
        working=np.empty(len(demands), np.int64),
        last_pieces=np.full(demands["call"].max(initial=0) + 1, NOWHERE),
        choices=np.zeros((cranes + 1, cranes + 1), _CHOICE),
    )
    return rail.pieces[: _name(rail, shortest)]


def spells_of(pieces: Rows) -> list[tuple[int, int, int, int]]:
    """The call, begin, end and block of each spell."""
    return list(pieces[["call", "since", "end", "block"]][pieces["ends_spell"]].tolist())


@cache
def members(cranes: int) -> tuple[int, ...]:
    return tuple(crane for crane in range(cranes.bit_length()) if cranes >> crane & 1)


@helper
def _cut(rail: _Rail) -> int:
    """Make the pieces, and give how many there are."""
    demands, working = rail.demands, rail.working
    begun = at_work = size = 0
    time = -NEVER
    while begun < len(demands) or at_work > 0:
        while begun < len(demands) and demands[begun].begin <= time:
            slot = at_work
            while slot > 0 and demands[working[slot - 1]].position > demands[begun].position:
                working[slot], slot = working[slot - 1], slot - 1
            working[slot], at_work, begun = begun, at_work + 1, begun + 1
        out, end = 0, demands[begun].begin if begun < len(demands) else NEVER
        for outage in rail.outages:
            out |= (outage.start <= time < outage.end) << outage.crane
            if outage.end > time:
                end = min(end, outage.start if outage.start > time else outage.end)
        for index in range(at_work):
            end = min(end, demands[working[index]].end)
        first, kept = size, 0
        for index in range(at_work):
            demand, piece = demands[working[index]], rail.pieces[size]
            piece.call, piece.begin, piece.end, piece.cranes = demand.call, time, end, demand.cranes
            piece.out, piece.possible = out, demand.usable & ~out
            _link(rail, size)
            working[kept], kept, size = working[index], kept + (demand.end > end), size + 1
        _leave_room(rail, first, size)
        time, at_work = end, kept
    return size


@helper
def _link(rail: _Rail, index: int) -> None:
    piece = rail.pieces[index]
    last, rail.last_pieces[piece.call] = rail.last_pieces[piece.call], index
    piece.earlier = piece.later = NOWHERE
    if last != NOWHERE and rail.pieces[last].end == piece.begin:
        piece.earlier, rail.pieces[last].later = last, index


@helper
def _leave_room(rail: _Rail, first: int, end: int) -> None:
    """Strike off the cranes that the calls on each side need."""
    low, high = 0, len(rail.choices) - 1
    for index in range(first, end):
        lower, upper = rail.pieces[index], rail.pieces[first + end - 1 - index]
        lower.possible &= -1 << max(0, low)
        low = nearest_block(lower.possible, lower.out, lower.cranes, low, 1)[1]
        upper.possible &= (1 << max(0, high)) - 1
        high = nearest_block(upper.possible, upper.out, upper.cranes, high, -1)[0]


@helper
def _held(rail: _Rail, index: int, shortest: int) -> tuple[int, int]:
    """A piece's block, and those of its cranes whose jobs would be short if they ended with it."""
    if index == NOWHERE:
        return 0, 0
    held = settled = rail.pieces[index].block
    since = rail.pieces[index].end - shortest
    while index != NOWHERE and rail.pieces[index].begin > since:
        index = rail.pieces[index].earlier
        settled &= 0 if index == NOWHERE else rail.pieces[index].block
    return held, held & ~settled


@helper
def _lasting(rail: _Rail, piece: Row, shortest: int) -> int:
    """The cranes that could stay for long enough."""
    lasting, index = int(piece.possible), piece.later
    while index != NOWHERE and rail.pieces[index].begin < piece.begin + shortest:
        lasting, index = lasting & rail.pieces[index].possible, rail.pieces[index].later
    return lasting


@helper
def _share(rail: _Rail, first: int, end: int, shortest: int) -> None:
    """One block a piece, in order, at the least upheaval."""
    choices, edge = rail.choices, len(rail.choices) - 1
    for row in range(1, end - first + 1):
        piece = rail.pieces[first + row - 1]
        before, fresh = _held(rail, piece.earlier, shortest)
        lasting, choices[row, 0].upheaval = _lasting(rail, piece, shortest), math.inf
        for high in range(1, edge + 1):
            choices[row, high] = choices[row, high - 1]
            low, top = nearest_block(piece.possible, piece.out, piece.cranes, high, -1)
            if top == high:
                block, choice = ((1 << high) - (1 << low)) & ~piece.out, choices[row, high]
                short = count_of(block & ~before & ~lasting) + count_of(fresh & ~block)
                upheaval = choices[row - 1, low].upheaval + count_of(block & ~before)
                upheaval += _SHORT_JOB * short + _BROKEN_JOB * count_of(block & ~piece.keepable)
                if upheaval < choice.upheaval:
                    choice.upheaval, choice.block, choice.low = upheaval, block, low
    for row in range(end - first, 0, -1):
        rail.pieces[first + row - 1].block, edge = choices[row, edge].block, choices[row, edge].low


@helper
def _goes_on(rail: _Rail, piece: Row) -> bool:
    """Give a piece the block of the one before it. False if that will not do."""
    piece.block = 0 if piece.earlier == NOWHERE else rail.pieces[piece.earlier].block
    low, high = nearest_block(piece.block & piece.possible, piece.out, piece.cranes, 0, 1)
    return bool(low != NOWHERE and piece.block == ((1 << high) - (1 << low)) & ~piece.out)


@helper
def _count_jobs(rail: _Rail, index: int, shortest: int) -> None:
    piece = rail.pieces[index]
    before = 0 if piece.earlier == NOWHERE else rail.pieces[piece.earlier].block
    after = 0 if piece.later == NOWHERE else rail.pieces[piece.later].block
    piece.since = rail.pieces[piece.earlier].since if piece.block == before else piece.begin
    piece.ends_spell, piece.new_jobs = piece.block != after, count_of(piece.block & ~before)
    piece.short_jobs = count_of(_held(rail, index, shortest)[1] & ~after)


@kernel
def _name(whole: _Rail, shortest: int) -> int:
    rail = by_reference(whole)
    size, pieces = _cut(rail), rail.pieces
    for index in range(size - 1, -1, -1):
        piece = pieces[index]
        piece.keepable = piece.possible & (
            -1 if piece.later == NOWHERE else pieces[piece.later].keepable
        )
    first = end = 0
    while first < size:
        all_go_on = True
        while end < size and pieces[end].begin == pieces[first].begin:
            all_go_on, end = all_go_on & _goes_on(rail, pieces[end]), end + 1
        if not all_go_on:
            _share(rail, first, end, shortest)
        first = end
    for index in range(size):
        _count_jobs(rail, index, shortest)
    return size
