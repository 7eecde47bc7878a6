"""Work with cranes that move between calls: the `constant` and `flexible` modes.

Only counts are kept. A plan is good if at every moment the calls at work can be given blocks in
their order along the quay; the blocks get their names when the plan is written.
"""

from quayline_worker.engine.core.chance import between, uniform
from quayline_worker.engine.core.layout import CONSTANT, MAX_SPELLS, NEVER, Row
from quayline_worker.engine.core.rail import (
    in_reach,
    nearest_block,
    next_outage_change,
    out_of_service,
)
from quayline_worker.engine.core.timing import (
    WORK_TOLERANCE,
    leave,
    work_ends,
    work_needed,
    work_steadily,
)
from quayline_worker.engine.kernels.lines import first_lasting
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import work_done
from quayline_worker.jit import helper

_FAILED, _DONE, _MUST_RAMP_DOWN = range(3)
_SHEDDING_TRIES = 8


@helper
def cranes_at(stay: Row, time: int) -> tuple[int, int]:
    """How many cranes work a stay at `time`, and until when."""
    if time < stay.begin:
        return 0, int(stay.begin)
    for spell in range(stay.spells):
        if time < stay.spell_end[spell]:
            return int(stay.spell_cranes[spell]), int(stay.spell_end[spell])
    return 0, NEVER


@helper
def free_cranes(state: State, hull: int, time: int) -> tuple[int, int]:
    """How many cranes are free at `time` for a hull where the chart says, and until when.

    Only the first `chart.leaders` stays of the line count.
    """
    chart = state.chart
    lane, entries = state.port.lanes[chart.lane], state.entries[chart.lane]
    until = next_outage_change(state.port, lane, time, time + NEVER)
    out = out_of_service(state.port, lane, time, time + 1)[0]
    crew = busy = 0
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
        until = min(until, changes)
        busy += count
        if count > 0 and lane.has_short_reach:
            _join_crew(state, crew, stay, count)
            crew += 1
    if lane.has_short_reach:
        return _free_in_reach(state, hull, crew, out), until
    while out:
        busy, out = busy + 1, out & (out - 1)
    return lane.cranes - busy, until


@helper
def _join_crew(state: State, size: int, stay: Row, count: int) -> None:
    centre = stay.low + stay.high
    while size > 0 and state.crew[size - 1].centre > centre:
        state.crew[size] = state.crew[size - 1]
        size -= 1
    member = state.crew[size]
    member.centre, member.usable, member.cranes = centre, stay.usable, count


@helper
def _free_in_reach(state: State, hull: int, crew: int, out: int) -> int:
    """The longest block left once the calls on each side have packed their cranes outwards."""
    lane = state.port.lanes[state.chart.lane]
    low, high = 0, lane.cranes
    for index in range(crew):
        lower, upper = state.crew[index], state.crew[crew - 1 - index]
        if lower.centre <= state.chart.pivot:
            low = nearest_block(lower.usable & ~out, out, lower.cranes, low, 1)[1]
        if upper.centre > state.chart.pivot:
            high = nearest_block(upper.usable & ~out, out, upper.cranes, high, -1)[0]
    reaching = in_reach(state.port, lane, state.chart.position, hull)
    longest = run = 0
    for crane in range(low, high):
        if not (out >> crane) & 1:
            run = run + 1 if (reaching >> crane) & 1 else 0
            longest = max(longest, run)
    return longest


@helper
def _open_chart(state: State, stay: Row, pivot: int, leaders: int) -> None:
    """The chart remembers `free_cranes` for as long as the question stays the same."""
    chart = state.chart
    is_same = chart.version == state.tally.version and chart.lane == stay.lane
    is_same &= chart.leaders == leaders
    if state.port.lanes[stay.lane].has_short_reach:
        is_same &= chart.position == stay.position and chart.pivot == pivot
    if (
        not (is_same and chart.size > 0 and state.free[0].start <= stay.begin)
        or stay.begin > state.free[chart.size - 1].end
    ):
        chart.size = 0
    chart.version, chart.lane, chart.leaders = state.tally.version, stay.lane, leaders
    chart.position, chart.pivot = stay.position, pivot


@helper
def _charted(state: State, hull: int, time: int, index: int) -> int:
    """The row of `state.free` that holds `time`, searching on from `index`."""
    chart = state.chart
    while index < chart.size and state.free[index].end <= time:
        index += 1
    if index == len(state.free):
        index = chart.size = 0
    if index == chart.size:
        span = state.free[index]
        span.start = time
        span.cranes, span.end = free_cranes(state, hull, time)
        chart.size += 1
    return index


@helper
def share_cranes(state: State, number: int, stay: Row, most: int, pivot: int, leaders: int) -> bool:
    """Work a moored stay with up to `most` free cranes, or in `constant` mode exactly so many."""
    if most == 0:
        return work_steadily(state.port, number, stay, most)
    if state.port.rules.crane_mode == CONSTANT:
        is_timed = work_steadily(state.port, number, stay, most)
        return is_timed and spells_fit(state, number, stay, pivot, leaders)
    for limits in range(state.whim.limits, len(state.limits)):
        _open_chart(state, stay, pivot, leaders)
        outcome = _work_flexibly(state, number, stay, most, limits)
        if outcome != _MUST_RAMP_DOWN:
            return outcome == _DONE
    return False


@helper
def spells_fit(state: State, number: int, stay: Row, pivot: int, leaders: int) -> bool:
    _open_chart(state, stay, pivot, leaders)
    time, index = int(stay.begin), 0
    while time < stay.work_end:
        index = _charted(state, state.port.calls[number].hull, time, index)
        count, until = cranes_at(stay, time)
        if state.free[index].cranes < count:
            return False
        time = min(until, state.free[index].end)
    return True


@helper
def _within_limits(state: State, limits: int, time: int, count: int, until: int) -> tuple[int, int]:
    """Hold a count down during each limit, and ramp it down in time for each later one."""
    change = state.port.rules.max_crane_change
    for index in range(limits):
        limit = state.limits[index]
        if limit.end <= time or limit.cranes >= count:
            continue
        if limit.start <= time:
            count, until = limit.cranes, min(until, limit.end)
            continue
        last_chance = limit.start - (count - limit.cranes + change - 1) // change
        if last_chance < time:
            count = limit.cranes + change * (limit.start - time)
        until = min(until, max(last_chance, time) + 1)
    return count, until


@helper
def _work_flexibly(state: State, number: int, stay: Row, most: int, limits: int) -> int:
    """Take every crane that can be had. A drop too steep becomes one more limit for next time."""
    port, call = state.port, state.port.calls[number]
    change = port.rules.max_crane_change
    work = work_needed(call, port.places[stay.place], stay.position)
    stay.spells = stay.cranes = stay.crane_steps = 0
    time, index, before = int(stay.begin), 0, -1
    while True:
        index = _charted(state, call.hull, time, index)
        count, until = min(most, state.free[index].cranes), state.free[index].end
        if before >= 0 and count > before + change:
            count, until = before + change, time + 1
        count, until = _within_limits(state, limits, time, count, until)
        if count < call.min_cranes or (count != before and stay.spells == MAX_SPELLS):
            return _FAILED
        if count < before - change:
            limit = state.limits[limits]
            limit.start, limit.end, limit.cranes = time, time + 1, count
            return _MUST_RAMP_DOWN
        done = max(time + 1, work_ends(time, work, port.speeds[number, count]))
        until = min(until, done)
        if until >= NEVER:
            return _FAILED
        stay.spells += count != before
        stay.spell_end[stay.spells - 1], stay.spell_cranes[stay.spells - 1] = until, count
        stay.cranes = max(stay.cranes, count)
        stay.crane_steps += count * (until - time)
        if until == done:
            return _DONE if leave(port, call, stay, done) else _FAILED
        work -= port.speeds[number, count] * (until - time)
        time, before = until, count


@helper
def shed_cranes(state: State, number: int, pivot: int, leaders: int) -> None:
    """Work ends on the grid, so the stay in `drafts[1]` can often spare a crane for some steps."""
    trial, best, whim, dice = state.drafts[0], state.drafts[1], state.whim, state.dice
    speeds, call = state.port.speeds[number], state.port.calls[number]
    needed = work_needed(call, state.port.places[best.place], best.position) - WORK_TOLERANCE
    spare = work_done(state, number, best) - needed
    at_the_end, at_the_start = 0, 0
    for _ in range(_SHEDDING_TRIES):
        kind = uniform(dice)
        if kind < 0.6:
            time = max(best.begin, best.work_end - 1 - at_the_end)
        elif kind < 0.8:
            time = min(best.begin + at_the_start, best.work_end - 1)
        else:
            time = between(dice, best.begin, best.work_end - 1)
        count = cranes_at(best, time)[0]
        if count > call.min_cranes and speeds[count] - speeds[count - 1] <= spare:
            limit = state.limits[whim.limits]
            limit.start, limit.end, limit.cranes = time, time + 1, count - 1
            whim.limits += 1
            state.drafts[0] = best
            fits = share_cranes(state, number, trial, best.cranes, pivot, leaders)
            if fits and trial.work_end == best.work_end:
                state.drafts[1] = trial
                spare = work_done(state, number, best) - needed
                continue
            whim.limits -= 1
        at_the_end += kind < 0.6
        at_the_start += 0.6 <= kind < 0.8
