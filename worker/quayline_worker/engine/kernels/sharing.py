"""Work with cranes that move between calls: the `constant` and `flexible` modes."""

from quayline_worker.engine.core.layout import CONSTANT, MAX_SPELLS, NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import time_price, wants_berth
from quayline_worker.engine.core.rng import between, happens, uniform
from quayline_worker.engine.core.spells import cranes_at, short_job, sum_up_spells, work_done
from quayline_worker.engine.core.timing import (
    WORK_TOLERANCE,
    leave,
    next_berthing,
    steps_for,
    work_ends,
    work_needed,
    work_steadily,
    working_steps,
)
from quayline_worker.engine.kernels.records import NEGLIGIBLE
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.supply import open_profile, profile_row
from quayline_worker.jit import helper

_FAILED, _DONE, _MUST_RETRY = range(3)
_SHEDDING_TRIES = 8
# Short jobs are put up with once there are so many limits, which leaves the rest for ramps.
_MOST_LIMITS_FOR_JOBS = 10


@helper
def share_cranes(state: State, number: int, stay: Row, most: int, pivot: int, leaders: int) -> bool:
    """Work a moored stay with up to `most` free cranes, or in `constant` mode exactly so many."""
    if most == 0:
        return work_steadily(state.port, number, stay, most)
    if state.port.rules.crane_mode == CONSTANT:
        is_timed = work_steadily(state.port, number, stay, most)
        return is_timed and spells_fit(state, number, stay, pivot, leaders)
    for limits in range(state.tactic.limits, len(state.limits)):
        stay.begin = stay.start + state.port.calls[number].mooring
        open_profile(state, number, stay, pivot, leaders)
        outcome = _work_flexibly(state, number, stay, most, limits)
        if outcome != _MUST_RETRY:
            return outcome == _DONE
    return False


@helper
def spells_fit(state: State, number: int, stay: Row, pivot: int, leaders: int) -> bool:
    open_profile(state, number, stay, pivot, leaders)
    time, index = int(stay.begin), 0
    while time < stay.work_end:
        index = profile_row(state, time, index)
        count, until = cranes_at(stay, time)
        if count > 0 and state.free[index].cranes < count:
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
def _wanted(state: State, call: Row, stay: Row, supply: Row, most: int) -> int:
    """The cranes to take of a supply: within the gang order if that lets the call work at all."""
    count = min(most, supply.cranes)
    if supply.ordered < count:
        rests = (
            call.may_idle
            and state.tactic.pauses
            and state.tactic.rests
            and 2 * stay.spells < MAX_SPELLS
        )
        count = supply.ordered if rests else min(count, max(supply.ordered, call.min_cranes))
    if stay.spells + count - call.min_cranes >= MAX_SPELLS and stay.spells > 0:
        # The spells that are left are kept for giving cranes up.
        count = min(count, max(stay.spell_cranes[stay.spells - 1], call.min_cranes))
    return int(count)


@helper
def _may_wait(state: State, call: Row, stay: Row, until: int) -> bool:
    """Whether to idle until then. Before work has begun, berthing later is mostly as good."""
    if stay.spells > 0 or not call.may_idle:
        return bool(call.may_idle and (state.tactic.pauses or call.time_is_fixed))
    later = until - call.mooring
    return (
        wants_berth(state.tariff, call, stay.start)
        or next_berthing(state.port, call, later) > later
    )


@helper
def _is_hopeless(state: State, number: int, stay: Row, time: int, work: float) -> bool:
    """Whether a call being inserted, with work left at `time`, can no longer be cheap enough."""
    port, call = state.port, state.port.calls[number]
    if state.stays[number].place != NOWHERE:
        return False
    speed = 0.0
    for count in range(call.min_cranes, stay.cranes + 1):
        speed = max(speed, port.speeds[number, count])
    ready = time + steps_for(work, speed) + port.rules.unmooring
    least = time_price(port, state.tariff, call, stay.start, ready, ready)
    return bool(least > min(state.choice.budget, state.choice.score))


@helper
def _retry_with(state: State, limits: int, start: int, end: int, cranes: int) -> int:
    limit = state.limits[limits]
    limit.start, limit.end, limit.cranes = start, end, cranes
    return _MUST_RETRY


@helper
def _work_flexibly(state: State, number: int, stay: Row, most: int, limits: int) -> int:
    """Take every crane that can be had. A drop too steep, or a job too short, becomes one more
    limit for the next try."""
    port, call = state.port, state.port.calls[number]
    change = port.rules.max_crane_change
    avoids_short_jobs = state.tactic.avoids_short_jobs and limits < _MOST_LIMITS_FOR_JOBS
    work = work_needed(call, port.places[stay.place], stay.position)
    stay.spells, stay.cranes = 0, most
    time, index, before, state.choice.loan_price = int(stay.begin), 0, 0, 0.0
    while work > 0:
        index = profile_row(state, time, index)
        supply = state.free[index]
        count, until = _wanted(state, call, stay, supply, most), supply.end
        if before > 0 and count > before + change:
            count, until = before + change, time + 1
        count, until = _within_limits(state, limits, time, count, until)
        if count < call.min_cranes:
            if not _may_wait(state, call, stay, until):
                return _FAILED
            count = 0
        if 0 < count < before - change:
            return _retry_with(state, limits, time, time + 1, count)
        if avoids_short_jobs and count < before:
            since, without = short_job(port, stay, stay.spells - 1, count)
            if since < time:
                return _retry_with(state, limits, since, time, without)
        if count > 0:
            done = max(time + 1, work_ends(port, number, stay, count, time, work))
            until = min(until, done)
            steps = working_steps(port, stay, time, until)
            work = 0.0 if until == done else work - port.speeds[number, count] * steps
            if supply.loan > 0:
                state.choice.loan_price += NEGLIGIBLE + supply.loan * supply.interest * steps
        if until >= NEVER or (count != before and stay.spells == MAX_SPELLS):
            return _FAILED
        stay.spells += count != before
        if stay.spells == 0:
            stay.begin = until
        else:
            stay.spell_end[stay.spells - 1], stay.spell_cranes[stay.spells - 1] = until, count
        time, before = until, count
        if count < most and work > 0 and _is_hopeless(state, number, stay, time, work):
            return _FAILED
    if avoids_short_jobs and stay.spells > 1:
        since, without = short_job(port, stay, stay.spells - 1, 0)
        if since < time:
            return _retry_with(state, limits, since, NEVER, without)
    sum_up_spells(port, stay)
    return _DONE if leave(port, call, stay, time) else _FAILED


@helper
def shed_cranes(state: State, number: int, pivot: int, leaders: int) -> None:
    """Work ends on the grid, so the chosen stay can often spare a crane for some steps."""
    trial, best, tactic, rng = state.scratch.trial, state.scratch.chosen, state.tactic, state.rng
    speeds, call = state.port.speeds[number], state.port.calls[number]
    needed = work_needed(call, state.port.places[best.place], best.position) - WORK_TOLERANCE
    spare = work_done(state.port, number, best) - needed
    # Either end is thinned deeply or evenly, as another call may want many cranes or a long time.
    at_the_end, at_the_start, is_even, end_share = 0, 0, happens(rng, 0.5), 1.6 * uniform(rng) - 0.2
    for _ in range(_SHEDDING_TRIES):
        is_end = happens(rng, end_share)
        is_start = not is_end and (state.port.rules.shortest_job > 1 or happens(rng, 0.5))
        time = between(rng, best.begin, best.work_end - 1)
        if is_end:
            time = max(best.begin, best.work_end - 1 - at_the_end)
        elif is_start:
            time = min(best.begin + at_the_start, best.work_end - 1)
        count = cranes_at(best, time)[0]
        # A step with a break in it is the cheapest to give up.
        lost = (speeds[count] - speeds[max(0, count - 1)]) * working_steps(
            state.port, best, time, time + 1
        )
        if count > call.min_cranes and 0 < lost <= spare:
            limit = state.limits[tactic.limits]
            limit.start, limit.end, limit.cranes = time, time + 1, count - 1
            tactic.limits += 1
            state.scratch.trial = best
            fits = share_cranes(state, number, trial, best.cranes, pivot, leaders)
            if fits and trial.work_end == best.work_end and trial.short_jobs <= best.short_jobs:
                state.scratch.chosen = trial
                spare = work_done(state.port, number, best) - needed
                if not is_even:
                    continue
            else:
                tactic.limits -= 1
        at_the_end, at_the_start = at_the_end + is_end, at_the_start + is_start
