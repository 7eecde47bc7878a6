"""How many cranes a call can have, hour by hour, where cranes move between calls.

Only counts are kept. A plan is good if at every moment the calls at work can be given blocks in
their order along the quay; the blocks get their names when the plan is written.
"""

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.rail import (
    in_reach,
    nearest_block,
    next_outage_change,
    out_of_service,
)
from quayline_worker.engine.core.timing import next_berthing
from quayline_worker.engine.kernels.lines import first_lasting
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import cranes_at, share_space
from quayline_worker.jit import helper


@helper
def open_chart(state: State, number: int, stay: Row, pivot: int, leaders: int) -> None:
    """Ask about a drafted stay, heeding only the first `leaders` of its line.

    The answers are remembered in `state.free` for as long as the question stays the same.
    """
    chart, is_retimed = state.chart, state.stays[number].place != NOWHERE
    borrows, spares = state.whim.borrows and not is_retimed, state.whim.spares and is_retimed
    delay = stay.start - state.stays[number].start if spares else 0
    is_same = chart.version == state.tally.version and chart.call == number
    is_same &= chart.lane == stay.lane and chart.leaders == leaders
    is_same &= chart.borrows == borrows and chart.spares == spares and chart.delay == delay
    if state.port.lanes[stay.lane].has_short_reach:
        is_same &= chart.position == stay.position and chart.pivot == pivot
    if (
        not (is_same and chart.size > 0 and state.free[0].start <= stay.begin)
        or stay.begin > state.free[chart.size - 1].end
    ):
        chart.size = 0
    chart.version, chart.call, chart.lane = state.tally.version, number, stay.lane
    chart.leaders, chart.position, chart.pivot = leaders, stay.position, pivot
    chart.borrows, chart.spares, chart.delay = borrows, spares, delay


@helper
def charted(state: State, time: int, index: int) -> int:
    """The row of `state.free` that holds `time`, searching on from `index`."""
    chart = state.chart
    while index < chart.size and state.free[index].end <= time:
        index += 1
    if index == len(state.free):
        index = chart.size = 0
    if index == chart.size:
        supply, fewest = state.free[index], state.port.calls[chart.call].min_cranes
        idle = _count_free(state, supply, time)
        supply.loan = max(0, min(supply.loan, fewest - supply.cranes))
        supply.cranes += supply.loan
        if chart.spares:
            supply.cranes = min(supply.cranes, max(fewest, idle - _needed_behind(state, supply)))
        chart.size += 1
    return index


@helper
def _count_free(state: State, supply: Row, time: int) -> int:
    """Fill in the free cranes, and the most that could be lent. Gives the rail's idle ones."""
    chart = state.chart
    lane, entries = state.port.lanes[chart.lane], state.entries[chart.lane]
    until = next_outage_change(state.port, lane, time, time + NEVER)
    out = out_of_service(state.port, lane, time, time + 1)[0]
    crew, idle, supply.loan = 0, lane.cranes, 0
    state.tally.effort += 1
    # While a line is being retimed, its leaders are out of order and the rest is out of date.
    is_whole = chart.leaders == state.lines[chart.lane].size
    first = first_lasting(state, chart.lane, time) if is_whole else chart.leaders
    while first > 0 and entries[first - 1].reach > time:
        first -= 1
    for index in range(first, chart.leaders):
        entry = entries[index]
        if is_whole and entry.start >= until:
            break
        stay = state.stays[entry.call]
        if entry.clear <= time or stay.cranes == 0:
            continue
        count, changes = cranes_at(stay, time)
        until, idle = min(until, changes), idle - count
        if chart.borrows and count > state.port.calls[entry.call].min_cranes:
            supply.loan += count - state.port.calls[entry.call].min_cranes
            supply.interest = stay.urgency / count
        if count > 0 and lane.has_short_reach:
            _join_crew(state, crew, stay, count)
            crew += 1
    in_a_block = _free_in_reach(state, crew, out) if lane.has_short_reach else NEVER
    while out:
        idle, out = idle - 1, out & (out - 1)
    supply.start, supply.end, supply.cranes = time, until, min(idle, in_a_block)
    return int(idle)


@helper
def _needed_behind(state: State, supply: Row) -> int:
    """The fewest cranes of the later calls that worked beside a retimed one, if they move with it.

    Ends the supply's span where that number changes.
    """
    chart, needed = state.chart, 0
    stay = state.stays[chart.call]
    for index in range(chart.leaders + 1, state.lines[chart.lane].size):
        entry = state.entries[chart.lane, index]
        if entry.start >= stay.work_end:
            break
        other, call = state.stays[entry.call], state.port.calls[entry.call]
        if other.cranes == 0 or share_space(state, chart.call, stay, entry.call):
            continue
        delay = 0
        if chart.delay != 0 and not call.time_is_fixed:
            delay = next_berthing(state.port, call, other.start + chart.delay) - other.start
        if supply.start < other.begin + delay:
            supply.end = min(supply.end, other.begin + delay)
        elif supply.start < other.work_end + delay:
            supply.end = min(supply.end, other.work_end + delay)
            needed += call.min_cranes
    return needed


@helper
def _join_crew(state: State, size: int, stay: Row, count: int) -> None:
    centre = stay.low + stay.high
    while size > 0 and state.crew[size - 1].centre > centre:
        state.crew[size] = state.crew[size - 1]
        size -= 1
    member = state.crew[size]
    member.centre, member.usable, member.cranes = centre, stay.usable, count


@helper
def _free_in_reach(state: State, crew: int, out: int) -> int:
    """The longest block left once the calls on each side have packed their cranes outwards."""
    lane = state.port.lanes[state.chart.lane]
    low, high, call = 0, lane.cranes, state.port.calls[state.chart.call]
    for index in range(crew):
        lower, upper = state.crew[index], state.crew[crew - 1 - index]
        if lower.centre <= state.chart.pivot:
            low = nearest_block(lower.usable & ~out, out, lower.cranes, low, 1)[1]
        if upper.centre > state.chart.pivot:
            high = nearest_block(upper.usable & ~out, out, upper.cranes, high, -1)[0]
    reaching = in_reach(state.port, lane, call, state.chart.position)
    longest = run = 0
    for crane in range(low, high):
        if not (out >> crane) & 1:
            run = run + 1 if (reaching >> crane) & 1 else 0
            longest = max(longest, run)
    return longest
