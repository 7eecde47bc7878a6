"""The plan that a decoder is building. Times are steps of the grid, as in the engine's core."""

from typing import NamedTuple

from quayline_worker.engine.core.layout import Port, Row, Rows, record
from quayline_worker.jit import helper
from quayline_worker.methods.archive import Ints

# How placing treats cranes. BLOCKS: a call holds neighbouring cranes throughout. POOL: only the
# number in use at once is limited. PRESET and SHIFTS ignore them: the first lays calls out for
# their preset handling times, and in the second `shifts` deals the cranes out.
BLOCKS, POOL, PRESET, SHIFTS = range(4)
# In place of a position to aim for.
EITHER_END = -(1 << 30)

# What a genome asks for one call.
WISH = record(
    cranes="i8",
    aim="i8",
    not_before="i8",
    buffer="i8",
    handling="i8",
)

# A call at work while cranes shift: the work left, and the cranes it has and may have next.
GANG = record(left="f8", cranes="i8", fewest="i8", most="i8", demand="f8")

STATE = record(
    # Fixed for a problem.
    steady_rule="i8",  # BLOCKS or POOL: the freer one that keeps the problem's rules
    cranes_can_shift="?",
    fixed_calls="i8",  # they lead `Board.order`
    # The plan so far.
    crane_rule="i8",
    packs_cranes_low="?",
    placed="i8",
    first_live="i8",  # no earlier call of the timeline is still there at the time being tried
    # Left by a stay that did not fit: the next positions and time that could do better.
    next_up="i8",
    next_down="i8",
    retry="i8",
    # The clock of `shifts`.
    now="i8",
    wake="i8",
    rail="i8",
    waiting="i8",
    working="i8",
)


class Board(NamedTuple):
    port: Port
    lane_lengths: Ints
    # For each objective: its kind, and its tariff if it is a SUM.
    kinds: Ints
    tariffs: Rows
    # The calls with a fixed time, then the others by arrival and then by most containers.
    arrivals: Ints
    state: Row
    wishes: Rows
    # A row a call, and a last one for trying things out.
    stays: Rows
    gangs: Rows
    # Lists of calls: to be placed; placed, by berthing time; and three of scratch.
    order: Ints
    timeline: Ints
    rivals: Ints
    waiting: Ints
    working: Ints


@helper
def trial_stay(board: Board) -> Row:
    return board.stays[len(board.order)]


@helper
def settle(board: Board, number: int) -> None:
    """Put the call's stay on the timeline."""
    slot = board.state.placed
    while slot > 0 and board.stays[board.timeline[slot - 1]].start > board.stays[number].start:
        board.timeline[slot] = board.timeline[slot - 1]
        slot -= 1
    board.timeline[slot] = number
    board.state.placed += 1


@helper
def follow_order(board: Board, calls: Ints) -> None:
    """Place the calls in this order, after those with a fixed time."""
    slot = board.state.fixed_calls
    for number in calls:
        if not board.port.calls[number].time_is_fixed:
            board.order[slot] = number
            slot += 1
