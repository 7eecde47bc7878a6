"""One call at work in the simulation: its spells, from its first crane until it sails."""

from quayline_worker.engine.core.layout import MAX_SPELLS, NEVER, Row
from quayline_worker.engine.core.prices import price, wants_berth
from quayline_worker.engine.core.rail import in_reach
from quayline_worker.engine.core.spells import sum_up_spells, work_done
from quayline_worker.engine.core.timing import (
    leave,
    next_berthing,
    work_ends,
    work_needed,
    working_steps,
)
from quayline_worker.engine.dispatch.allotting import must_work
from quayline_worker.engine.dispatch.berthing import call_in_behind, meets_a_closure
from quayline_worker.engine.dispatch.layout import AT_WORK, DONE, Dispatch
from quayline_worker.engine.dispatch.outlook import count_in
from quayline_worker.jit import helper


@helper
def join(dispatch: Dispatch, number: int) -> None:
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
def cut_short(dispatch: Dispatch, number: int, time: int) -> None:
    job, stay, spell = dispatch.candidate.jobs[number], dispatch.candidate.stays[number], 0
    while stay.spell_end[spell] < time:
        spell += 1
    stay.spells, stay.cranes = spell, 1
    job.work_left -= work_done(dispatch.port, number, stay)
    job.since = stay.spell_end[spell - 1] if spell > 0 else stay.begin
    job.cranes, job.faults = stay.spell_cranes[spell], 0
    _foresee_end(dispatch, number)


@helper
def set_to_work(dispatch: Dispatch, time: int) -> int:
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
def finish_those_done(dispatch: Dispatch, time: int) -> None:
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
            sail(dispatch, number)
    tally.at_work = kept


@helper
def sail(dispatch: Dispatch, number: int) -> None:
    job, stay = dispatch.candidate.jobs[number], dispatch.candidate.stays[number]
    call = dispatch.port.calls[number]
    count_in(dispatch, number, -1)
    job.phase = DONE
    job.faults += meets_a_closure(dispatch, call, stay)
    stay.price = price(dispatch.port, dispatch.tariff, call, stay)
    count_in(dispatch, number, 1)
    call_in_behind(dispatch, number)
