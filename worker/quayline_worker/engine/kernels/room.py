"""The room that a stay finds among the calls alongside with it.

A pivot splits those calls in two: one whose centre (low + high) lies above it is on the far side.
"""

from quayline_worker.engine.core.layout import NEVER, Row
from quayline_worker.engine.core.rail import find_usable_cranes, nearest_block
from quayline_worker.engine.core.space import round_down, round_up
from quayline_worker.engine.kernels.lines import first_lasting
from quayline_worker.engine.kernels.pushing import leeway
from quayline_worker.engine.kernels.records import PRESSURE_DEPTH
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import hold_cranes_together, may_share_space
from quayline_worker.jit import helper


@helper
def can_be_delayed(state: State, stay: Row, entry: Row) -> bool:
    return bool(
        state.tactic.displacement > 0
        and entry.start >= stay.start
        and not state.port.calls[entry.call].time_is_fixed
    )


@helper
def pressure(state: State, lane: int, index: int) -> float:
    """Roughly what it costs a step to delay an entry, and with it the queue behind."""
    choice, size = state.choice, state.lines[lane].size
    if index >= size:
        return 0.0
    if not choice.pressure_from <= index < choice.pressure_to:
        choice.pressure_from, choice.pressure_to = index, index + (PRESSURE_DEPTH >> 2)
        behind, state.tally.effort = 0.0, state.tally.effort + 2
        for later in range(min(size, index + PRESSURE_DEPTH) - 1, index - 1, -1):
            entry = state.entries[lane, later]
            behind += state.stays[entry.call].urgency
            state.pressure[later - index] = behind
            # A call that does not wait has some slack ahead of it, which soaks up a delay.
            if entry.start <= state.port.calls[entry.call].earliest:
                behind *= 0.5
    return float(state.pressure[index - choice.pressure_from])


@helper
def _edges(state: State, number: int, direction: int) -> tuple[int, int]:
    """How far a neighbour can make way, in metres and on the rail."""
    if state.tactic.pushes:
        give = leeway(state, number, direction)
        return int(give.edge), int(give.crane_edge)
    other = state.stays[number]
    if direction > 0:
        return int(other.low), int(other.first_crane)
    return int(other.high), int(other.end_crane)


@helper
def measure_room(state: State, number: int, stay: Row, pivot: int) -> bool:
    """Fill in `state.room`. When displacing, a later call that leaves no room is to be delayed."""
    room, place, lane = state.room, state.port.places[stay.place], int(stay.lane)
    grid = state.port.rules.position_step if place.min_position < place.max_position else 1
    room.low = room.free_low = place.min_position
    room.high = room.free_high = place.max_position
    room.crane_low = room.free_crane_low = 0
    room.crane_high = room.free_crane_high = state.port.lanes[lane].cranes
    room.neighbours, room.delay_price, room.delays_others = 0, 0.0, False
    state.tally.effort += 1
    for index in range(first_lasting(state, lane, stay.start), state.lines[lane].size):
        entry = state.entries[lane, index]
        if entry.start >= stay.clear:
            break
        if entry.clear <= stay.start or _fit_beside(state, number, stay, entry, pivot, grid):
            continue
        if not can_be_delayed(state, stay, entry):
            return False
        price = (stay.clear - entry.start) * pressure(state, lane, index)
        room.delay_price, room.delays_others = max(room.delay_price, price), True
    return True


@helper
def _fit_beside(state: State, number: int, stay: Row, entry: Row, pivot: int, grid: int) -> bool:
    """Narrow the room by one neighbour, unless that would leave none."""
    room, other = state.room, state.stays[entry.call]
    below, above = stay.position - stay.low, stay.high - stay.position
    direction = 1 if other.low + other.high > pivot else -1
    edge, crane_edge = _edges(state, entry.call, direction)
    takes_space = not may_share_space(state, number, stay, int(entry.call))
    takes_cranes = hold_cranes_together(state, stay, other)
    if direction > 0:
        high = round_down(edge - above, grid) if takes_space else NEVER
        if high < room.low or (takes_cranes and crane_edge - room.crane_low < stay.cranes):
            return False
        if takes_space:
            room.high = min(room.high, high)
            room.free_high = min(room.free_high, round_down(other.low - above, grid))
        if takes_cranes:
            room.crane_high = min(room.crane_high, crane_edge)
            room.free_crane_high = min(room.free_crane_high, other.first_crane)
    else:
        low = round_up(edge + below, grid) if takes_space else -NEVER
        if low > room.high or (takes_cranes and room.crane_high - crane_edge < stay.cranes):
            return False
        if takes_space:
            room.low = max(room.low, low)
            room.free_low = max(room.free_low, round_up(other.high + below, grid))
        if takes_cranes:
            room.crane_low = max(room.crane_low, crane_edge)
            room.free_crane_low = max(room.free_crane_low, other.end_crane)
    neighbour = state.neighbours[room.neighbours]
    neighbour.call, neighbour.direction = entry.call, direction
    room.neighbours += 1
    return True


@helper
def list_gaps(state: State, stay: Row) -> int:
    """Sort the calls alongside by centre into `state.gaps`, and give how many there are.

    Gap k lies just below call k. Row k says how far the calls on its two sides can make way.
    """
    lane, gaps, count = int(stay.lane), state.gaps, 0
    cranes = state.port.lanes[lane].cranes
    state.tally.effort += 1
    for index in range(first_lasting(state, lane, stay.start), state.lines[lane].size):
        entry = state.entries[lane, index]
        if entry.start >= stay.clear:
            break
        if entry.clear <= stay.start:
            continue
        other, slot = state.stays[entry.call], count
        while slot > 0 and gaps[slot - 1].centre > other.low + other.high:
            gaps[slot] = gaps[slot - 1]
            slot -= 1
        row = gaps[slot]
        row.centre, count = other.low + other.high, count + 1
        row.high, row.end_crane, row.low, row.first_crane = -NEVER, 0, NEVER, cranes
        if not can_be_delayed(state, stay, entry):
            row.high, end_crane = _edges(state, entry.call, -1)
            row.low, first_crane = _edges(state, entry.call, 1)
            if hold_cranes_together(state, stay, other):
                row.end_crane, row.first_crane = end_crane, first_crane
    gaps[count].low, gaps[count].first_crane = NEVER, cranes
    for index in range(count - 1, -1, -1):
        row, upper = gaps[index], gaps[index + 1]
        row.low, row.first_crane = min(row.low, upper.low), min(row.first_crane, upper.first_crane)
    high, end_crane = -NEVER, 0
    for index in range(count + 1):
        row = gaps[index]
        own_high, own_end = row.high, row.end_crane
        row.high, row.end_crane = high, end_crane
        high, end_crane = max(high, own_high), max(end_crane, own_end)
    return count


@helper
def take_block(state: State, number: int, stay: Row, side: int) -> bool:
    """Give a stay dedicated cranes in the room, from the given end, pushing others if it must."""
    room, count = state.room, int(stay.cranes)
    find_usable_cranes(state.port, number, stay)
    edge = room.free_crane_high if side > 0 else room.free_crane_low
    if state.tactic.position_share >= 0:
        edge = room.crane_low + int(state.tactic.position_share * 1e3) % (
            room.crane_high - room.crane_low + 1
        )
    first, end = nearest_block(stay.usable, stay.skippable, count, edge, -side)
    if first < room.crane_low or end > room.crane_high:
        edge = room.crane_low if side > 0 else room.crane_high
        first, end = nearest_block(stay.usable, stay.skippable, count, edge, side)
    stay.first_crane, stay.end_crane = first, end
    return bool(room.crane_low <= first and end <= room.crane_high)
