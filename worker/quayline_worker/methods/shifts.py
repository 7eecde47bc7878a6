"""Plays a laid-out plan through in time, while cranes shift between the calls at work.

Hsu and Jiao each bring a rule for dealing out the cranes, and run this for each lane:

    open_lane(board, lane)
    while advance(board):
        ...  # berth_arrivals, and set each gang's cranes between its fewest and most
        put_to_work(board)
"""

from quayline_worker.engine.core.layout import MAX_SPELLS, NEVER, NOWHERE, Row
from quayline_worker.engine.core.timing import leave, next_berthing, work_ends, work_needed
from quayline_worker.jit import helper
from quayline_worker.methods.board import PRESET, SHIFTS, Board, settle
from quayline_worker.methods.fitting import meets_closure
from quayline_worker.methods.placing import find_spot, is_waiting_cheaper, only


@helper
def allow(board: Board) -> bool:
    """Have the next plan laid out for shifting cranes, if the problem's rules let them shift."""
    state = board.state
    state.crane_rule = PRESET if state.cranes_can_shift else state.steady_rule
    return bool(state.cranes_can_shift)


@helper
def forbid(board: Board) -> None:
    """Have each call keep its cranes, for when shifting them broke a rule."""
    board.state.crane_rule = board.state.steady_rule


@helper
def open_lane(board: Board, lane: int) -> None:
    state = board.state
    state.crane_rule, state.rail = SHIFTS, board.port.lanes[lane].cranes
    state.now = state.wake = state.waiting = state.working = state.placed = state.first_live = 0
    for number in board.order:
        stay, wish = board.stays[number], board.wishes[number]
        if stay.place != NOWHERE and stay.lane == lane:
            wish.aim, wish.not_before = stay.position, stay.start
            # Until it berths, so that a call that never does is seen.
            stay.sail = NEVER
            board.waiting[state.waiting] = number
            state.waiting += 1


@helper
def advance(board: Board) -> bool:
    """Move on to the next event, if there is one."""
    state, still_working = board.state, 0
    if state.wake >= NEVER:
        return False
    for number in board.working[: state.working]:
        stay, gang = board.stays[number], board.gangs[number]
        if stay.work_end > state.wake:
            worked = max(0, state.wake - max(state.now, stay.begin))
            gang.left -= worked * board.port.speeds[number, gang.cranes]
            _limit_change(board, number, state.wake)
            board.working[still_working] = number
            still_working += 1
    state.now, state.wake, state.working = state.wake, NEVER, still_working
    return True


@helper
def _limit_change(board: Board, number: int, now: int) -> None:
    call, stay, gang = board.port.calls[number], board.stays[number], board.gangs[number]
    change = board.port.rules.max_crane_change if stay.spells < MAX_SPELLS else 0
    if now <= stay.begin:
        change = call.max_cranes
    gang.fewest = max(call.min_cranes, gang.cranes - change)
    gang.most = min(call.max_cranes, gang.cranes + change)


@helper
def berth_arrivals(board: Board, spare: int) -> None:
    """Berth each call that is due, if there is room and its fewest cranes are spare."""
    state, still_waiting = board.state, 0
    for number in board.waiting[: state.waiting]:
        call, wish = board.port.calls[number], board.wishes[number]
        if wish.not_before <= state.now:
            wish.not_before = next_berthing(board.port, call, state.now)
        if wish.not_before > state.now:
            state.wake = min(state.wake, wish.not_before)
        elif spare >= call.min_cranes and _berth(board, number, min(spare, wish.cranes)):
            spare -= board.gangs[number].cranes
            continue
        board.waiting[still_waiting] = number
        still_waiting += 1
    state.waiting = still_waiting


@helper
def _berth(board: Board, number: int, cranes: int) -> bool:
    """A call that overran may be in the way: this one then moves along the quay, or waits."""
    state, stay, wish = board.state, board.stays[number], board.wishes[number]
    wanted, wish.cranes = wish.cranes, cranes
    has_spot = find_spot(board, number, only(stay.place), state.now)
    later = next_berthing(board.port, board.port.calls[number], state.retry)
    will_wait = not has_spot or is_waiting_cheaper(board, number, later)
    wish.cranes = wanted
    if will_wait:
        stay.sail, state.wake = NEVER, min(state.wake, later)
        return False
    settle(board, number)
    call, gang = board.port.calls[number], board.gangs[number]
    gang.left = work_needed(call, board.port.places[stay.place], stay.position)
    gang.cranes, gang.fewest, gang.most = cranes, call.min_cranes, call.max_cranes
    if stay.spells > 0:
        board.working[state.working] = number
        state.working += 1
    return True


@helper
def put_to_work(board: Board) -> None:
    """Begin a new spell wherever a gang has changed."""
    state = board.state
    for number in board.working[: state.working]:
        stay, gang = board.stays[number], board.gangs[number]
        if gang.cranes != stay.spell_cranes[stay.spells - 1]:
            begin = max(state.now, stay.begin)
            if begin > stay.begin:
                stay.spell_end[stay.spells - 1] = begin
                stay.spells += 1
            end = work_ends(board.port, number, stay, gang.cranes, begin, gang.left)
            end = min(NEVER, max(begin + 1, end))
            stay.spell_end[stay.spells - 1], stay.spell_cranes[stay.spells - 1] = end, gang.cranes
            leave(board.port, board.port.calls[number], stay, end)
            _count_cranes(stay)
        state.wake = min(state.wake, stay.work_end)


@helper
def _count_cranes(stay: Row) -> None:
    stay.cranes = stay.crane_steps = 0
    begin = stay.begin
    for spell in range(stay.spells):
        stay.cranes = max(stay.cranes, stay.spell_cranes[spell])
        stay.crane_steps += stay.spell_cranes[spell] * (stay.spell_end[spell] - begin)
        begin = stay.spell_end[spell]


@helper
def went_well(board: Board) -> bool:
    """False if a call missed its pinned time or last tide, or overran into a closure."""
    for number in board.order:
        call, stay = board.port.calls[number], board.stays[number]
        if stay.place == NOWHERE or stay.sail >= NEVER or meets_closure(board, call, stay):
            return False
    return True
