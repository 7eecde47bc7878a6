"""Working the candidate's calls in order of time, from one event to the next."""

import math

from quayline_worker.engine.core.layout import MAX_SPELLS, NEVER, Row
from quayline_worker.engine.core.prices import price, wants_berth
from quayline_worker.engine.core.rail import in_reach
from quayline_worker.engine.core.spells import sum_up_spells, work_done
from quayline_worker.engine.core.timing import (
    first_period,
    leave,
    next_berthing,
    work_ends,
    work_needed,
    work_steadily,
    working_steps,
)
from quayline_worker.engine.dispatch.allotting import allot, must_work
from quayline_worker.engine.dispatch.berthing import call_in_again, call_in_behind, meets_a_closure
from quayline_worker.engine.dispatch.layout import AT_WORK, DONE, Dispatch
from quayline_worker.engine.dispatch.outlook import count_in, outlook, setback
from quayline_worker.jit import helper


@helper
def simulate(dispatch: Dispatch, shift: int, leeway: float) -> float:
    """Work out the candidate anew from the start of a shift, and give its energy.

    That is infinite if the work never ends, or the outlook falls behind by more than `leeway`.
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
            until = min(until, gangs_until, allot(dispatch, time), _set_to_work(dispatch, time))
            if until > periods[first].first:
                _book(dispatch, first, beyond)
            _finish_those_done(dispatch, until)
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
            _join(dispatch, number)
            _cut_short(dispatch, number, time)
        count_in(dispatch, number, 1)
    return time


@helper
def _cut_short(dispatch: Dispatch, number: int, time: int) -> None:
    job, stay, spell = dispatch.candidate.jobs[number], dispatch.candidate.stays[number], 0
    while stay.spell_end[spell] < time:
        spell += 1
    stay.spells, stay.cranes = spell, 1
    job.work_left -= work_done(dispatch.port, number, stay)
    job.since = stay.spell_end[spell - 1] if spell > 0 else stay.begin
    job.cranes, job.faults = stay.spell_cranes[spell], 0
    _foresee_end(dispatch, number)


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
            _join(dispatch, number)
        else:
            stay.begin = job.ready
            job.faults += not work_steadily(dispatch.port, number, stay, 0)
            _sail(dispatch, number)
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
def _join(dispatch: Dispatch, number: int) -> None:
    port, jobs, stays = dispatch.port, dispatch.candidate.jobs, dispatch.candidate.stays
    job, stay, call = jobs[number], stays[number], port.calls[number]
    job.phase, job.cranes, stay.cranes = AT_WORK, 0, 1
    job.ends = job.eases = NEVER
    job.work_left = work_needed(call, port.places[stay.place], stay.position)
    stay.usable = in_reach(port, port.lanes[stay.lane], call, stay.position)
    slot = size = dispatch.tally.at_work
    while slot > 0 and jobs[dispatch.by_priority[slot - 1]].priority < job.priority:
        dispatch.by_priority[slot] = dispatch.by_priority[slot - 1]
        slot -= 1
    dispatch.by_priority[slot], slot = number, size
    while slot > 0 and _lies_beyond(stays[dispatch.by_position[slot - 1]], stay):
        dispatch.by_position[slot] = dispatch.by_position[slot - 1]
        slot -= 1
    dispatch.by_position[slot], dispatch.tally.at_work = number, size + 1


@helper
def _lies_beyond(stay: Row, other: Row) -> bool:
    if stay.lane != other.lane:
        return bool(stay.lane > other.lane)
    return bool(stay.position > other.position)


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


@helper
def _set_to_work(dispatch: Dispatch, time: int) -> int:
    """Begin the spells that have been allotted. Gives the time at which the first is over."""
    port, until = dispatch.port, NEVER
    for number in dispatch.by_priority[: dispatch.tally.at_work]:
        job, call = dispatch.candidate.jobs[number], port.calls[number]
        job.faults += job.allotted == 0 and must_work(call, job)
        if job.allotted != job.cranes:
            _end_spell(dispatch, number, time)
            job.cranes = job.allotted
            _foresee_end(dispatch, number)
        until = min(until, job.ends, job.eases if job.eases > time else NEVER)
        if job.cranes == job.most < call.max_cranes:
            until = min(until, time + port.rules.shortest_job)
    return int(until)


@helper
def _foresee_end(dispatch: Dispatch, number: int) -> None:
    job, stay = dispatch.candidate.jobs[number], dispatch.candidate.stays[number]
    port, job.ends, job.eases = dispatch.port, NEVER, NEVER
    if job.cranes > 0:
        ends = work_ends(port, number, stay, job.cranes, job.since, job.work_left)
        job.ends = max(job.since + 1, ends)
    if job.cranes > port.calls[number].min_cranes and job.ends < NEVER:
        speed, slower = port.speeds[number, job.cranes], port.speeds[number, job.cranes - 1]
        spare = speed * working_steps(port, stay, job.since, job.ends) - job.work_left
        if spare >= speed - slower > 0:
            job.eases = max(job.since + 1, job.ends - int(spare / (speed - slower)))


@helper
def _end_spell(dispatch: Dispatch, number: int, time: int) -> None:
    port, call = dispatch.port, dispatch.port.calls[number]
    job, stay = dispatch.candidate.jobs[number], dispatch.candidate.stays[number]
    if stay.begin == NEVER:
        stay.begin, later = time, time - call.mooring
        if not wants_berth(dispatch.tariff, call, stay.start):
            stay.start = later if next_berthing(port, call, later) == later else stay.start
    else:
        job.faults += stay.spells == MAX_SPELLS
        spell = min(stay.spells, MAX_SPELLS - 1)
        stay.spell_end[spell], stay.spell_cranes[spell], stay.spells = time, job.cranes, spell + 1
        if job.cranes > 0:
            steps = working_steps(port, stay, job.since, time)
            job.work_left -= steps * port.speeds[number, job.cranes]
    job.since = time


@helper
def _finish_those_done(dispatch: Dispatch, time: int) -> None:
    tally, jobs = dispatch.tally, dispatch.candidate.jobs
    kept = kept_by_position = 0
    for number in dispatch.by_position[: tally.at_work]:
        dispatch.by_position[kept_by_position] = number
        kept_by_position += jobs[number].ends > time
    for number in dispatch.by_priority[: tally.at_work]:
        dispatch.by_priority[kept] = number
        if jobs[number].ends > time:
            kept += 1
        else:
            stay, call = dispatch.candidate.stays[number], dispatch.port.calls[number]
            _end_spell(dispatch, number, time)
            sum_up_spells(dispatch.port, stay)
            jobs[number].faults += not leave(dispatch.port, call, stay, time)
            _sail(dispatch, number)
    tally.at_work = kept


@helper
def _sail(dispatch: Dispatch, number: int) -> None:
    job, stay = dispatch.candidate.jobs[number], dispatch.candidate.stays[number]
    call = dispatch.port.calls[number]
    count_in(dispatch, number, -1)
    job.phase = DONE
    job.faults += meets_a_closure(dispatch, call, stay)
    stay.price = price(dispatch.port, dispatch.tariff, call, stay)
    count_in(dispatch, number, 1)
    call_in_behind(dispatch, number)
