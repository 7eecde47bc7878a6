"""What the methods of Hsu 2020 share: a position ranks the calls in order of placing, and the
second stage (section 4.2.3) turns it into a plan."""

import numpy as np

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import price
from quayline_worker.engine.core.timing import moor, next_berthing, work_steadily
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods.archive import Floats, Genome, Genomes, Ints
from quayline_worker.methods.decoding.insertion import (
    all_places,
    begin_plan,
    find_earliest,
    place_earliest,
    place_with_free_cranes,
    snap,
)
from quayline_worker.methods.decoding.instance import Instance
from quayline_worker.methods.decoding.plan import (
    EITHER_END,
    PRESET,
    PartialPlan,
    add_to_timeline,
    follow_order,
)
from quayline_worker.methods.decoding.simulation import berth_arrivals, decode_in_two_stages

RANK = 0
PARTICLES, ITERATIONS = 64, 20


def rank_order(positions: Floats) -> Genomes:
    """Section 4.2.1, counting from 0: [0.2, 0.6, 0.7, 0.4] gives [0, 2, 3, 1]."""
    return np.asarray(positions.argsort(axis=1, kind="stable").argsort(axis=1), np.int64)


def first_come(instance: Instance, _cranes: Ints) -> Genome:
    return instance.plan.arrivals.argsort()[:, None]


def decode(plan: PartialPlan, genomes: Genomes, scores: Floats, sidesteps: int = 1) -> None:
    """Step 10 mends an overlap as step 7 does. With no `sidesteps` it only makes the call wait."""
    plan.state["sidesteps"] = sidesteps
    _decode(plan, genomes, scores)


@kernel
def _decode(plan: PartialPlan, genomes: Genomes, scores: Floats) -> None:
    decode_in_two_stages(by_reference(plan), genomes, scores, _lay_out, _hand_on_cranes)


@helper
def _lay_out(plan: PartialPlan, genome: Genome) -> None:
    """Each call wants to berth on arrival, at its preferred position, with all its cranes."""
    for number, call in enumerate(plan.port.calls):
        request = plan.requests[number]
        request.target = call.preferred if call.has_preferred else EITHER_END
        request.cranes, request.not_before = call.max_cranes, 0
        plan.waiting[genome[number, RANK]] = number
    follow_order(plan, plan.waiting)
    begin_plan(plan)
    for turn in range(plan.state.fixed_calls, len(plan.order)):
        number = plan.order[turn]
        call = plan.port.calls[number]
        is_laid_out = call.has_preferred and _mend_overlaps(plan, turn)
        if plan.state.crane_rule != PRESET:
            # No simulation follows to find it cranes, and to mend the overlaps that are left.
            plan.stays[number].place = NOWHERE
            place_with_free_cranes(plan, number)
        elif is_laid_out:
            add_to_timeline(plan, number)
        else:
            place_earliest(plan, number, all_places(call))


@helper
def _mend_overlaps(plan: PartialPlan, turn: int) -> bool:
    """Steps 5 to 7: lay the call where it wants to be, and check it once against each earlier
    one, the latest first. A move may land it on one already checked; that is left to step 10."""
    number, placed = plan.order[turn], plan.state.placed
    stay, request = plan.stays[number], plan.requests[number]
    plan.state.placed = 0
    is_found = find_earliest(plan, number, all_places(plan.port.calls[number]))
    plan.state.placed = placed
    if is_found:
        for earlier in range(turn - 1, -1, -1):
            other = plan.stays[plan.order[earlier]]
            if _overlap(stay, other):
                _move_clear(plan, number, other)
        request.target, request.not_before = stay.position, stay.start
    return is_found


@helper
def _overlap(stay: Row, other: Row) -> bool:
    """Equation 17."""
    return bool(
        other.place != NOWHERE
        and other.lane == stay.lane
        and (stay.start < other.clear and other.start < stay.clear)
        and (stay.low < other.high and other.low < stay.high)
    )


@helper
def _move_clear(plan: PartialPlan, number: int, other: Row) -> None:
    """Equations 18 to 21: later, up the quay or down it, whichever costs least."""
    port, stay, trial = plan.port, plan.stays[number], plan.stays[-1]
    call, position, start = port.calls[number], stay.position, stay.start
    later = next_berthing(port, call, other.clear)
    least, least_off = _try(plan, number, stay.place, position, later), NEVER
    if least < np.inf:
        plan.stays[number] = trial
    for row in range(call.first_place, call.end_place):
        place = port.places[row]
        for is_up in (True, False):
            edge = other.high + place.below if is_up else other.low - place.above
            moved = snap(place, edge, port.rules.position_step, is_up)
            cost, off = _try(plan, number, row, moved, start), abs(moved - position)
            if cost < least or (cost == least < np.inf and off < least_off):
                plan.stays[number], least, least_off = trial, cost, off


@helper
def _try(plan: PartialPlan, number: int, row: int, position: int, start: int) -> float:
    """What the trial stay would cost there by the first objective; infinity if it cannot be."""
    port, trial = plan.port, plan.stays[-1]
    call, place = port.calls[number], port.places[row]
    if start >= NEVER or not place.min_position <= position <= place.max_position:
        return np.inf
    moor(port, call, trial, row, position, start)
    if not work_steadily(port, number, trial, plan.requests[number].cranes):
        return np.inf
    return price(port, plan.tariffs[0], call, trial)


@helper
def _hand_on_cranes(plan: PartialPlan) -> None:
    """Released cranes go to the calls at work, and the rest to those waiting."""
    working, spare = plan.working[: plan.state.working], plan.state.rail
    for number in working:
        spare -= plan.jobs[number].cranes
    for number in working:
        job = plan.jobs[number]
        handed_on = min(spare, job.most - job.cranes)
        job.cranes, spare = job.cranes + handed_on, spare - handed_on
    berth_arrivals(plan, spare)
