"""The kernel that Python calls: so many iterations of destroy, repair and accept.

A move changes the current plan into the candidate in place, and is undone unless accepted.
"""

import math

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.rng import uniform
from quayline_worker.engine.kernels.archive import offer
from quayline_worker.engine.kernels.gangs import clear_bookings
from quayline_worker.engine.kernels.inserting import floor_price, insert
from quayline_worker.engine.kernels.lines import begin_move, enter, keep, undo_move
from quayline_worker.engine.kernels.records import NEGLIGIBLE, NOTICEABLE
from quayline_worker.engine.kernels.repair import destroy_and_repair
from quayline_worker.engine.kernels.scoring import accept, evaluate
from quayline_worker.engine.kernels.smoothing import smooth
from quayline_worker.engine.kernels.splicing import splice
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import leave_out, put
from quayline_worker.engine.kernels.tactics import follow_sketch, set_greedy
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference

# Mending a fault gains far more than this, and says nothing about the operator.
_MOST_GAIN = 1e3
_QUEUE_LOOKED_AT = 50


@helper
def _load(state: State) -> None:
    """Build everything anew from `stays` and the tariff, as one move from an empty quay.

    The calls that have no place are inserted in the order of `picks`, whose keys are the shares
    of a full buffer to keep after each.
    """
    tally, trial = state.tally, state.scratch.chosen
    for line in state.lines:
        line.size = 0
    for closure in range(tally.calls, len(state.stays)):
        enter(state, closure)
    for goal in state.goals:
        goal.current = 0.0
    tally.price = tally.cover_sum = tally.cover_squares = 0.0
    tally.faults, tally.is_stale, state.tactic.order_change = tally.calls, False, -1.0
    clear_bookings(state)
    begin_move(state)
    for number in range(tally.calls):
        set_greedy(state, number)
        state.notes[number].floor = floor_price(state, number)
        state.scratch.chosen = state.stays[number]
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
            set_greedy(state, pick.call)
            if is_first_try:
                state.tactic.pad_share, state.tactic.focus = pick.key, _queue_front(state, index)
                if state.settings.follows_sketch:
                    follow_sketch(state, pick.call)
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
    """Keep the evaluated plan if it is the best for this direction, or new to the front."""
    if energy < state.tally.best_energy:
        state.tally.best_energy = energy
        for number in range(state.tally.calls):
            state.best[number] = state.stays[number]
    if state.candidate.faults == 0:
        for index in range(len(state.goals)):
            state.values[index] = state.goals[index].candidate
        offer(state.archive, state.values, state.stays)


@helper
def _choose_operator(state: State) -> Row:
    share = uniform(state.rng)
    for index in range(len(state.operators) - 1):
        share -= state.operators[index].share
        if share < 0:
            return state.operators[index]
    return state.operators[len(state.operators) - 1]


@helper
def _iterate(state: State, temperature: float) -> None:
    tally, operator = state.tally, _choose_operator(state)
    # Drawing the threshold first lets a hopeless move be given up half made.
    threshold = tally.energy - temperature * math.log(1 - uniform(state.rng)) + NEGLIGIBLE
    ceiling, effort = tally.price + threshold - tally.energy, tally.effort
    for goal in state.goals:
        ceiling += goal.excess_weight * max(0.0, goal.current - goal.limit)
    begin_move(state)
    energy = math.inf
    if destroy_and_repair(state, operator, ceiling, temperature):
        energy = evaluate(state)
        _record(state, energy)
    operator.tries += 1
    operator.effort += tally.effort - effort + 5
    if energy > threshold:
        undo_move(state)
        return
    change = energy - tally.energy
    if abs(change) > NOTICEABLE:
        tally.uphill += change > 0
        operator.gain += min(max(0.0, -change), _MOST_GAIN)
    accept(state, energy)


@helper
def _try_splicing(state: State) -> None:
    begin_move(state)
    splice(state)
    _record(state, evaluate(state))
    undo_move(state)


@kernel
def anneal(
    whole_state: State, iterations: int, first_temperature: float, last_temperature: float
) -> None:
    state = by_reference(whole_state)
    if state.tally.is_stale:
        _load(state)
        accept(state, evaluate(state))
        if state.settings.smooths:
            smooth(state)
        _try_splicing(state)
        begin_move(state)
        _record(state, evaluate(state))
    cooling = last_temperature / first_temperature
    for iteration in range(iterations):
        _iterate(state, first_temperature * cooling ** (iteration / iterations))
        if state.tally.move % state.settings.splice_every == 0:
            _try_splicing(state)
