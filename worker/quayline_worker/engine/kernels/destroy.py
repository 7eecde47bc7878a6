"""Choosing the calls that a move takes out."""

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import is_as_before
from quayline_worker.engine.core.rng import between, happens, uniform
from quayline_worker.engine.kernels.lines import first_starting, remove
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import is_faulty
from quayline_worker.jit import helper


@helper
def destroy(state: State, operator: Row) -> None:
    """Remove a cluster of calls, close in time, into `state.picks`. Where changes count, a second
    may clear the way back to where the call was before."""
    rng = state.rng
    state.tally.picked = 0
    count = between(rng, operator.fewest, operator.most)
    number = _choose_seed(state)
    stay, call = state.stays[number], state.port.calls[number]
    time = between(rng, stay.start, stay.clear)
    if stay.place == NOWHERE:
        time = call.earliest + between(rng, 0, state.settings.typical_stay)
    goes_back = state.tariff.change > 0 and _is_changed(state, number) and happens(rng, 0.4)
    second = between(rng, 1, count - 1) if goes_back and count > 1 else 0
    _remove_cluster(state, number, time, count - second)
    if second:
        time = call.previous_start + between(rng, 0, stay.clear - stay.start)
        _remove_cluster(state, number, time, second)


@helper
def _is_changed(state: State, number: int) -> bool:
    stay, call = state.stays[number], state.port.calls[number]
    return call.has_previous and not is_as_before(call, stay.quay, stay.position, stay.start)


@helper
def _choose_seed(state: State) -> int:
    calls = state.tally.calls
    number = int(state.seeds[between(state.rng, 0, state.settings.seeds - 1)])
    if state.tally.faults > 0 and happens(state.rng, 0.7):
        while not is_faulty(state, number, state.stays[number]):
            number = (number + 1) % calls
    elif state.tariff.change > 0 and happens(state.rng, 0.5):
        for _ in range(20):
            number = between(state.rng, 0, calls - 1)
            if _is_changed(state, number):
                break
    return number


@helper
def _remove_cluster(state: State, seed: int, time: int, count: int) -> None:
    tally, rng, stay, call = state.tally, state.rng, state.stays[seed], state.port.calls[seed]
    first = tally.picked
    if first == 0:
        _shortlist(state, seed, -1.0, count)
    for turn in range(between(rng, 1, 1 + (count >> 1)) + (count > 1)):
        lane = int(stay.lane)
        if (turn > 0 or first > 0 or stay.place == NOWHERE) and call.end_place > call.first_place:
            lane = state.port.places[between(rng, call.first_place, call.end_place - 1)].lane
        if turn > 0 and state.port.rules.has_calendar and happens(rng, 0.4):
            # Gangs tie a call to quays that it cannot use.
            lane = between(rng, 0, len(state.lines) - 1)
        if state.lines[lane].visited_in != tally.move * 2 + (first > 0):
            state.lines[lane].visited_in = tally.move * 2 + (first > 0)
            _shortlist_lane(state, lane, time, stay.low + stay.high, first, first + count)
    focus = time
    for index in range(first, tally.picked):
        picked = state.stays[state.picks[index].call]
        focus = min(focus, picked.start if picked.place != NOWHERE else -NEVER)
        remove(state, state.picks[index].call)
    for index in range(first, tally.picked):
        state.picks[index].focus = focus


@helper
def _shortlist_lane(state: State, lane: int, time: int, centre: int, first: int, end: int) -> None:
    """Calls are near by time and, to a degree drawn each time, by position."""
    rng, typical = state.rng, state.settings.typical_stay
    middle, span = first_starting(state, lane, time), end - first + 3
    blur = typical * (0.3 + 3 * uniform(rng) ** 2)
    steps_a_metre = typical * 0.002 * uniform(rng) if happens(rng, 0.4) else 0.0
    for index in range(max(0, middle - span), min(state.lines[lane].size, middle + span)):
        entry = state.entries[lane, index]
        if entry.call < state.tally.calls and entry.call != state.picks[0].call:
            stay = state.stays[entry.call]
            apart = max(0, entry.start - time, time - entry.clear) + blur * uniform(rng)
            if state.port.lanes[lane].cranes > 0 or stay.min_position < stay.max_position:
                apart += steps_a_metre * abs(stay.low + stay.high - centre)
            _shortlist(state, entry.call, apart + (first > 0) * 1e12, end)


@helper
def _shortlist(state: State, number: int, key: float, most: int) -> None:
    """Keep the `most` picks with the lowest keys, in order."""
    picks, slot = state.picks, state.tally.picked
    while slot > 0 and picks[slot - 1].key > key:
        picks[slot] = picks[slot - 1]
        slot -= 1
    picks[slot].call, picks[slot].key = number, key
    state.tally.picked = min(most, state.tally.picked + 1)


@helper
def shuffle_picks(state: State) -> None:
    """Choose the order of reinsertion: at random, or roughly by arrival, old start or size."""
    rng, count, order = state.rng, state.tally.picked, uniform(state.rng)
    blur = 2 * state.settings.typical_stay * uniform(rng)
    for index in range(count):
        number, focus = state.picks[index].call, state.picks[index].focus
        call, before = state.port.calls[number], state.saved_stays[number]
        key = uniform(rng) * blur
        if order < 0.25:
            key += max(call.earliest, focus)
        elif order < 0.5:
            key += before.start
        elif order < 0.6:
            key = -call.hull * (before.clear - before.start) * (0.5 + uniform(rng))
        if call.time_is_fixed or before.place == NOWHERE:
            key -= 1e12 * happens(rng, 0.8)
        slot = index
        while slot > 0 and state.picks[slot - 1].key > key:
            state.picks[slot] = state.picks[slot - 1]
            slot -= 1
        state.picks[slot].call, state.picks[slot].key, state.picks[slot].focus = number, key, focus
