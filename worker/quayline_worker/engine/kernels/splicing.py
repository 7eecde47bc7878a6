"""Taking the better parts of the best plan into the current one.

Where two plans differ, the calls fall into groups that do not get in each other's way, whichever
plan each group is taken from. So a busy period once solved well is never lost to a later one.
Groups still share gangs, so one that overloads a shift or costs more gangs than it saves goes back.
"""

from quayline_worker.engine.core.layout import DEDICATED, NOWHERE, Row, Rows
from quayline_worker.engine.core.prices import price
from quayline_worker.engine.core.rail import cranes_cross
from quayline_worker.engine.core.spells import work_differs
from quayline_worker.engine.kernels.lines import first_lasting, remove
from quayline_worker.engine.kernels.records import NEGLIGIBLE
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import hold_cranes_together, leave_out, put
from quayline_worker.jit import helper


@helper
def _leader(state: State, number: int) -> int:
    groups = state.groups
    while groups[number].leader != number:
        groups[number].leader = groups[groups[number].leader].leader
        number = groups[number].leader
    return number


@helper
def _clash(state: State, stay: Row, other: Row) -> bool:
    """Whether two stays that overlap in time might not go together."""
    if stay.low < other.high and other.low < stay.high:
        return True
    if state.port.rules.crane_mode != DEDICATED:
        return bool(stay.cranes > 0 and other.cranes > 0)
    return hold_cranes_together(state, stay, other) and cranes_cross(stay, other)


@helper
def _group_calls(state: State) -> None:
    calls = state.tally.calls
    for number in range(calls):
        group = state.groups[number]
        group.leader, group.next, group.gain, group.differs = number, NOWHERE, 0.0, False
    for number in range(calls):
        theirs = state.best[number]
        lane = int(theirs.lane)
        for index in range(first_lasting(state, lane, theirs.start), state.lines[lane].size):
            entry = state.entries[lane, index]
            if entry.start >= theirs.clear:
                break
            is_rival = entry.call < calls and entry.clear > theirs.start
            if is_rival and _clash(state, theirs, state.stays[entry.call]):
                state.groups[_leader(state, number)].leader = _leader(state, entry.call)


@helper
def splice(state: State) -> None:
    """A move that takes each group from the best plan where it is cheaper there."""
    port, calls = state.port, state.tally.calls
    for number in range(calls):
        if state.best[number].place == NOWHERE:
            return
    _group_calls(state)
    for number in range(calls):
        theirs = price(port, state.tariff, port.calls[number], state.best[number])
        leader = _leader(state, number)
        group = state.groups[leader]
        group.gain += state.stays[number].price - theirs
        group.differs |= work_differs(state.stays[number], state.best[number])
        if number != leader:
            state.groups[number].next, group.next = group.next, number
    for leader in range(calls):
        group, before = state.groups[leader], state.tally.price
        may_save_gangs = state.settings.pays_for_gangs and group.differs
        if group.leader == leader and (group.gain > NEGLIGIBLE or may_save_gangs):
            _replace_group(state, leader, state.best)
            if state.tally.overloaded > 0 or state.tally.price > before:
                _replace_group(state, leader, state.saved_stays)


@helper
def _replace_group(state: State, leader: int, stays: Rows) -> None:
    for is_removed in (False, True):
        number = leader
        while number != NOWHERE:
            if not is_removed:
                remove(state, number)
            elif stays[number].place != NOWHERE:
                put(state, number, stays[number])
            else:
                leave_out(state, number)
            number = state.groups[number].next
