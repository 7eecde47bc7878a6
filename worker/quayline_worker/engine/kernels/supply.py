"""How many cranes a call can have, hour by hour, where cranes move between calls.

Only counts are kept. A plan is good if at every moment the calls at work can be given blocks in
their order along the quay, and gangs; the blocks get their names when the plan is written.
"""

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.rail import (
    count_of,
    in_reach,
    nearest_block,
    next_outage_change,
    out_of_service,
)
from quayline_worker.engine.core.spells import cranes_at
from quayline_worker.engine.core.timing import next_berthing
from quayline_worker.engine.kernels.gangs import free_gangs
from quayline_worker.engine.kernels.lines import first_lasting
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import share_space
from quayline_worker.jit import helper


@helper
def open_profile(state: State, number: int, stay: Row, pivot: int, leaders: int) -> None:
    """Ask about a trial stay, heeding only the first `leaders` of its line.

    The answers are remembered in `state.free` for as long as the question stays the same.
    """
    profile, is_retimed = state.profile, state.stays[number].place != NOWHERE
    borrows, spares = state.tactic.borrows and not is_retimed, state.tactic.spares and is_retimed
    delay = stay.start - state.stays[number].start if spares else 0
    is_same = profile.version == state.tally.version and profile.call == number
    is_same &= profile.lane == stay.lane and profile.leaders == leaders
    is_same &= profile.borrows == borrows and profile.spares == spares and profile.delay == delay
    if state.port.lanes[stay.lane].has_short_reach:
        is_same &= profile.position == stay.position and profile.pivot == pivot
    if (
        not (is_same and profile.size > 0 and state.free[0].start <= stay.begin)
        or stay.begin > state.free[profile.size - 1].end
    ):
        profile.size = 0
    profile.version, profile.call, profile.lane = state.tally.version, number, stay.lane
    profile.leaders, profile.position, profile.pivot = leaders, stay.position, pivot
    profile.borrows, profile.spares, profile.delay = borrows, spares, delay


@helper
def profile_row(state: State, time: int, index: int) -> int:
    """The row of `state.free` that holds `time`, searching on from `index`."""
    profile = state.profile
    while index < profile.size and state.free[index].end <= time:
        index += 1
    if index == len(state.free):
        index = profile.size = 0
    if index == profile.size:
        supply, fewest = state.free[index], state.port.calls[profile.call].min_cranes
        if index == 0 or time >= profile.rail_until:
            _count_free(state, time)
        idle, supply.ordered = profile.idle, NEVER
        supply.start, supply.end = time, profile.rail_until
        if state.port.rules.has_calendar:
            gangs, supply.ordered, until = free_gangs(
                state, profile.call, profile.lane, profile.leaders, time
            )
            idle, supply.end = min(idle, gangs), min(supply.end, until)
        supply.cranes, supply.interest = min(idle, profile.in_a_block), profile.interest
        supply.loan = max(0, min(profile.spare, fewest - supply.cranes))
        supply.cranes += supply.loan
        if profile.spares:
            supply.cranes = min(supply.cranes, max(fewest, idle - _needed_behind(state, supply)))
        profile.size += 1
    return index


@helper
def _count_free(state: State, time: int) -> None:
    """Note the rail's idle cranes, the most in a block, and the most that could be lent."""
    profile = state.profile
    lane, entries = state.port.lanes[profile.lane], state.entries[profile.lane]
    until = next_outage_change(state.port, lane, time, time + NEVER)
    out = out_of_service(state.port, lane, time, time + 1)[0]
    working, idle, profile.spare = 0, lane.cranes, 0
    state.tally.effort += 1
    # While a line is being retimed, its leaders are out of order and the rest is out of date.
    is_whole = profile.leaders == state.lines[profile.lane].size
    first = first_lasting(state, profile.lane, time) if is_whole else profile.leaders
    while first > 0 and entries[first - 1].reach > time:
        first -= 1
    for index in range(first, profile.leaders):
        entry = entries[index]
        if is_whole and entry.start >= until:
            break
        stay = state.stays[entry.call]
        if entry.clear <= time or stay.cranes == 0:
            continue
        count, changes = cranes_at(stay, time)
        until, idle = min(until, changes), idle - count
        if profile.borrows and count > state.port.calls[entry.call].min_cranes:
            profile.spare += count - state.port.calls[entry.call].min_cranes
            profile.interest = stay.urgency / count
        if count > 0 and lane.has_short_reach:
            _list_at_work(state, working, stay, count)
            working += 1
    profile.in_a_block = _free_in_reach(state, working, out) if lane.has_short_reach else NEVER
    profile.idle, profile.rail_until = idle - count_of(out), until


@helper
def _needed_behind(state: State, supply: Row) -> int:
    """The fewest cranes of the later calls that worked beside a retimed one, if they move with it.

    Ends the supply's span where that number changes.
    """
    profile, needed = state.profile, 0
    stay = state.stays[profile.call]
    for index in range(profile.leaders + 1, state.lines[profile.lane].size):
        entry = state.entries[profile.lane, index]
        if entry.start >= stay.work_end:
            break
        other, call = state.stays[entry.call], state.port.calls[entry.call]
        if other.cranes == 0 or share_space(state, profile.call, stay, entry.call):
            continue
        delay = 0
        if profile.delay != 0 and not call.time_is_fixed:
            delay = next_berthing(state.port, call, other.start + profile.delay) - other.start
        if supply.start < other.begin + delay:
            supply.end = min(supply.end, other.begin + delay)
        elif supply.start < other.work_end + delay:
            supply.end = min(supply.end, other.work_end + delay)
            needed += call.min_cranes
    return needed


@helper
def _list_at_work(state: State, size: int, stay: Row, count: int) -> None:
    centre = stay.low + stay.high
    while size > 0 and state.at_work[size - 1].centre > centre:
        state.at_work[size] = state.at_work[size - 1]
        size -= 1
    member = state.at_work[size]
    member.centre, member.usable, member.cranes = centre, stay.usable, count


@helper
def _free_in_reach(state: State, working: int, out: int) -> int:
    """The longest block left once the calls on each side have packed their cranes outwards."""
    lane = state.port.lanes[state.profile.lane]
    low, high, call = 0, lane.cranes, state.port.calls[state.profile.call]
    for index in range(working):
        lower, upper = state.at_work[index], state.at_work[working - 1 - index]
        if lower.centre <= state.profile.pivot:
            low = nearest_block(lower.usable & ~out, out, lower.cranes, low, 1)[1]
        if upper.centre > state.profile.pivot:
            high = nearest_block(upper.usable & ~out, out, upper.cranes, high, -1)[0]
    reaching = in_reach(state.port, lane, call, state.profile.position)
    longest = run = 0
    for crane in range(low, high):
        if not (out >> crane) & 1:
            run = run + 1 if (reaching >> crane) & 1 else 0
            longest = max(longest, run)
    return longest
