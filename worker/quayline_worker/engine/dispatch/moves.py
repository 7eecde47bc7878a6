"""Changing one rule of the candidate. Each move gives the first time at which that can show."""

import math

from quayline_worker.engine.core.layout import NEVER, NOWHERE
from quayline_worker.engine.core.rng import between, happens, uniform
from quayline_worker.engine.core.space import clamp, nearest_position, round_down, round_up
from quayline_worker.engine.core.timing import moor
from quayline_worker.engine.dispatch.berthing import overlap, put_in_turn, space_free_from
from quayline_worker.engine.dispatch.layout import Dispatch
from quayline_worker.engine.dispatch.simulation import start_of
from quayline_worker.jit import helper

_NEARBY_CALLS, _NEARBY_SHIFTS = 8, 10
_TRIES = 6
_REPAIR_CHANCE, _POSTPONING_CHANCE = 0.5, 0.02


@helper
def make_move(dispatch: Dispatch) -> int:
    """NEVER if nothing has changed."""
    rng, tally = dispatch.rng, dispatch.tally
    rank, kind, tally.moved = between(rng, 0, len(dispatch.sequence) - 1), uniform(rng), 0
    number = dispatch.sequence[rank]
    tally.settled = dispatch.current.stays[number].work_end
    if tally.faults and happens(rng, _REPAIR_CHANCE):
        return _repair(dispatch)
    if kind < 0.33:
        return _change_gangs(dispatch)
    if kind < 0.45:
        return _change_usual_cranes(dispatch, number)
    if kind < 0.55:
        return _change_priority(dispatch, rank)
    tally.settled = NEVER
    if kind < 0.66:
        _change_turn(dispatch, rank)
    elif kind < 0.8:
        _swap(dispatch, number, _nearby(dispatch, rank))
    elif kind < 0.89:
        _take_over(dispatch, number, _nearby(dispatch, rank))
    else:
        _slide(dispatch, rank)
    return _first_berthing_changed(dispatch)


@helper
def _repair(dispatch: Dispatch) -> int:
    """Hurry a call with a fault, and perhaps those that it waits for. Mostly it has run into a
    closure, so if all else fails it goes behind that."""
    rng, tally, jobs, number = dispatch.rng, dispatch.tally, dispatch.candidate.jobs, 0
    tally.settled, highest, seen = NEVER, -math.inf, 0
    for other, job in enumerate(jobs):
        highest, seen = max(highest, job.priority), seen + (job.faults > 0)
        number = other if job.faults and happens(rng, 1 / seen) else number
    if happens(rng, _POSTPONING_CHANCE):
        jobs[number].turn = dispatch.candidate.stays[number].clear
        put_in_turn(dispatch)
        return 0
    while number != NOWHERE:
        job = jobs[number]
        job.priority, job.usual_cranes = highest + 0.1, dispatch.port.calls[number].max_cranes
        number = job.held_by if happens(rng, 0.5) else NOWHERE
    return 0


@helper
def _nearby(dispatch: Dispatch, rank: int) -> int:
    step = 1 + int(_NEARBY_CALLS * uniform(dispatch.rng) ** 1.5)
    other = rank + (step if happens(dispatch.rng, 0.5) else -step)
    return int(dispatch.sequence[clamp(other, 0, len(dispatch.sequence) - 1)])


@helper
def _change_gangs(dispatch: Dispatch) -> int:
    """One gang more or fewer in a shift, and often the opposite in one nearby."""
    rng, orders, last = dispatch.rng, dispatch.candidate.orders, dispatch.tally.last_shift
    shift, more = between(rng, 0, last), 1 if happens(rng, 0.4) else -1
    orders[shift].gangs = max(0, orders[shift].peak + more)
    other = shift
    if happens(rng, 0.8):
        other = clamp(shift + between(rng, -_NEARBY_SHIFTS, _NEARBY_SHIFTS), 0, last)
        orders[other].gangs = max(0, orders[other].peak - more)
    dispatch.tally.settled = start_of(dispatch, max(shift, other)) + 1
    return start_of(dispatch, min(shift, other))


@helper
def _change_usual_cranes(dispatch: Dispatch, number: int) -> int:
    job, call = dispatch.candidate.jobs[number], dispatch.port.calls[number]
    before = job.usual_cranes
    job.usual_cranes = between(dispatch.rng, call.min_cranes, call.max_cranes)
    return NEVER if job.usual_cranes == before else int(job.space_from)


@helper
def _change_priority(dispatch: Dispatch, rank: int) -> int:
    """To just the other side of that of a call which is alongside with it."""
    jobs, stays = dispatch.candidate.jobs, dispatch.candidate.stays
    job, stay = jobs[dispatch.sequence[rank]], stays[dispatch.sequence[rank]]
    for _ in range(_TRIES):
        other = _nearby(dispatch, rank)
        if jobs[other].space_from < stay.work_end and job.space_from < stays[other].work_end:
            past = math.copysign(0.1 * uniform(dispatch.rng), jobs[other].priority - job.priority)
            job.priority = jobs[other].priority + past
            return int(job.space_from)
    return NEVER


@helper
def _note_moved(dispatch: Dispatch, number: int) -> bool:
    """False if it has been moved already, or too many have."""
    tally = dispatch.tally
    for other in dispatch.moved[: tally.moved]:
        if other == number:
            return False
    if tally.moved == len(dispatch.moved):
        return False
    dispatch.moved[tally.moved] = number
    tally.moved += 1
    return True


@helper
def _change_turn(dispatch: Dispatch, rank: int) -> None:
    """To the other side of a call that shares its space."""
    number, jobs, stays = dispatch.sequence[rank], dispatch.candidate.jobs, dispatch.candidate.stays
    for _ in range(_TRIES):
        other = _nearby(dispatch, rank)
        if other != number and overlap(stays[number], stays[other]):
            _note_moved(dispatch, number)
            past = math.copysign(0.5, jobs[other].turn - jobs[number].turn)
            jobs[number].turn = jobs[other].turn + past
            return


@helper
def _swap(dispatch: Dispatch, number: int, other: int) -> None:
    jobs = dispatch.candidate.jobs
    if _take_over(dispatch, number, other) and _take_over(dispatch, other, number):
        jobs[number].turn = dispatch.current.jobs[other].turn
    else:
        dispatch.tally.moved = 0


@helper
def _take_over(dispatch: Dispatch, number: int, other: int) -> bool:
    """Berth a call where another lies, just before or after it."""
    rng, call, there = dispatch.rng, dispatch.port.calls[number], dispatch.current.stays[other]
    slack = dispatch.port.calls[other].hull - call.hull
    wanted = there.position + (slack if happens(rng, 0.5) else 0)
    if number == other or not _relocate(dispatch, number, there.lane, wanted):
        return False
    turn = dispatch.current.jobs[other].turn
    dispatch.candidate.jobs[number].turn = turn + (0.5 if happens(rng, 0.5) else -0.5)
    return True


@helper
def _slide(dispatch: Dispatch, rank: int) -> None:
    """To where it would like to lie, an end of one of its places, or the side of another call."""
    port, rng, number = dispatch.port, dispatch.rng, dispatch.sequence[rank]
    call, stay, kind = port.calls[number], dispatch.candidate.stays[number], uniform(rng)
    grid, there = port.rules.position_step, dispatch.current.stays[_nearby(dispatch, rank)]
    lane, wanted = stay.lane, call.preferred
    if kind < 0.6:
        lane, wanted = there.lane, round_up(there.high + stay.position - stay.low, grid)
        if happens(rng, 0.5):
            wanted = round_down(there.low + stay.position - stay.high, grid)
    elif kind < 0.8 or not call.has_preferred:
        place = port.places[between(rng, call.first_place, call.end_place - 1)]
        lane, wanted = place.lane, place.min_position if happens(rng, 0.5) else place.max_position
    if _relocate(dispatch, number, lane, wanted) and happens(rng, 0.7):
        _push_neighbours(dispatch)


@helper
def _relocate(dispatch: Dispatch, number: int, lane: int, wanted: int) -> bool:
    """To its position in a lane that is nearest the one wanted."""
    port, call = dispatch.port, dispatch.port.calls[number]
    chosen, nearest = NOWHERE, NEVER
    for index in range(call.first_place, call.end_place):
        place = port.places[index]
        position = nearest_position(port, wanted, place.min_position, place.max_position)
        if place.lane == lane and abs(position - wanted) < abs(nearest - wanted):
            chosen, nearest = index, position
    if chosen == NOWHERE or not _note_moved(dispatch, number):
        return False
    stay = dispatch.candidate.stays[number]
    moor(port, call, stay, chosen, nearest, stay.start)
    return True


@helper
def _push_neighbours(dispatch: Dispatch) -> None:
    """Let those that lay beside the calls moved make way, as far as they can."""
    stays, grid, index = dispatch.candidate.stays, dispatch.port.rules.position_step, 0
    while index < dispatch.tally.moved:
        stay, index = stays[dispatch.moved[index]], index + 1
        for number, other in enumerate(stays):
            if overlap(stay, other) and other.start < stay.clear and stay.start < other.clear:
                metres = round_up(stay.high - other.low, grid)
                if other.low + other.high < stay.low + stay.high:
                    metres = -round_up(other.high - stay.low, grid)
                _relocate(dispatch, number, other.lane, other.position + metres)


@helper
def _first_berthing_changed(dispatch: Dispatch) -> int:
    """Of the calls moved, as they were and as they will be, and of those that they held up."""
    current, first = dispatch.current, NEVER
    put_in_turn(dispatch)
    for moved in dispatch.moved[: dispatch.tally.moved]:
        before, turn = current.stays[moved], dispatch.candidate.jobs[moved].turn
        first = min(first, current.jobs[moved].space_from, int(turn))
        for rank, number in enumerate(dispatch.sequence):
            if number == moved or current.jobs[number].space_from == before.clear:
                first = min(first, space_free_from(dispatch, rank))
    return max(0, first)
