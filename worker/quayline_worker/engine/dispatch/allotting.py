"""How many cranes each call at work gets at one moment."""

from quayline_worker.engine.core.layout import MAX_SPELLS, NEVER, Row
from quayline_worker.engine.core.rail import (
    count_of,
    nearest_block,
    next_outage_change,
    out_of_service,
)
from quayline_worker.engine.dispatch.layout import Dispatch
from quayline_worker.jit import helper

# A call's last spells are kept for giving cranes up.
_SPARE_SPELLS = 4


@helper
def allot(dispatch: Dispatch, time: int) -> int:
    """Set each job's `allotted`. Gives the time until which the rails stay as they are."""
    until, tally = NEVER, dispatch.tally
    for number in dispatch.by_priority[: tally.at_work]:
        _bound(dispatch, number, time)
        until = min(until, _inspect_rail(dispatch, dispatch.candidate.stays[number].lane, time))
    # Reach seldom binds, so it is first checked only on the outcome.
    for is_careful in (False, True):
        tally.is_careful = is_careful
        _share_out(dispatch, time)
        if is_careful or _blocks_fit(dispatch):
            break
    return until


@helper
def _inspect_rail(dispatch: Dispatch, number: int, time: int) -> int:
    rail, lane = dispatch.rails[number], dispatch.port.lanes[number]
    if time >= rail.until:
        rail.out = out_of_service(dispatch.port, lane, time, time + 1)[0]
        rail.until = next_outage_change(dispatch.port, lane, time, NEVER)
        rail.in_service = lane.cranes - count_of(rail.out)
    return int(rail.until)


@helper
def _bound(dispatch: Dispatch, number: int, time: int) -> None:
    job, call = dispatch.candidate.jobs[number], dispatch.port.calls[number]
    change = dispatch.port.rules.max_crane_change
    job.fewest, job.most = call.min_cranes, call.max_cranes
    if job.cranes > 0:
        job.fewest = max(job.fewest, job.cranes - change)
        is_out_of_spells = dispatch.candidate.stays[number].spells + _SPARE_SPELLS >= MAX_SPELLS
        is_nearly_done = job.ends - time <= dispatch.port.rules.shortest_job
        job.most = min(job.most, job.cranes + (0 if is_out_of_spells or is_nearly_done else change))
        if time >= job.eases and not is_out_of_spells:
            job.most = max(job.fewest, job.cranes - 1)


@helper
def must_work(call: Row, job: Row) -> bool:
    return bool(not call.may_idle and (job.cranes > 0 or call.time_is_fixed))


@helper
def _share_out(dispatch: Dispatch, time: int) -> None:
    """First to those that may not pause, then each its usual number, then what is left over."""
    tally, jobs, calls = dispatch.tally, dispatch.candidate.jobs, dispatch.port.calls
    at_work, tally.used = dispatch.by_priority[: tally.at_work], 0
    for number in at_work:
        rail = dispatch.rails[dispatch.candidate.stays[number].lane]
        jobs[number].allotted, rail.free = 0, rail.in_service
    for number in at_work:
        if must_work(calls[number], jobs[number]):
            _give(dispatch, number, jobs[number].fewest, tally.limit)
    for number in at_work:
        job = jobs[number]
        if job.ready <= time:
            count = max(job.fewest, min(job.usual_cranes, job.most))
            while count >= max(job.fewest, job.allotted + 1):
                count -= 1 if not _give(dispatch, number, count, tally.ordered) else count
    gives = True
    while gives and tally.used < tally.ordered:
        gives = False
        for number in at_work:
            if 0 < jobs[number].allotted < jobs[number].most:
                gives |= _give(dispatch, number, jobs[number].allotted + 1, tally.ordered)


@helper
def _give(dispatch: Dispatch, number: int, count: int, gangs: int) -> bool:
    """Raise a call's cranes to `count`, if the rail and so many gangs in all allow it."""
    tally, job = dispatch.tally, dispatch.candidate.jobs[number]
    lane = dispatch.candidate.stays[number].lane
    rail, before = dispatch.rails[lane], job.allotted
    is_stopped = (tally.stopped >> dispatch.port.lanes[lane].calendar) & 1
    more_gangs = 0 if is_stopped else count - before
    if count - before > rail.free or (more_gangs > 0 and tally.used + more_gangs > gangs):
        return False
    job.allotted = count
    if tally.is_careful and not _blocks_fit(dispatch):
        job.allotted = before
        return False
    rail.free -= count - before
    tally.used += more_gangs
    return True


@helper
def _blocks_fit(dispatch: Dispatch) -> bool:
    """Whether the cranes can be packed from the low end of each rail."""
    lane, edge = -1, 0
    for number in dispatch.by_position[: dispatch.tally.at_work]:
        stay, count = dispatch.candidate.stays[number], dispatch.candidate.jobs[number].allotted
        if count > 0:
            out = dispatch.rails[stay.lane].out
            edge = edge if stay.lane == lane else 0
            lane, edge = stay.lane, nearest_block(stay.usable & ~out, out, count, edge, 1)[1]
            if edge < 0:
                return False
    return True
