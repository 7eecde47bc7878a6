"""Each lane's stays in order of time, and the journal that undoes a move."""

from quayline_worker.engine.core.layout import NEVER, NOWHERE
from quayline_worker.engine.core.spells import work_differs
from quayline_worker.engine.kernels.gangs import book
from quayline_worker.engine.kernels.state import State
from quayline_worker.jit import helper


@helper
def first_starting(state: State, lane: int, time: int) -> int:
    """The first entry that starts at or after `time`."""
    first, count = 0, state.lines[lane].size
    while count > 0:
        half = count >> 1
        is_before = state.entries[lane, first + half].start < time
        first += is_before * (count - half)
        count = half
    return first


@helper
def first_lasting(state: State, lane: int, time: int) -> int:
    """The first entry that lasts beyond `time`."""
    first, count = 0, state.lines[lane].size
    while count > 0:
        half = count >> 1
        is_over = state.entries[lane, first + half].reach <= time
        first += is_over * (count - half)
        count = half
    return first


@helper
def mend_reach(state: State, lane: int, first: int, changed_until: int) -> None:
    """Recompute `reach` from entry `first`; the entries from `changed_until` on are as before."""
    reach = state.entries[lane, first - 1].reach if first > 0 else -NEVER
    for index in range(first, state.lines[lane].size):
        entry = state.entries[lane, index]
        reach = max(reach, entry.clear)
        if index >= changed_until and entry.reach == reach:
            break
        entry.reach = reach


@helper
def enter(state: State, number: int) -> int:
    """List a stay in its line, ahead of any that start with it. Gives its index."""
    stay = state.stays[number]
    lane, line = int(stay.lane), state.lines[stay.lane]
    index = first_starting(state, lane, stay.start)
    entries = state.entries[lane]
    for later in range(line.size, index, -1):
        entries[later] = entries[later - 1]
    line.size += 1
    entry = entries[index]
    entry.call, entry.start, entry.clear = number, stay.start, stay.clear
    mend_reach(state, lane, index, index + 1)
    state.tally.version += 1
    return index


@helper
def remove(state: State, number: int) -> None:
    """Take a call out of the plan. Until it is placed again it counts at its floor price."""
    stay = state.stays[number]
    save(state, number)
    state.tally.price += state.notes[number].floor - stay.price
    stay.price = state.notes[number].floor
    if stay.place == NOWHERE:
        return
    lane, line = int(stay.lane), state.lines[stay.lane]
    entries = state.entries[lane]
    index = first_starting(state, lane, stay.start)
    while entries[index].call != number:
        index += 1
    line.size -= 1
    for later in range(index, line.size):
        entries[later] = entries[later + 1]
    mend_reach(state, lane, index, index)
    book(state, stay, -1)
    stay.place = NOWHERE
    state.tally.version += 1


@helper
def begin_move(state: State) -> None:
    tally = state.tally
    tally.move += 1
    tally.saved = tally.touched = 0
    tally.saved_price = tally.price


@helper
def keep(state: State, number: int) -> None:
    """Keep a copy of a stay as it was before this move."""
    tally, note = state.tally, state.notes[number]
    if note.saved_in != tally.move:
        note.saved_in = tally.move
        state.saved_stays[number] = state.stays[number]
        state.saved_calls[tally.saved] = number
        tally.saved += 1


@helper
def save(state: State, number: int) -> None:
    """Call before changing a stay, and again once its lane or times have changed."""
    keep(state, number)
    stay, tally = state.stays[number], state.tally
    if stay.place == NOWHERE:
        return
    line = state.lines[stay.lane]
    if line.saved_in != tally.move:
        line.saved_in, line.saved_size = tally.move, line.size
        line.since, line.until = stay.start, stay.clear
        entries, saved = state.entries[stay.lane], state.saved_entries[stay.lane]
        for index in range(line.size):
            saved[index] = entries[index]
        state.touched_lanes[tally.touched] = stay.lane
        tally.touched += 1
    line.since, line.until = min(line.since, stay.start), max(line.until, stay.clear)


@helper
def undo_move(state: State) -> None:
    tally = state.tally
    for index in range(tally.saved):
        number = state.saved_calls[index]
        stay, before = state.stays[number], state.saved_stays[number]
        if state.port.rules.has_calendar and work_differs(stay, before):
            book(state, stay, -1)
            book(state, before, 1)
        state.stays[number] = before
    for touched in range(tally.touched):
        lane = state.touched_lanes[touched]
        line = state.lines[lane]
        line.size = line.saved_size
        entries, saved = state.entries[lane], state.saved_entries[lane]
        for index in range(line.size):
            entries[index] = saved[index]
    tally.price = tally.saved_price
    tally.version += 1
