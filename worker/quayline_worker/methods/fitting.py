"""Whether a stay fits among those already placed. All the decoders keep the rules through this.

A stay that does not fit leaves `next_up`, `next_down` and `retry` on the board's state.
"""

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.rail import (
    in_reach,
    nearest_block,
    next_outage_change,
    out_of_service,
)
from quayline_worker.engine.core.timing import leave, work_steadily
from quayline_worker.jit import helper
from quayline_worker.methods.board import BLOCKS, EITHER_END, POOL, PRESET, Board


@helper
def fits(board: Board, number: int, stay: Row) -> bool:
    """Give a moored stay its work, as the call wishes, and see whether there is room for it."""
    state, call, wish = board.state, board.port.calls[number], board.wishes[number]
    state.next_up, state.next_down = NEVER, -NEVER
    stay.pad, stay.first_crane, stay.end_crane = wish.buffer, 0, 0
    if not work_steadily(board.port, number, stay, wish.cranes):
        return False
    if state.crane_rule == PRESET:
        leave(board.port, call, stay, max(stay.work_end, stay.begin + wish.handling))
    if meets_closure(board, call, stay):
        return False
    rivals = _find_rivals(board, call, stay)
    if rivals < 0:
        return False
    if stay.cranes == 0 or state.crane_rule not in (BLOCKS, POOL):
        return True
    if state.crane_rule == POOL:
        has_cranes = _is_pool_enough(board, stay, rivals)
    else:
        has_cranes = _take_block(board, number, stay, rivals)
    if not has_cranes:
        for rival in board.rivals[:rivals]:
            state.retry = min(state.retry, board.stays[rival].release - call.mooring)
    return has_cranes


@helper
def _note_obstacle(state: Row, stay: Row, low: int, high: int, gone_at: int) -> None:
    state.next_up = stay.position + high - stay.low
    state.next_down = stay.position + low - stay.high
    state.retry = min(state.retry, gone_at)


@helper
def meets_closure(board: Board, call: Row, stay: Row) -> bool:
    for closure in board.port.closures:
        if (
            closure.lane == stay.lane
            and not call.is_alongside
            and (closure.start < stay.unberth and stay.start < closure.end)
            and (closure.low < stay.high and stay.low < closure.high)
        ):
            _note_obstacle(board.state, stay, closure.low, closure.high, closure.end)
            return True
    return False


@helper
def _find_rivals(board: Board, call: Row, stay: Row) -> int:
    """Lists the calls that hold cranes meanwhile and counts them; -1 if one is in the way."""
    rivals = 0
    for number in board.timeline[board.state.first_live : board.state.placed]:
        other = board.stays[number]
        if other.start >= stay.clear:
            break
        if other.clear <= stay.start or other.lane != stay.lane:
            continue
        if (
            other.low < stay.high
            and stay.low < other.high
            and not _are_pinned_apart(board, call, stay, number)
        ):
            _note_obstacle(board.state, stay, other.low, other.high, other.clear)
            return -1
        if other.cranes > 0 and other.begin < stay.release and stay.begin < other.release:
            board.rivals[rivals] = number
            rivals += 1
    return rivals


@helper
def _are_pinned_apart(board: Board, call: Row, stay: Row, other_number: int) -> bool:
    """Two calls with pinned positions need no margin between them."""
    other, position = board.port.calls[other_number], board.stays[other_number].position
    return bool(
        call.position_is_pinned
        and other.position_is_pinned
        and board.port.places[stay.place].berth == NOWHERE
        and (position + other.hull <= stay.position or stay.position + call.hull <= position)
    )


@helper
def _is_pool_enough(board: Board, stay: Row, rivals: int) -> bool:
    most_in_use = 0
    for rival in board.rivals[:rivals]:
        time, in_use = max(board.stays[rival].begin, stay.begin), 0
        for number in board.rivals[:rivals]:
            other = board.stays[number]
            if other.begin <= time < other.release:
                in_use += other.cranes
        most_in_use = max(most_in_use, in_use)
    return bool(most_in_use + stay.cranes <= board.port.lanes[stay.lane].cranes)


@helper
def _take_block(board: Board, number: int, stay: Row, rivals: int) -> bool:
    """Take neighbouring cranes between those of the calls below and above."""
    port, state = board.port, board.state
    lane, call = port.lanes[stay.lane], port.calls[number]
    out, stay.skippable = out_of_service(port, lane, stay.begin, stay.work_end)
    usable = in_reach(port, lane, call, stay.position) & ~out
    for rival in board.rivals[:rivals]:
        other = board.stays[rival]
        if other.position < stay.position:
            usable &= -1 << other.end_crane
            state.next_down = max(state.next_down, stay.position + other.low - stay.high)
        else:
            usable &= (1 << other.first_crane) - 1
            state.next_up = min(state.next_up, stay.position + other.high - stay.low)
    if _choose_block(stay, usable, _ideal_first_crane(board, number, stay)):
        return True
    for crane in port.cranes[lane.first_crane : lane.first_crane + lane.cranes]:
        if crane.low >= stay.position + call.hull:
            state.next_up = min(state.next_up, crane.low - call.hull + 1)
        elif crane.high <= stay.position:
            state.next_down = max(state.next_down, crane.high - 1)
    change = next_outage_change(port, lane, stay.begin, NEVER)
    if change < NEVER:
        state.retry = min(state.retry, change - call.mooring)
    return False


@helper
def _ideal_first_crane(board: Board, number: int, stay: Row) -> int:
    """Cranes are taken to stand evenly along the quay. A call that seeks an end of the quay
    takes the outermost, any other the nearest."""
    if board.state.packs_cranes_low:
        return 0
    rail = board.port.lanes[stay.lane].cranes
    along = (stay.low + stay.high) / (2 * board.lane_lengths[stay.lane])
    if board.wishes[number].aim == EITHER_END:
        along = 0.0 if along < 0.5 else 1.0
    return int(max(0, min(rail - stay.cranes, int(along * rail - stay.cranes / 2 + 0.5))))


@helper
def _choose_block(stay: Row, usable: int, ideal: int) -> bool:
    count, least_off = int(stay.cranes), NEVER
    # The last search finds a block that spans the ideal one by skipping a crane.
    for edge, direction in ((ideal, 1), (ideal + count, -1), (0, 1)):
        first, end = nearest_block(usable, stay.skippable, count, edge, direction)
        if first != NOWHERE and abs(first - ideal) < least_off:
            stay.first_crane, stay.end_crane, least_off = first, end, abs(first - ideal)
    return least_off < NEVER
