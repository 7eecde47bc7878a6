"""The kernel that Python calls: so many moves, accepted by simulated annealing."""

import math

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.rng import uniform
from quayline_worker.engine.kernels.archive import offer
from quayline_worker.engine.kernels.inserting import floor_price, insert
from quayline_worker.engine.kernels.lines import begin_move, enter, keep, undo_move
from quayline_worker.engine.kernels.records import NEGLIGIBLE, NOTICEABLE
from quayline_worker.engine.kernels.recreate import leave_out, ruin_and_recreate
from quayline_worker.engine.kernels.scoring import accept, appraise
from quayline_worker.engine.kernels.splicing import splice
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import put
from quayline_worker.engine.kernels.whims import be_greedy
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference

# Mending a fault gains far more than this, and says nothing about the kind of move.
_MOST_GAIN = 1e3
_QUEUE_LOOKED_AT = 50


@helper
def _load(state: State) -> None:
    """Build everything anew from `stays` and the tariff, as one move from an empty quay.

    The calls that have no place are inserted in the order of `picks`, whose keys are the shares
    of a full buffer to keep after each.
    """
    tally, trial = state.tally, state.drafts[1]
    for line in state.lines:
        line.size = 0
    for closure in range(tally.calls, len(state.stays)):
        enter(state, closure)
    for goal in state.goals:
        goal.value = 0.0
    tally.price = tally.cover_sum = tally.cover_squares = 0.0
    tally.faults, tally.is_stale = tally.calls, False
    begin_move(state)
    for number in range(tally.calls):
        be_greedy(state, number)
        state.notes[number].floor = floor_price(state, number)
        state.drafts[1] = state.stays[number]
        state.stays[number].place, state.stays[number].price = NOWHERE, 0.0
        keep(state, number)
        if trial.place != NOWHERE:
            put(state, number, trial)
    for index in range(tally.picked):
        _insert_pick(state, index)
    for number in range(tally.calls):
        if state.stays[number].place == NOWHERE:
            state.stays[number].price = state.notes[number].floor
            tally.price += state.notes[number].floor
            leave_out(state, number)


@helper
def _insert_pick(state: State, index: int) -> None:
    pick = state.picks[index]
    for is_first_try in (True, False):
        if state.stays[pick.call].place == NOWHERE:
            be_greedy(state, pick.call)
            if is_first_try:
                state.whim.pad_share, state.whim.focus = pick.key, _queue_front(state, index)
            insert(state, pick.call, math.inf)


@helper
def _queue_front(state: State, index: int) -> int:
    """Where to begin looking for a pick's start. Searching all of an endless queue for a gap
    that the calls before it have already passed over would take quadratic time."""
    if index < 2 * _QUEUE_LOOKED_AT:
        return -NEVER
    front = NEVER
    for earlier in range(index - 2 * _QUEUE_LOOKED_AT, index - _QUEUE_LOOKED_AT):
        number = state.picks[earlier].call
        if state.port.calls[number].time_is_fixed or state.stays[number].place == NOWHERE:
            return -NEVER
        front = min(front, state.stays[number].start)
    return front


@helper
def _record(state: State, energy: float) -> None:
    """Keep the appraised plan if it is the best for this direction, or new to the front."""
    if energy < state.tally.elite_energy:
        state.tally.elite_energy = energy
        for number in range(state.tally.calls):
            state.elite[number] = state.stays[number]
    if state.proposed.faults == 0:
        for index in range(len(state.goals)):
            state.values[index] = state.goals[index].proposed
        offer(state.archive, state.values, state.stays)


@helper
def _choose_move(state: State) -> Row:
    share = uniform(state.rng)
    for index in range(len(state.moves) - 1):
        share -= state.moves[index].share
        if share < 0:
            return state.moves[index]
    return state.moves[len(state.moves) - 1]


@helper
def _iterate(state: State, temperature: float) -> None:
    tally, move = state.tally, _choose_move(state)
    # Drawing the threshold first lets a hopeless move be given up half made.
    threshold = tally.energy - temperature * math.log(1 - uniform(state.rng)) + NEGLIGIBLE
    ceiling, effort = tally.price + threshold - tally.energy, tally.effort
    for goal in state.goals:
        ceiling += goal.excess_weight * max(0.0, goal.value - goal.limit)
    begin_move(state)
    energy = math.inf
    if ruin_and_recreate(state, move, ceiling, temperature):
        energy = appraise(state)
        _record(state, energy)
    move.tries += 1
    move.effort += tally.effort - effort + 5
    if energy > threshold:
        undo_move(state)
        return
    change = energy - tally.energy
    if abs(change) > NOTICEABLE:
        tally.uphill += change > 0
        move.gain += min(max(0.0, -change), _MOST_GAIN)
    accept(state, energy)


@helper
def _try_splicing(state: State) -> None:
    begin_move(state)
    splice(state)
    _record(state, appraise(state))
    undo_move(state)


@kernel
def anneal(
    whole_state: State, iterations: int, first_temperature: float, last_temperature: float
) -> None:
    state = by_reference(whole_state)
    if state.tally.is_stale:
        _load(state)
        accept(state, appraise(state))
        _try_splicing(state)
        begin_move(state)
        _record(state, appraise(state))
    cooling = last_temperature / first_temperature
    for iteration in range(iterations):
        _iterate(state, first_temperature * cooling ** (iteration / iterations))
        if state.tally.move % state.settings.splice_every == 0:
            _try_splicing(state)
