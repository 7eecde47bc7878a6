"""Working the candidate's calls in order of time, from one event to the next."""

import math

from quayline_worker.engine.core.layout import NEVER
from quayline_worker.engine.core.timing import (
    first_period,
    next_berthing,
    work_steadily,
)
from quayline_worker.engine.dispatch.allotting import allot
from quayline_worker.engine.dispatch.berthing import call_in_again
from quayline_worker.engine.dispatch.layout import Dispatch
from quayline_worker.engine.dispatch.outlook import count_in, outlook, setback
from quayline_worker.engine.dispatch.working import (
    cut_short,
    finish_those_done,
    join,
    sail,
    set_to_work,
)
from quayline_worker.jit import helper


@helper
def simulate(dispatch: Dispatch, shift: int, leeway: float) -> float:
    """Work out the candidate anew from the start of a shift, and give its energy.

    That is infinite if the work never ends, if the outlook falls behind by more than `leeway`, or
    if the move has had no effect.
    """
    periods, tally = dispatch.port.calendar.periods, dispatch.tally
    time = _rewind(dispatch, shift)
    gangs_until = first = beyond = 0
    while tally.at_work + tally.coming > 0:
        until = _admit(dispatch, time)
        if tally.at_work > 0:
            if time >= gangs_until:
                first, beyond, gangs_until = _count_gangs(dispatch, time)
                if gangs_until >= NEVER:
                    return math.inf
            if periods[first].shift > shift:
                shift = periods[first].shift
                if time == start_of(dispatch, shift):
                    loss = setback(dispatch, shift, time)
                    if loss > leeway or (time >= tally.settled and abs(loss) < 1e-9):
                        return math.inf
            until = min(until, gangs_until, allot(dispatch, time), set_to_work(dispatch, time))
            if until > periods[first].first:
                _book(dispatch, first, beyond)
            finish_those_done(dispatch, until)
            tally.effort += 1
        if until >= NEVER and tally.at_work + tally.coming > 0:
            return math.inf
        time = until
    return outlook(dispatch, tally.shifts_used, 0)


@helper
def start_of(dispatch: Dispatch, shift: int) -> int:
    """From when cranes are given for a shift: no crane need move while nobody works."""
    index = dispatch.port.calendar.shifts[shift].first_period
    if index == 0:
        return 0
    periods = dispatch.port.calendar.periods
    return int(min(periods[index - 1].end, periods[index].first))


@helper
def _rewind(dispatch: Dispatch, shift: int) -> int:
    """Forget all that happens from the start of a shift."""
    tally, stays = dispatch.tally, dispatch.candidate.stays
    time, tally.at_work, tally.coming = start_of(dispatch, shift), 0, 0
    tally.prices = tally.urgency = 0.0
    for order in dispatch.candidate.orders[shift : tally.shifts_used]:
        order.peak = 0
    for order in dispatch.candidate.orders[shift + 1 : tally.shifts_used]:
        order.outlook = math.inf
    for rail in dispatch.rails:
        rail.until = 0
    for rank, number in enumerate(dispatch.sequence):
        stay = stays[number]
        if stay.begin >= time:
            call_in_again(dispatch, rank)
        elif stay.work_end > time and stay.cranes > 0:
            join(dispatch, number)
            cut_short(dispatch, number, time)
        count_in(dispatch, number, 1)
    return time


@helper
def _admit(dispatch: Dispatch, time: int) -> int:
    """Bring in the calls that are ready for cranes. Gives the time at which the next one is."""
    tally, index, until = dispatch.tally, 0, NEVER
    while index < tally.coming:
        number = dispatch.coming[index]
        job, stay = dispatch.candidate.jobs[number], dispatch.candidate.stays[number]
        if job.ready > time:
            index, until = index + 1, min(until, job.ready)
            continue
        tally.coming -= 1
        dispatch.coming[index], stay.begin, stay.spells = dispatch.coming[tally.coming], NEVER, 0
        if dispatch.port.calls[number].max_cranes > 0:
            join(dispatch, number)
        else:
            stay.begin = job.ready
            job.faults += not work_steadily(dispatch.port, number, stay, 0)
            sail(dispatch, number)
    for number in dispatch.by_priority[: tally.at_work]:
        until = min(until, _await_tide(dispatch, number, time))
    return int(until)


@helper
def _await_tide(dispatch: Dispatch, number: int, time: int) -> int:
    """A call that may not idle waits for its cranes at sea, so it can begin only when it could
    just have berthed. Gives the next such time, if that is still to come."""
    job, call = dispatch.candidate.jobs[number], dispatch.port.calls[number]
    if call.may_idle or job.cranes > 0 or call.time_is_fixed or job.faults:
        return NEVER
    start = next_berthing(dispatch.port, call, time - call.mooring)
    job.faults += start >= NEVER
    job.ready = time if job.faults else start + call.mooring
    return int(job.ready if job.ready > time else NEVER)


@helper
def _count_gangs(dispatch: Dispatch, time: int) -> tuple[int, int, int]:
    """Note the gangs of the next step with work in it. Gives the periods that share that step,
    and the time until which the count holds."""
    tally, periods = dispatch.tally, dispatch.port.calendar.periods
    first = beyond = first_period(dispatch.port, time)
    step, until = max(time, periods[first].first), NEVER
    tally.limit, tally.ordered, tally.stopped = NEVER, NEVER, -1
    while periods[beyond].first <= step < NEVER:
        period = periods[beyond]
        tally.limit, tally.stopped = min(tally.limit, period.gangs), tally.stopped & period.stopped
        ordered = dispatch.candidate.orders[period.shift].gangs
        tally.ordered = min(tally.ordered, tally.limit, ordered)
        beyond, until = beyond + 1, min(until, period.end)
    index = beyond
    while beyond == first + 1 and not periods[index].is_turn:
        index, until = index + 1, periods[index].end
    return first, beyond, int(min(until, periods[index].first))


@helper
def _book(dispatch: Dispatch, first: int, beyond: int) -> None:
    tally = dispatch.tally
    for period in dispatch.port.calendar.periods[first:beyond]:
        order = dispatch.candidate.orders[period.shift]
        order.peak = max(order.peak, tally.used)
        tally.shifts_used = max(tally.shifts_used, period.shift + 1)
