"""Taking the better parts of the best plan into the current one.

Where two plans differ, the calls fall into groups that do not get in each other's way, whichever
plan each group is taken from. So a busy period once solved well is never lost to a later one.
"""

from quayline_worker.engine.core.layout import DEDICATED, NOWHERE, Row
from quayline_worker.engine.core.prices import price
from quayline_worker.engine.core.rail import cranes_cross
from quayline_worker.engine.kernels.lines import first_lasting, remove
from quayline_worker.engine.kernels.records import NEGLIGIBLE
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import hold_cranes_together, put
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
        state.groups[number].leader, state.groups[number].gain = number, 0.0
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
        state.groups[_leader(state, number)].gain += state.stays[number].price - theirs
    for number in range(calls):
        if state.groups[_leader(state, number)].gain > NEGLIGIBLE:
            remove(state, number)
    for number in range(calls):
        if state.groups[_leader(state, number)].gain > NEGLIGIBLE:
            put(state, number, state.best[number])
