"""Pushing calls, and their blocks of cranes, along the quay.

Calls that are alongside together keep their order, so a push runs down a chain of neighbours.
A direction is 1 towards the quay's far end and -1 towards its zero mark.
"""

from quayline_worker.engine.core.layout import DEDICATED, NOWHERE, Row
from quayline_worker.engine.core.prices import place_price
from quayline_worker.engine.core.rail import nearest_block
from quayline_worker.engine.core.space import nearest_position, round_down, round_up
from quayline_worker.engine.kernels.lines import first_lasting, save
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import hold_cranes_together, move_along
from quayline_worker.jit import helper


@helper
def leeway(state: State, number: int, direction: int) -> Row:
    """Where the call's trailing edges end up if it is pushed as far as its chains allow."""
    side = (direction + 1) >> 1
    if state.leeway[number, side].version != state.tally.version:
        _follow_chains(state, number, direction)
    return state.leeway[number, side]


@helper
def _follow_chains(state: State, number: int, direction: int) -> None:
    depth, pending = 0, number
    while pending != NOWHERE or depth > 0:
        if pending != NOWHERE:
            _open_chain(state, pending, direction)
            state.stack[depth] = pending
            depth += 1
        pending = _advance_chain(state, state.stack[depth - 1], direction)
        if pending == NOWHERE:
            depth -= 1


@helper
def _open_chain(state: State, number: int, direction: int) -> None:
    """Until its chain is closed, a call's leeway holds the limits on its leading edges."""
    stay, give = state.stays[number], state.leeway[number, (direction + 1) >> 1]
    if direction > 0:
        give.edge = stay.high + stay.max_position - stay.position
        give.crane_edge = state.port.lanes[stay.lane].cranes
    else:
        give.edge = stay.low + stay.min_position - stay.position
        give.crane_edge = 0
    has_block = stay.cranes > 0 and state.port.rules.crane_mode == DEDICATED
    if has_block or stay.min_position < stay.max_position:
        give.next_entry = first_lasting(state, stay.lane, stay.start)
    else:
        give.next_entry = state.lines[stay.lane].size


@helper
def _advance_chain(state: State, number: int, direction: int) -> int:
    """Gives a neighbour whose leeway is needed first, or NOWHERE once the call's is known."""
    side = (direction + 1) >> 1
    stay, give = state.stays[number], state.leeway[number, side]
    entries = state.entries[stay.lane]
    state.tally.effort += 1
    for index in range(give.next_entry, state.lines[stay.lane].size):
        entry = entries[index]
        if entry.start >= stay.clear:
            break
        other = state.stays[entry.call]
        if entry.clear <= stay.start or (other.position - stay.position) * direction <= 0:
            continue
        beyond = state.leeway[entry.call, side]
        if beyond.version != state.tally.version:
            give.next_entry = index
            return int(entry.call)
        give.edge = direction * min(direction * give.edge, direction * beyond.edge)
        if hold_cranes_together(state, stay, other):
            nearer = min(direction * give.crane_edge, direction * beyond.crane_edge)
            give.crane_edge = direction * nearer
    _close_chain(state, stay, give, direction)
    return NOWHERE


@helper
def _close_chain(state: State, stay: Row, give: Row, direction: int) -> None:
    gap = give.edge - stay.high if direction > 0 else stay.low - give.edge
    metres = round_down(max(0, gap), state.port.rules.position_step)
    give.edge = stay.low + metres if direction > 0 else stay.high - metres
    if stay.cranes > 0 and state.port.rules.crane_mode == DEDICATED:
        first, end = nearest_block(
            stay.usable, stay.skippable, stay.cranes, give.crane_edge, -direction
        )
        give.crane_edge = first if direction > 0 else end
    give.version = state.tally.version


@helper
def _press(
    state: State, pusher: Row, by: Row, number: int, counts: tuple[int, int]
) -> tuple[int, int]:
    """Plan for one call to give way to `pusher`, which itself moves as the note `by` says."""
    pushed, queued = counts
    stay, note, direction = state.stays[number], state.notes[number], by.direction
    is_new = note.pushed_in != state.tally.push
    if is_new:
        note.metres, note.first_crane, note.end_crane = 0, stay.first_crane, stay.end_crane
    overlap = by.metres + (pusher.high - stay.low if direction > 0 else stay.high - pusher.low)
    moves = overlap > note.metres and stay.min_position < stay.max_position
    if moves:
        note.metres = round_up(overlap, state.port.rules.position_step)
    edge = by.end_crane if direction > 0 else by.first_crane
    crosses = edge > note.first_crane if direction > 0 else edge < note.end_crane
    if crosses and edge != NOWHERE and hold_cranes_together(state, pusher, stay):
        note.first_crane, note.end_crane = nearest_block(
            stay.usable, stay.skippable, stay.cranes, edge, direction
        )
        moves = True
    if moves and is_new:
        note.pushed_in, note.direction = state.tally.push, direction
        state.pushed[pushed] = number
        pushed += 1
    if moves and not note.is_queued:
        note.is_queued = True
        state.stack[queued] = number
        queued += 1
    return pushed, queued


@helper
def plan_pushes(state: State, number: int, new: Row) -> int:
    """Note how the room's neighbours, and theirs, make way for a stay. Gives how many move."""
    state.tally.push += 1
    by = state.notes[number]
    by.metres, by.first_crane, by.end_crane = 0, new.first_crane, new.end_crane
    pushed = queued = 0
    for index in range(state.room.neighbours):
        by.direction = state.neighbours[index].direction
        pushed, queued = _press(state, new, by, state.neighbours[index].call, (pushed, queued))
    entries = state.entries[new.lane]
    while queued > 0:
        queued -= 1
        pusher, by = state.stays[state.stack[queued]], state.notes[state.stack[queued]]
        by.is_queued = False
        state.tally.effort += 1
        first = first_lasting(state, new.lane, pusher.start)
        for index in range(first, state.lines[new.lane].size):
            entry = entries[index]
            if entry.start >= pusher.clear:
                break
            beyond = (state.stays[entry.call].position - pusher.position) * by.direction > 0
            if beyond and entry.clear > pusher.start:
                pushed, queued = _press(state, pusher, by, entry.call, (pushed, queued))
    return pushed


@helper
def price_of_pushes(state: State, pushed: int) -> float:
    total = 0.0
    for index in range(pushed):
        number = state.pushed[index]
        stay, note, call = state.stays[number], state.notes[number], state.port.calls[number]
        position = stay.position + note.metres * note.direction
        total += place_price(state.tariff, call, stay.quay, position, stay.start)
        total -= place_price(state.tariff, call, stay.quay, stay.position, stay.start)
    return total


@helper
def make_pushes(state: State, pushed: int) -> None:
    for index in range(pushed):
        number = state.pushed[index]
        stay, note = state.stays[number], state.notes[number]
        save(state, number)
        stay.first_crane, stay.end_crane = note.first_crane, note.end_crane
        move_along(state, number, note.metres * note.direction)


@helper
def slide_back(state: State, lane: int) -> None:
    """Let the calls near a move's changes slide towards where they want to lie."""
    line, entries = state.lines[lane], state.entries[lane]
    for _ in range(4):
        moved = False
        for index in range(first_lasting(state, lane, line.since), line.size):
            if entries[index].start >= line.until:
                break
            moved |= _slide(state, entries[index].call)
        if not moved:
            break


@helper
def _slide(state: State, number: int) -> bool:
    stay, call, tariff = state.stays[number], state.port.calls[number], state.tariff
    low, high = int(stay.min_position), int(stay.max_position)
    if tariff.change > 0 and call.has_previous and stay.start == call.previous_start:
        wanted = nearest_position(state.port, call.previous_position, low, high)
    elif call.has_preferred:
        wanted = nearest_position(state.port, call.preferred, low, high)
    else:
        return False
    if wanted == stay.position:
        return False
    direction = 1 if wanted > stay.position else -1
    metres, entries = abs(wanted - stay.position), state.entries[stay.lane]
    state.tally.effort += 1
    first = first_lasting(state, stay.lane, stay.start)
    for index in range(first, state.lines[stay.lane].size):
        if entries[index].start >= stay.clear:
            break
        other = state.stays[entries[index].call]
        if other.clear > stay.start and (other.position - stay.position) * direction > 0:
            metres = min(metres, other.low - stay.high if direction > 0 else stay.low - other.high)
    metres = direction * round_down(metres, state.port.rules.position_step)
    now = place_price(tariff, call, stay.quay, stay.position, stay.start)
    if (
        metres == 0
        or place_price(tariff, call, stay.quay, stay.position + metres, stay.start) > now
    ):
        return False
    move_along(state, number, metres)
    return True
