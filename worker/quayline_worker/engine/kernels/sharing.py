"""Work with cranes that move between calls: the `constant` and `flexible` modes."""

from quayline_worker.engine.core.layout import CONSTANT, MAX_SPELLS, NEVER, Row
from quayline_worker.engine.core.rng import between, uniform
from quayline_worker.engine.core.timing import (
    WORK_TOLERANCE,
    leave,
    work_ends,
    work_needed,
    work_steadily,
)
from quayline_worker.engine.kernels.records import NEGLIGIBLE
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import cranes_at, work_done
from quayline_worker.engine.kernels.supply import open_profile, profile_row
from quayline_worker.jit import helper

_FAILED, _DONE, _MUST_RAMP_DOWN = range(3)
_SHEDDING_TRIES = 8


@helper
def share_cranes(state: State, number: int, stay: Row, most: int, pivot: int, leaders: int) -> bool:
    """Work a moored stay with up to `most` free cranes, or in `constant` mode exactly so many."""
    if most == 0:
        return work_steadily(state.port, number, stay, most)
    if state.port.rules.crane_mode == CONSTANT:
        is_timed = work_steadily(state.port, number, stay, most)
        return is_timed and spells_fit(state, number, stay, pivot, leaders)
    for limits in range(state.tactic.limits, len(state.limits)):
        open_profile(state, number, stay, pivot, leaders)
        outcome = _work_flexibly(state, number, stay, most, limits)
        if outcome != _MUST_RAMP_DOWN:
            return outcome == _DONE
    return False


@helper
def spells_fit(state: State, number: int, stay: Row, pivot: int, leaders: int) -> bool:
    open_profile(state, number, stay, pivot, leaders)
    time, index = int(stay.begin), 0
    while time < stay.work_end:
        index = profile_row(state, time, index)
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
    time, index, before, state.choice.loan_price = int(stay.begin), 0, -1, 0.0
    while True:
        index = profile_row(state, time, index)
        supply = state.free[index]
        count, until = min(most, supply.cranes), supply.end
        if before >= 0 and count > before + change:
            count, until = before + change, time + 1
        count, until = _within_limits(state, limits, time, count, until)
        if count < call.min_cranes or (count != before and stay.spells == MAX_SPELLS):
            return _FAILED
        if count < before - change:
            limit = state.limits[limits]
            limit.start, limit.end, limit.cranes = time, time + 1, count
            return _MUST_RAMP_DOWN
        done = max(time + 1, work_ends(port, number, stay, count, time, work))
        until = min(until, done)
        if until >= NEVER:
            return _FAILED
        stay.spells += count != before
        stay.spell_end[stay.spells - 1], stay.spell_cranes[stay.spells - 1] = until, count
        stay.cranes = max(stay.cranes, count)
        stay.crane_steps += count * (until - time)
        if supply.loan > 0:
            state.choice.loan_price += NEGLIGIBLE + supply.loan * supply.interest * (until - time)
        if until == done:
            return _DONE if leave(port, call, stay, done) else _FAILED
        work -= port.speeds[number, count] * (until - time)
        time, before = until, count


@helper
def shed_cranes(state: State, number: int, pivot: int, leaders: int) -> None:
    """Work ends on the grid, so the chosen stay can often spare a crane for some steps."""
    trial, best, tactic, rng = state.scratch.trial, state.scratch.chosen, state.tactic, state.rng
    speeds, call = state.port.speeds[number], state.port.calls[number]
    needed = work_needed(call, state.port.places[best.place], best.position) - WORK_TOLERANCE
    spare = work_done(state, number, best) - needed
    at_the_end, at_the_start = 0, 0
    for _ in range(_SHEDDING_TRIES):
        kind = uniform(rng)
        if kind < 0.6:
            time = max(best.begin, best.work_end - 1 - at_the_end)
        elif kind < 0.8:
            time = min(best.begin + at_the_start, best.work_end - 1)
        else:
            time = between(rng, best.begin, best.work_end - 1)
        count = cranes_at(best, time)[0]
        if count > call.min_cranes and speeds[count] - speeds[count - 1] <= spare:
            limit = state.limits[tactic.limits]
            limit.start, limit.end, limit.cranes = time, time + 1, count - 1
            tactic.limits += 1
            state.scratch.trial = best
            fits = share_cranes(state, number, trial, best.cranes, pivot, leaders)
            if fits and trial.work_end == best.work_end:
                state.scratch.chosen = trial
                spare = work_done(state, number, best) - needed
                continue
            tactic.limits -= 1
        at_the_end += kind < 0.6
        at_the_start += 0.6 <= kind < 0.8
