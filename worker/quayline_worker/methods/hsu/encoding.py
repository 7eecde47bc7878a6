"""What the methods of Hsu 2020 share: a position ranks the calls in order of placing, and the
second stage (section 4.2.3) turns it into a plan."""

import numpy as np

from quayline_worker.engine.core.layout import NEVER
from quayline_worker.engine.core.prices import price
from quayline_worker.engine.core.timing import next_berthing
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods.archive import Floats, Genome, Genomes, Ints
from quayline_worker.methods.decoding.insertion import (
    all_places,
    begin_plan,
    find_position,
    first_start,
    is_waiting_cheaper,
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


@kernel
def decode(plan: PartialPlan, genomes: Genomes, scores: Floats) -> None:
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
    for number in plan.order[plan.state.fixed_calls :]:
        _resolve_overlaps(plan, number)


@helper
def _resolve_overlaps(plan: PartialPlan, number: int) -> None:
    """Up the quay, down the quay or later: whichever costs least (equations 18 to 21)."""
    port, call, tariff = plan.port, plan.port.calls[number], plan.tariffs[0]
    stay, start = plan.stays[number], first_start(plan, number)
    best_start, least = NEVER, np.inf
    while start < NEVER:
        is_found = _find_position_with_most_cranes(plan, number, start)
        if is_found and price(port, tariff, call, stay) < least:
            best_start, least = start, price(port, tariff, call, stay)
        start = next_berthing(port, call, plan.state.retry)
        if is_found and not is_waiting_cheaper(plan, number, start):
            break
    if best_start == NEVER:
        return
    if best_start != stay.start:
        # Waiting did not pay after all.
        plan.state.first_live = 0
        _find_position_with_most_cranes(plan, number, best_start)
    add_to_timeline(plan, number)


@helper
def _find_position_with_most_cranes(plan: PartialPlan, number: int, start: int) -> bool:
    """Where cranes cannot move later on, the call takes as many as are free now."""
    call = plan.port.calls[number]
    fewest = call.max_cranes if plan.state.crane_rule == PRESET else call.min_cranes
    for cranes in range(call.max_cranes, fewest - 1, -1):
        plan.requests[number].cranes = cranes
        if find_position(plan, number, all_places(call), start):
            return True
    return False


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
