"""One move of the search: take some calls out, and put them back."""

from quayline_worker.engine.core.layout import FLEXIBLE, NOWHERE, Row
from quayline_worker.engine.core.rng import happens, uniform
from quayline_worker.engine.kernels.destroy import destroy, shuffle_picks
from quayline_worker.engine.kernels.inserting import NO_ROOM, SPOILT, insert
from quayline_worker.engine.kernels.lines import first_lasting, first_starting, remove
from quayline_worker.engine.kernels.pushing import slide_back
from quayline_worker.engine.kernels.records import NOTICEABLE
from quayline_worker.engine.kernels.retiming import retime
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import leave_out, put
from quayline_worker.engine.kernels.tactics import (
    choose_thrift,
    defer,
    look_nearby,
    perturb,
    set_greedy,
    set_randomised,
)
from quayline_worker.jit import helper


@helper
def destroy_and_repair(state: State, operator: Row, ceiling: float, temperature: float) -> bool:
    """Make a move. False if it cannot end with a total price under `ceiling`."""
    destroy(state, operator)
    deferred = state.picks[0].call if operator.defers else NOWHERE
    choose_thrift(state)
    state.tactic.sheds, state.tactic.spares = state.settings.shed_chance > 0.5, False
    if not _tidy(state, operator.closes_first, operator.ripples if operator.defers else 0):
        return False
    shuffle_picks(state)
    ceiling += state.tally.picked * state.settings.leniency
    if operator.ripples > 0:
        # There is no telling what the calls behind will gain, but it will not make up for a fault.
        ceiling += state.tariff.missed_deadline / 2
    if not _repair(state, operator, ceiling, temperature, deferred):
        return False
    return _tidy(state, False, operator.ripples) and state.tally.overloaded == 0


@helper
def _repair(state: State, operator: Row, ceiling: float, temperature: float, deferred: int) -> bool:
    rng, tactic = state.rng, state.tactic
    noise = temperature * uniform(rng) if happens(rng, 0.5) else 0.0
    displacement = 0.3 + 0.9 * uniform(rng) if operator.displaces else 0.0
    borrows = state.port.rules.crane_mode == FLEXIBLE and happens(rng, operator.borrows)
    tactic.interest = 0.5 + 2 * uniform(rng) if borrows else 0.0
    gang_share = min(1.0, 1.5 * uniform(rng)) if state.settings.pays_for_gangs else 1.0
    perturbs = 2 * operator.perturbs * uniform(rng)
    for index in range(state.tally.picked):
        pick = state.picks[index]
        set_randomised(state, pick.call)
        tactic.noise, tactic.displacement, tactic.borrows = (
            tactic.noise + noise,
            displacement,
            borrows,
        )
        tactic.takes_cranes = operator.displaces and happens(rng, 0.5)
        if state.settings.pays_for_gangs and index + 1 < state.tally.picked:
            tactic.gang_share = gang_share
        look_nearby(state, operator, pick.call)
        if happens(rng, perturbs):
            perturb(state, pick.call)
        if pick.call == deferred:
            defer(state, pick.call)
        if not _insert_within(state, pick.call, ceiling):
            return False
    return True


@helper
def _insert_within(state: State, number: int, ceiling: float) -> bool:
    outcome = insert(state, number, state.notes[number].floor + ceiling - state.tally.price)
    if outcome == NO_ROOM:
        leave_out(state, number)
        return bool(state.tally.price <= ceiling)
    return outcome != SPOILT


@helper
def _tidy(state: State, closes_up: bool, ripples: int) -> bool:
    """Let the calls around a move's changes slide back, move up, and find better stays."""
    for touched in range(state.tally.touched):
        lane = state.touched_lanes[touched]
        line = state.lines[lane]
        if state.settings.has_preferences:
            slide_back(state, lane)
        first = first_starting(state, lane, line.since)
        if closes_up and not retime(state, lane, first, line.until):
            return False
    for touched in range(state.tally.touched if ripples > 0 else 0):
        _ripple(state, state.touched_lanes[touched], ripples)
    return True


@helper
def _ripple(state: State, lane: int, most: int) -> None:
    """Let the calls behind a change, one by one, take any better stay that it has opened."""
    line, count = state.lines[lane], 0
    until = line.until
    for index in range(first_lasting(state, lane, line.since), line.size):
        number = state.entries[lane, index].call
        if number < state.tally.calls and _could_gain(state, number):
            state.followers[count] = number
            count += 1
            if count == most:
                break
    for index in range(count):
        stay = state.stays[state.followers[index]]
        if stay.start > until:
            break
        clear = stay.clear
        if _improve(state, state.followers[index]):
            until = max(until, clear)


@helper
def _could_gain(state: State, number: int) -> bool:
    return bool(state.stays[number].price - state.notes[number].floor > NOTICEABLE / 10)


@helper
def _improve(state: State, number: int) -> bool:
    before, tactic, ceiling = state.scratch.spare, state.tactic, state.tally.price - NOTICEABLE / 10
    state.scratch.spare = state.stays[number]
    remove(state, number)
    set_greedy(state, number)
    tactic.focus = before.start - state.settings.typical_stay
    tactic.sheds = state.settings.shed_chance > 0.5
    if before.pad > 0:
        tactic.pad_share = (before.pad - 0.5) / state.port.places[before.place].full_buffer
    if insert(state, number, state.notes[number].floor + ceiling - state.tally.price) != NO_ROOM:
        return True
    put(state, number, before)
    return False
