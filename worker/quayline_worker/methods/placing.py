"""Finding a place and a time for one call after another."""

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import price
from quayline_worker.engine.core.timing import moor, next_berthing, work_steadily
from quayline_worker.jit import helper
from quayline_worker.methods.board import EITHER_END, Board, settle, trial_stay
from quayline_worker.methods.fitting import fits

# Rows of `Port.places`, from first up to end.
Places = tuple[int, int]


@helper
def all_places(call: Row) -> Places:
    return call.first_place, call.end_place


@helper
def only(place: int) -> Places:
    # Adding widens a stay's 32-bit field, which spares a second compilation of `find_spot`.
    return place + 0, place + 1


@helper
def find_spot(board: Board, number: int, places: Places, start: int) -> bool:
    """Give the call the free position nearest its aim at that time, looking up and down the
    quay. `state.retry` is then the next time at which something in the way has gone."""
    port, state, trial = board.port, board.state, trial_stay(board)
    call, aim, grid = port.calls[number], board.wishes[number].aim, port.rules.position_step
    while state.first_live < state.placed:
        if board.stays[board.timeline[state.first_live]].clear > start:
            break
        state.first_live += 1
    state.retry = least_off = NEVER
    for place_number in range(places[0], places[1]):
        place = port.places[place_number]
        for is_up in (True, False):
            end = place.min_position if is_up else place.max_position
            target = end if aim == EITHER_END else aim
            position = _snap(place, target, grid, is_up)
            while place.min_position <= position <= place.max_position:
                if abs(position - target) >= least_off:
                    break
                moor(port, call, trial, place_number, position, start)
                if fits(board, number, trial):
                    board.stays[number], least_off = trial, abs(position - target)
                    break
                position = _snap(place, state.next_up if is_up else state.next_down, grid, is_up)
    return least_off < NEVER


@helper
def _snap(place: Row, position: int, grid: int, is_up: bool) -> int:
    """The first position that the place could offer, going up or down from there."""
    if is_up:
        lowest: int = place.min_position
        return lowest if position <= lowest else -(-position // grid) * grid
    highest: int = place.max_position
    return highest if position >= highest else position // grid * grid


@helper
def first_start(board: Board, number: int) -> int:
    """Begins the search for a call: the first time at which it can and wants to berth."""
    call = board.port.calls[number]
    board.state.first_live = 0
    not_before = 0 if call.time_is_fixed else board.wishes[number].not_before
    return next_berthing(board.port, call, not_before)


@helper
def place_earliest(board: Board, number: int, places: Places) -> bool:
    """Berth the call as early as it fits; with fewer cranes if it never would with those."""
    call, wish = board.port.calls[number], board.wishes[number]
    wanted = wish.cranes
    for cranes in range(wanted, call.min_cranes - 1, -1):
        wish.cranes, start = cranes, first_start(board, number)
        while start < NEVER:
            if find_spot(board, number, places, start):
                settle(board, number)
                return True
            start = next_berthing(board.port, call, board.state.retry)
    wish.cranes = wanted
    return False


@helper
def is_waiting_cheaper(board: Board, number: int, start: int) -> bool:
    """Whether lying at its aim from `start` would cost the call less than the spot it has, by
    the first objective."""
    port, stay, trial = board.port, board.stays[number], trial_stay(board)
    call, place, aim = port.calls[number], port.places[stay.place], board.wishes[number].aim
    position = max(place.min_position, min(aim, place.max_position))
    if start >= NEVER or aim == EITHER_END or position == stay.position:
        return False
    moor(port, call, trial, stay.place, position, start)
    tariff = board.tariffs[0]
    return work_steadily(port, number, trial, board.wishes[number].cranes) and (
        price(port, tariff, call, trial) < price(port, tariff, call, stay)
    )


@helper
def begin_plan(board: Board) -> None:
    """Clear the board, and place the calls whose time is fixed. If their wishes do not fit
    together, they get the fewest cranes that do, packed up the rail."""
    state = board.state
    for is_frugal in (False, True):
        state.packs_cranes_low, state.placed = is_frugal, 0
        for stay in board.stays:
            stay.place = NOWHERE
        for number in board.order[: state.fixed_calls]:
            call, wish = board.port.calls[number], board.wishes[number]
            if is_frugal:
                wish.cranes, wish.buffer, wish.handling = call.min_cranes, 0, 0
            while not place_earliest(board, number, all_places(call)):
                if wish.cranes >= call.max_cranes:
                    break
                wish.cranes += 1
        if state.placed == state.fixed_calls:
            break
    state.packs_cranes_low = False


@helper
def place_all_earliest(board: Board) -> None:
    begin_plan(board)
    for number in board.order[board.state.fixed_calls :]:
        place_earliest(board, number, all_places(board.port.calls[number]))
