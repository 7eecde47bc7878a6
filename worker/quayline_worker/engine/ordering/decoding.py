"""Timing a queue. No call berths before the one ahead of it, so from then on room only grows,
and a call need look at nothing but the few that are alongside."""

from quayline_worker.engine.core.layout import DEDICATED, NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import place_price, time_price, work_price
from quayline_worker.engine.core.rail import in_reach, out_of_service
from quayline_worker.engine.core.timing import (
    WORK_TOLERANCE,
    moor,
    next_berthing,
    steps_for,
    work_steadily,
    working_steps,
)
from quayline_worker.engine.ordering.holders import hold, push
from quayline_worker.engine.ordering.queues import MOST_ALONGSIDE, QUAY, RAIL, Queues
from quayline_worker.jit import helper

# The prices of a fixed time that is missed by a typical stay, and of a call that cannot berth
_MISSED_TIME, _NO_BERTH = 100.0, 1e7


@helper
def take_turn(queues: Queues, number: int, ahead: int, row: int) -> None:
    """Fill in a row of `turns` for a call that follows the turn in row `ahead`."""
    port, turn, wish = queues.port, queues.turns[row], queues.wishes[number]
    is_closure = number >= queues.tally.calls
    if is_closure:
        due, is_fixed = max(0, port.closures[number - queues.tally.calls].start), True
    else:
        due, is_fixed = port.calls[number].earliest, port.calls[number].time_is_fixed
    time, turn.gap, turn.price = max(due, queues.turns[ahead].start), NOWHERE, 0.0
    while turn.gap == NOWHERE and time < NEVER:
        turn.start = time if is_fixed else next_berthing(port, port.calls[number], time)
        time = _find_gap(queues, number, ahead, turn)
    release = 0
    if is_closure:
        turn.clear = port.closures[number - queues.tally.calls].end
    elif turn.gap != NOWHERE and turn.start < NEVER and _work(queues, number, turn):
        # The next call's cranes are wanted only once it has moored.
        release = queues.tally.trial.release - port.calls[number].mooring
    else:
        turn.gap = NOWHERE
    if turn.gap == NOWHERE:
        turn.price, turn.start, turn.cranes = _NO_BERTH, queues.turns[ahead].start, 0
        turn.clear = turn.start
    if is_fixed and turn.start > due:
        turn.price += _MISSED_TIME * (1 + (turn.start - due) / queues.tally.typical_stay)
    low, high = _leeway(queues, number, turn)
    hull = (number, turn.clear, wish.below + wish.above, low - wish.below, high + wish.above)
    turn.rank = hold(queues, QUAY, ahead, row, turn.gap, hull)
    if turn.rank != NOWHERE and queues.tally.push_price > 0:
        turn.price += queues.tally.push_price * push(queues, row, turn.position - wish.below)
    block = (number, release, turn.cranes, turn.first_crane, turn.end_crane)
    hold(queues, RAIL, ahead, row, turn.rail_gap if turn.cranes > 0 else NOWHERE, block)


@helper
def _leeway(queues: Queues, number: int, turn: Row) -> tuple[int, int]:
    """The positions to which a call may be pushed: it must keep its cranes, and work no longer."""
    wish, port, trial = queues.wishes[number], queues.port, queues.tally.trial
    low, high = wish.min_position, wish.max_position
    if low == high or turn.gap == NOWHERE:
        return low, high
    call, lane, grid = port.calls[number], port.lanes[wish.lane], port.rules.position_step
    if call.slowdown > 0:
        steps = working_steps(port, trial, trial.begin, trial.work_end)
        done = port.speeds[number, turn.cranes] * steps + WORK_TOLERANCE / 2
        metres = int(min((done / port.places[wish.place].work - 1) / call.slowdown, 1e6))
        low, high = max(low, call.preferred - metres), min(high, call.preferred + metres)
    if lane.has_short_reach and turn.cranes > 0:
        low = max(low, port.cranes[lane.first_crane + turn.end_crane - 1].low - call.hull + 1)
        high = min(high, port.cranes[lane.first_crane + turn.first_crane].high - 1)
    if grid > 1:
        low, high = -(-low // grid) * grid, high // grid * grid
    return min(low, turn.position), max(high, turn.position)


@helper
def _find_gap(queues: Queues, number: int, ahead: int, turn: Row) -> int:
    """Give the turn the gap nearest to its wish, if there is one. Gives when more comes free."""
    holders, wish, time = queues.holders, queues.wishes[number], turn.start
    count, working = queues.turns[ahead].holders[QUAY], queues.turns[ahead].holders[RAIL]
    idle, later, present = queues.port.lanes[wish.lane].cranes, NEVER, 0
    for index in range(working):
        other = holders[ahead, RAIL, index]
        later = min(later, other.until if other.until > time else NEVER)
        idle -= other.width if other.until > time else 0
    if idle < wish.fewest:
        return later
    low = free_low = wish.min_position
    nearest, block = wish.tolerance + 1, 0
    for gap in range(count + 1):
        other = holders[ahead, QUAY, min(gap, MOST_ALONGSIDE - 1)]
        if gap == count or other.until > time:
            high = free_high = wish.max_position
            if gap < count:
                high = min(high, other.high - other.width - wish.above)
                free_high = min(free_high, other.at - wish.above)
            if low <= high:
                position, distance = _position(queues, wish, (low, high), (free_low, free_high))
                if distance < nearest and _take_cranes(
                    queues, number, ahead, turn, (position, block, idle)
                ):
                    nearest, turn.gap, turn.rail_gap, turn.position = distance, gap, block, position
            if gap < count:
                low = max(low, other.low + other.width + wish.below)
                free_low = max(free_low, other.at + other.width + wish.below)
                later, present = min(later, other.until), present + 1
        if gap < count and block < working:
            block += holders[ahead, RAIL, block].call == other.call
    if present == MOST_ALONGSIDE:
        turn.gap = NOWHERE
    return later


@helper
def _position(
    queues: Queues, wish: Row, room: tuple[int, int], free: tuple[int, int]
) -> tuple[int, int]:
    """The best position in a gap, and the metres that it is off the wish or pushes others."""
    position, pushed = wish.position, 0
    if queues.tally.push_price > 0:
        position = max(min(free[0], free[1]), min(position, max(free[0], free[1])))
        pushed = max(0, free[0] - free[1])
    position = max(room[0], min(position, room[1]))
    return position, abs(position - wish.position) + pushed


@helper
def _take_cranes(
    queues: Queues, number: int, ahead: int, turn: Row, spot: tuple[int, int, int]
) -> bool:
    """Give the turn its cranes, if a position and a gap of the rail leave it enough."""
    port, wish, (position, gap, idle) = queues.port, queues.wishes[number], spot
    lane = port.lanes[wish.lane]
    first, end = 0, lane.cranes
    for index in range(queues.turns[ahead].holders[RAIL] * (port.rules.crane_mode == DEDICATED)):
        other = queues.holders[ahead, RAIL, index]
        is_working = other.until > turn.start
        first = other.low + other.width if is_working and index < gap else first
        end = min(end, other.high - other.width) if is_working and index >= gap else end
    low, high = 0, lane.cranes
    if wish.most > 0 and (lane.has_short_reach or lane.first_outage < lane.end_outage):
        low, high = _usable_run(queues, number, turn.start, position, (first, end))
    cranes = max(0, min(idle, wish.most, min(end, high) - max(first, low)))
    if cranes < wish.fewest:
        return False
    turn.cranes, turn.first_crane, turn.end_crane = cranes, max(first, low), min(end, high)
    return True


@helper
def _usable_run(
    queues: Queues, number: int, time: int, position: int, free: tuple[int, int]
) -> tuple[int, int]:
    """The run of cranes in reach and in service, from first up to end, that has the most free."""
    port, wish = queues.port, queues.wishes[number]
    lane, call = port.lanes[wish.lane], port.calls[number]
    steps = steps_for(port.places[wish.place].work, port.speeds[number, max(1, wish.fewest)])
    out = out_of_service(port, lane, time + call.mooring, time + call.mooring + steps)[0]
    usable = in_reach(port, lane, call, position) & ~out
    best, most, first = (0, 0), 0, 0
    for crane in range(lane.cranes + 1):
        if not (usable >> crane) & 1:
            if min(crane, free[1]) - max(first, free[0]) > most:
                best, most = (first, crane), min(crane, free[1]) - max(first, free[0])
            first = crane + 1
    return best


@helper
def _work(queues: Queues, number: int, turn: Row) -> bool:
    port, tariff, trial = queues.port, queues.tariff, queues.tally.trial
    call, place = port.calls[number], queues.wishes[number].place
    moor(port, call, trial, place, turn.position, turn.start)
    trial.pad = min(port.places[place].full_buffer * queues.tally.pad_share + 0.999999, 1 << 24)
    if not work_steadily(port, number, trial, turn.cranes):
        return False
    turn.clear = trial.clear
    turn.price = (
        time_price(port, tariff, call, trial.start, trial.unberth, trial.sail)
        + place_price(tariff, call, trial.quay, trial.position, trial.start)
        + work_price(port, tariff, trial.unberth - trial.start, trial.crane_steps, trial.cranes)
    )
    return True
