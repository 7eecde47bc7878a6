"""Whether a stay fits among those already placed. All the decoders keep the rules through this.

A stay that does not fit leaves `next_up`, `next_down` and `retry` on the plan's state.
"""

from quayline_worker.engine.core.free_cranes import count_free, free_throughout
from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.rail import nearest_block, next_outage_change
from quayline_worker.engine.core.timing import leave, work_steadily
from quayline_worker.jit import helper
from quayline_worker.methods.archive import Ints
from quayline_worker.methods.decoding.plan import BLOCKS, EITHER_END, POOL, PRESET, PartialPlan


@helper
def fits(plan: PartialPlan, number: int, stay: Row) -> bool:
    """Give a moored stay its work, as its genes ask, and see whether there is room for it."""
    state, call, request = plan.state, plan.port.calls[number], plan.requests[number]
    state.next_up, state.next_down = NEVER, -NEVER
    stay.pad, stay.first_crane, stay.end_crane = request.buffer, 0, 0
    if not work_steadily(plan.port, number, stay, request.cranes):
        return False
    if state.crane_rule == PRESET:
        leave(plan.port, call, stay, max(stay.work_end, stay.begin + request.handling))
    if meets_closure(plan, call, stay):
        return False
    count = _find_concurrent(plan, call, stay)
    if count < 0:
        return False
    if stay.cranes == 0 or state.crane_rule not in (BLOCKS, POOL):
        return True
    beside = plan.concurrent[:count]
    if state.crane_rule == POOL:
        has_cranes = count_free(plan.port, stay, plan.stays, beside) >= stay.cranes
    else:
        has_cranes = _take_block(plan, number, stay, beside)
    if not has_cranes:
        for other in beside:
            state.retry = min(state.retry, plan.stays[other].release - call.mooring)
    return bool(has_cranes)


@helper
def _note_obstacle(state: Row, stay: Row, low: int, high: int, gone_at: int) -> None:
    state.next_up = stay.position + high - stay.low
    state.next_down = stay.position + low - stay.high
    state.retry = min(state.retry, gone_at)


@helper
def meets_closure(plan: PartialPlan, call: Row, stay: Row) -> bool:
    for closure in plan.port.closures:
        if (
            closure.lane == stay.lane
            and not call.is_alongside
            and (closure.start < stay.unberth and stay.start < closure.end)
            and (closure.low < stay.high and stay.low < closure.high)
        ):
            _note_obstacle(plan.state, stay, closure.low, closure.high, closure.end)
            return True
    return False


@helper
def _find_concurrent(plan: PartialPlan, call: Row, stay: Row) -> int:
    """Lists the calls that hold cranes meanwhile and counts them; -1 if one is in the way."""
    count = 0
    for number in plan.timeline[plan.state.first_live : plan.state.placed]:
        other = plan.stays[number]
        if other.start >= stay.clear:
            break
        if other.clear <= stay.start or other.lane != stay.lane:
            continue
        if (
            other.low < stay.high
            and stay.low < other.high
            and not _are_pinned_apart(plan, call, stay, number)
        ):
            _note_obstacle(plan.state, stay, other.low, other.high, other.clear)
            return -1
        if other.cranes > 0 and other.begin < stay.release and stay.begin < other.release:
            plan.concurrent[count] = number
            count += 1
    return count


@helper
def _are_pinned_apart(plan: PartialPlan, call: Row, stay: Row, other_number: int) -> bool:
    """Two calls with pinned positions need no margin between them."""
    other, position = plan.port.calls[other_number], plan.stays[other_number].position
    return bool(
        call.position_is_pinned
        and other.position_is_pinned
        and plan.port.places[stay.place].berth == NOWHERE
        and (position + other.hull <= stay.position or stay.position + call.hull <= position)
    )


@helper
def _take_block(plan: PartialPlan, number: int, stay: Row, beside: Ints) -> bool:
    """Take neighbouring cranes between those of the calls below and above."""
    port, state = plan.port, plan.state
    lane, call = port.lanes[stay.lane], port.calls[number]
    free = free_throughout(port, call, stay, plan.stays, beside)
    if _choose_block(stay, free, _ideal_first_crane(plan, number, stay)):
        return True
    for neighbour in beside:
        other = plan.stays[neighbour]
        if other.position < stay.position:
            state.next_down = max(state.next_down, stay.position + other.low - stay.high)
        else:
            state.next_up = min(state.next_up, stay.position + other.high - stay.low)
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
def _ideal_first_crane(plan: PartialPlan, number: int, stay: Row) -> int:
    """Cranes are taken to stand evenly along the quay. A call that seeks an end of the quay
    takes the outermost, any other the nearest."""
    if plan.state.packs_cranes_low:
        return 0
    rail = plan.port.lanes[stay.lane].cranes
    along = (stay.low + stay.high) / (2 * plan.lane_lengths[stay.lane])
    if plan.requests[number].target == EITHER_END:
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
