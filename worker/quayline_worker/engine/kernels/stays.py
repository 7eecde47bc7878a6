"""What follows from a stay's place and times: its price, its freedom to slide, its conflicts."""

from quayline_worker.engine.core.layout import DEDICATED, NOWHERE, Row
from quayline_worker.engine.core.prices import place_price, price, time_price
from quayline_worker.engine.core.rail import block_bits, find_usable_cranes
from quayline_worker.engine.core.space import need_no_margin, round_down, round_up
from quayline_worker.engine.core.spells import work_done
from quayline_worker.engine.core.timing import WORK_TOLERANCE
from quayline_worker.engine.kernels.gangs import book
from quayline_worker.engine.kernels.lines import enter, keep, save
from quayline_worker.engine.kernels.state import State
from quayline_worker.jit import helper


@helper
def is_faulty(state: State, number: int, stay: Row) -> bool:
    return bool(stay.place == NOWHERE or stay.unberth > state.port.calls[number].deadline)


@helper
def may_share_space(state: State, number: int, stay: Row, other_number: int) -> bool:
    """The two exceptions: closures spare a call alongside, and pinned calls need no margin."""
    call, other_call = state.port.calls[number], state.port.calls[other_number]
    if call.is_closure or other_call.is_closure:
        are_both = call.is_closure and other_call.is_closure
        return bool(are_both or call.is_alongside or other_call.is_alongside)
    return need_no_margin(state.port, call, stay, other_call, state.stays[other_number])


@helper
def share_space(state: State, number: int, stay: Row, other_number: int) -> bool:
    other = state.stays[other_number]
    overlap = stay.low < other.high and other.low < stay.high
    return bool(overlap and not may_share_space(state, number, stay, other_number))


@helper
def hold_cranes_together(state: State, stay: Row, other: Row) -> bool:
    return bool(
        state.port.rules.crane_mode == DEDICATED
        and stay.cranes > 0
        and other.cranes > 0
        and stay.begin < other.release
        and other.begin < stay.release
    )


@helper
def _limit_sliding(state: State, number: int) -> None:
    """A stay may slide only while its times and its cranes stay good."""
    port, stay, call = state.port, state.stays[number], state.port.calls[number]
    place, lane = port.places[stay.place], port.lanes[stay.lane]
    low, high = place.min_position, place.max_position
    if low < high and call.slowdown > 0:
        done = work_done(port, number, stay) + WORK_TOLERANCE / 2
        metres_off = int(min((done / place.work - 1) / call.slowdown, 1e9))
        low, high = max(low, call.preferred - metres_off), min(high, call.preferred + metres_off)
    if low < high and lane.has_short_reach and stay.cranes > 0:
        # On a staggered rail, cranes pushed the same way as a hull keep reaching it.
        is_named = port.rules.crane_mode == DEDICATED and state.lines[stay.lane].is_staggered
        needed = block_bits(stay) if is_named else stay.usable
        for index in range(lane.cranes):
            if (needed >> index) & 1:
                crane = port.cranes[lane.first_crane + index]
                low, high = max(low, crane.low - call.hull + 1), min(high, crane.high - 1)
    grid = port.rules.position_step
    stay.min_position = min(round_up(low, grid), stay.position)
    stay.max_position = max(round_down(high, grid), stay.position)


@helper
def refresh(state: State, number: int) -> None:
    """Bring a placed stay's derived fields, and the total price, up to date."""
    port, tariff = state.port, state.tariff
    stay, call = state.stays[number], port.calls[number]
    find_usable_cranes(port, number, stay)
    _limit_sliding(state, number)
    now = price(port, tariff, call, stay)
    state.tally.price += now - stay.price
    state.tally.version += 1
    stay.price = now
    start, unberth, sail = int(stay.start), int(stay.unberth), int(stay.sail)
    delay, quay, position = 1 + (state.settings.typical_stay >> 2), stay.quay, stay.position
    stay.urgency = (
        time_price(port, tariff, call, start + delay, unberth + delay, sail + delay)
        - time_price(port, tariff, call, start, unberth, sail)
        + place_price(tariff, call, quay, position, start + delay)
        - place_price(tariff, call, quay, position, start)
    ) / delay


@helper
def move_along(state: State, number: int, metres: int) -> None:
    stay = state.stays[number]
    save(state, number)
    stay.position += metres
    stay.low += metres
    stay.high += metres
    refresh(state, number)


@helper
def overwrite(state: State, number: int, new: Row) -> None:
    """Give a call a new stay. Its line is left to the caller."""
    keep(state, number)
    stay = state.stays[number]
    counted_price, counted_cover = stay.price, stay.cover
    book(state, stay, -1)
    state.stays[number] = new
    book(state, stay, 1)
    stay.price, stay.cover = counted_price, counted_cover
    save(state, number)
    refresh(state, number)


@helper
def put(state: State, number: int, new: Row) -> int:
    """Place a removed call. Gives its index in the line."""
    overwrite(state, number, new)
    return enter(state, number)


@helper
def leave_out(state: State, number: int) -> None:
    """Charge for a removed call that found no room."""
    fine = 100 * state.tariff.missed_deadline
    state.stays[number].price += fine
    state.tally.price += fine
