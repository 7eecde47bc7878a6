"""Finding a place and a time for one call after another."""

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import price
from quayline_worker.engine.core.timing import moor, next_berthing, work_steadily
from quayline_worker.jit import helper
from quayline_worker.methods.decoding.feasibility import fits
from quayline_worker.methods.decoding.plan import (
    EITHER_END,
    SIMULATED,
    PartialPlan,
    add_to_timeline,
)

# Rows of `Port.places`, from first up to end.
Places = tuple[int, int]


@helper
def all_places(call: Row) -> Places:
    return call.first_place, call.end_place


@helper
def only(place: int) -> Places:
    # Adding widens a stay's 32-bit field, which spares a second compilation of `find_position`.
    return place + 0, place + 1


@helper
def find_position(plan: PartialPlan, number: int, places: Places, start: int) -> bool:
    """Give the call the free position nearest its target at that time, looking up and down the
    quay. `state.retry` is then the next time at which something in the way has gone."""
    port, state, trial = plan.port, plan.state, plan.stays[-1]
    call, target, grid = port.calls[number], plan.requests[number].target, port.rules.position_step
    while state.first_live < state.placed:
        if plan.stays[plan.timeline[state.first_live]].clear > start:
            break
        state.first_live += 1
    state.retry = least_off = NEVER
    for place_number in range(places[0], places[1]):
        place = port.places[place_number]
        for is_up in (True, False):
            end = place.min_position if is_up else place.max_position
            ideal = end if target == EITHER_END else target
            position = snap(place, ideal, grid, is_up)
            for _ in range(1 + (state.sidesteps if state.crane_rule == SIMULATED else NEVER)):
                is_inside = place.min_position <= position <= place.max_position
                if not is_inside or abs(position - ideal) >= least_off:
                    break
                moor(port, call, trial, place_number, position, start)
                if fits(plan, number, trial):
                    plan.stays[number], least_off = trial, abs(position - ideal)
                    break
                position = snap(place, state.next_up if is_up else state.next_down, grid, is_up)
    return least_off < NEVER


@helper
def snap(place: Row, position: int, grid: int, is_up: bool) -> int:
    """The first position that the place could offer, going up or down from there."""
    if is_up:
        lowest: int = place.min_position
        return lowest if position <= lowest else -(-position // grid) * grid
    highest: int = place.max_position
    return highest if position >= highest else position // grid * grid


@helper
def first_start(plan: PartialPlan, number: int) -> int:
    """Begins the search for a call: the first time at which it can and wants to berth."""
    call = plan.port.calls[number]
    plan.state.first_live = 0
    not_before = 0 if call.time_is_fixed else plan.requests[number].not_before
    return next_berthing(plan.port, call, not_before)


@helper
def find_earliest(plan: PartialPlan, number: int, places: Places) -> bool:
    """Give the call the first stay that fits; with fewer cranes if it never would with those."""
    call, request = plan.port.calls[number], plan.requests[number]
    wanted = request.cranes
    for cranes in range(wanted, call.min_cranes - 1, -1):
        request.cranes, start = cranes, first_start(plan, number)
        while start < NEVER:
            if find_position(plan, number, places, start):
                return True
            start = next_berthing(plan.port, call, plan.state.retry)
    request.cranes = wanted
    return False


@helper
def place_earliest(plan: PartialPlan, number: int, places: Places) -> bool:
    is_found = find_earliest(plan, number, places)
    if is_found:
        add_to_timeline(plan, number)
    return is_found


@helper
def place_with_free_cranes(plan: PartialPlan, number: int) -> None:
    """Berth the call as early as its fewest cranes are free, with as many as are free then."""
    call, start = plan.port.calls[number], first_start(plan, number)
    while start < NEVER:
        retry = NEVER
        for cranes in range(call.max_cranes, call.min_cranes - 1, -1):
            plan.requests[number].cranes = cranes
            if find_position(plan, number, all_places(call), start):
                add_to_timeline(plan, number)
                return
            retry = min(retry, plan.state.retry)
        start = next_berthing(plan.port, call, retry)


@helper
def is_waiting_cheaper(plan: PartialPlan, number: int, start: int) -> bool:
    """Whether lying at its target from `start` would cost the call less than where it is, by
    the first objective."""
    port, stay, trial = plan.port, plan.stays[number], plan.stays[-1]
    call, place, target = port.calls[number], port.places[stay.place], plan.requests[number].target
    position = max(place.min_position, min(target, place.max_position))
    if start >= NEVER or target == EITHER_END or position == stay.position:
        return False
    moor(port, call, trial, stay.place, position, start)
    tariff = plan.tariffs[0]
    return work_steadily(port, number, trial, plan.requests[number].cranes) and (
        price(port, tariff, call, trial) < price(port, tariff, call, stay)
    )


@helper
def begin_plan(plan: PartialPlan) -> None:
    """Clear the plan, and place the calls whose time is fixed. If their requests do not fit
    together, they get the fewest cranes that do, packed up the rail."""
    state = plan.state
    for is_minimal in (False, True):
        state.packs_cranes_low, state.placed = is_minimal, 0
        for stay in plan.stays:
            stay.place = NOWHERE
        for number in plan.order[: state.fixed_calls]:
            call, request = plan.port.calls[number], plan.requests[number]
            if is_minimal:
                request.cranes, request.buffer, request.handling = call.min_cranes, 0, 0
            while not place_earliest(plan, number, all_places(call)):
                if request.cranes >= call.max_cranes:
                    break
                request.cranes += 1
        if state.placed == state.fixed_calls:
            break
    state.packs_cranes_low = False


@helper
def place_all_earliest(plan: PartialPlan) -> None:
    begin_plan(plan)
    for number in plan.order[plan.state.fixed_calls :]:
        place_earliest(plan, number, all_places(plan.port.calls[number]))
