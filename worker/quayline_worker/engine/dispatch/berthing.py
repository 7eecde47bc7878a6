"""When each call's space comes free, given whose turn comes first."""

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.space import need_no_margin
from quayline_worker.engine.core.timing import next_berthing
from quayline_worker.engine.dispatch.layout import COMING, DONE, WAITING, Dispatch
from quayline_worker.jit import helper


@helper
def overlap(stay: Row, other: Row) -> bool:
    return bool((stay.lane == other.lane) & (stay.low < other.high) & (other.low < stay.high))


@helper
def share_space(dispatch: Dispatch, number: int, other: int) -> bool:
    port, stays = dispatch.port, dispatch.candidate.stays
    return overlap(stays[number], stays[other]) and not need_no_margin(
        port, port.calls[number], stays[number], port.calls[other], stays[other]
    )


@helper
def put_in_turn(dispatch: Dispatch) -> None:
    """An insertion sort, as few calls are ever out of order."""
    sequence, jobs = dispatch.sequence, dispatch.candidate.jobs
    for rank in range(1, len(sequence)):
        number, slot = sequence[rank], rank
        while slot > 0 and jobs[sequence[slot - 1]].turn > jobs[number].turn:
            sequence[slot] = sequence[slot - 1]
            slot -= 1
        sequence[slot] = number


@helper
def space_free_from(dispatch: Dispatch, rank: int) -> int:
    """When the calls and closures ahead of one have left its space. If one of them has yet to
    finish, that is noted in `waits_for`, and the answer is void."""
    number, jobs, stays = dispatch.sequence[rank], dispatch.candidate.jobs, dispatch.candidate.stays
    job, call = jobs[number], dispatch.port.calls[number]
    free, job.waits_for = call.earliest, NOWHERE
    for ahead in range(rank - 1, -1, -1):
        other = dispatch.sequence[ahead]
        if share_space(dispatch, number, other):
            if jobs[other].phase != DONE:
                job.waits_for = other
                return NEVER
            free = max(free, stays[other].clear)
    if not call.is_alongside:
        for closure in dispatch.port.closures:
            if closure.start <= job.turn and overlap(stays[number], closure):
                free = max(free, closure.end)
    return int(free)


@helper
def call_in(dispatch: Dispatch, rank: int) -> None:
    """Give a call its berthing time, unless it must wait for another to finish."""
    number, tally = dispatch.sequence[rank], dispatch.tally
    job, stay = dispatch.candidate.jobs[number], dispatch.candidate.stays[number]
    call = dispatch.port.calls[number]
    job.phase, job.space_from = WAITING, space_free_from(dispatch, rank)
    if job.waits_for == NOWHERE:
        start = next_berthing(dispatch.port, call, job.space_from)
        job.faults = start >= NEVER
        stay.start = job.space_from if job.faults else start
        job.phase, job.ready = COMING, stay.start + call.mooring
        dispatch.coming[tally.coming] = number
        tally.coming += 1


@helper
def call_in_again(dispatch: Dispatch, rank: int) -> None:
    """As `call_in`. Mostly the call must wait for the same one as before, which saves looking."""
    number, jobs = dispatch.sequence[rank], dispatch.candidate.jobs
    job, other = jobs[number], jobs[number].held_by
    is_ahead = other != NOWHERE and jobs[other].turn < job.turn and jobs[other].phase != DONE
    if is_ahead and share_space(dispatch, number, other):
        job.phase, job.waits_for = WAITING, other
    else:
        call_in(dispatch, rank)


@helper
def call_in_behind(dispatch: Dispatch, number: int) -> None:
    for rank in range(len(dispatch.sequence) - 1, -1, -1):
        other = dispatch.sequence[rank]
        if other == number:
            return
        if dispatch.candidate.jobs[other].waits_for == number:
            dispatch.candidate.jobs[other].held_by = number
            call_in(dispatch, rank)


@helper
def meets_a_closure(dispatch: Dispatch, call: Row, stay: Row) -> bool:
    meets = False
    for closure in dispatch.port.closures:
        meets |= closure.start < stay.clear and stay.start < closure.end and overlap(stay, closure)
    return bool(meets and not call.is_alongside)
