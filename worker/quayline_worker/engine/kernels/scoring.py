"""A plan's objectives, and the one number that the search minimises."""

import math

from quayline_worker.engine.core.layout import DEDICATED, NOWHERE, Row
from quayline_worker.engine.core.prices import MAKESPAN, ROBUSTNESS, SUM, price
from quayline_worker.engine.core.rail import block_bits
from quayline_worker.engine.kernels.lines import first_lasting, keep
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import is_faulty
from quayline_worker.jit import helper


@helper
def _cover(state: State, number: int) -> float:
    stay = state.stays[number]
    if stay.spells == 0:
        return 1.0
    lane, full = int(stay.lane), state.port.places[stay.place].full_buffer
    own_cranes = block_bits(stay) if state.port.rules.crane_mode == DEDICATED else 0
    buffer = full
    for index in range(first_lasting(state, lane, stay.work_end - 1), state.lines[lane].size):
        entry = state.entries[lane, index]
        if entry.start - stay.unberth >= buffer:
            break
        if entry.call >= state.tally.calls:
            continue
        other = state.stays[entry.call]
        if entry.start >= stay.unberth and stay.low < other.high and other.low < stay.high:
            buffer = min(buffer, entry.start - stay.unberth)
        if other.cranes > 0 and other.begin >= stay.work_end and own_cranes & block_bits(other):
            buffer = min(buffer, other.begin - stay.work_end)
    return float(buffer / full)


@helper
def _update_covers(state: State) -> None:
    for touched in range(state.tally.touched):
        lane = state.touched_lanes[touched]
        line = state.lines[lane]
        first = first_lasting(state, lane, line.since - state.settings.longest_buffer - 1)
        for index in range(first, line.size):
            entry = state.entries[lane, index]
            if entry.start > line.until:
                break
            if entry.call < state.tally.calls:
                state.tally.effort += 1
                cover = _cover(state, entry.call)
                if cover != state.stays[entry.call].cover:
                    keep(state, entry.call)
                    state.stays[entry.call].cover = cover


@helper
def _makespan(state: State) -> float:
    last = 0
    for lane in range(len(state.lines)):
        for index in range(state.lines[lane].size - 1, -1, -1):
            entry = state.entries[lane, index]
            if entry.reach <= last:
                break
            if entry.call < state.tally.calls:
                last = max(last, state.stays[entry.call].unberth)
    return float(last * state.port.rules.step_min / 60)


@helper
def _count(state: State, number: int, stay: Row, sign: int) -> None:
    """Add a stay to the candidate totals, or with a sign of -1 take it away."""
    candidate = state.candidate
    candidate.faults += sign * is_faulty(state, number, stay)
    if stay.place == NOWHERE:
        return
    candidate.cover_sum += sign * stay.cover
    candidate.cover_squares += sign * stay.cover**2
    for index in range(len(state.goals)):
        if state.goals[index].kind == SUM:
            tariff, call = state.goal_tariffs[index], state.port.calls[number]
            state.goals[index].candidate += sign * price(state.port, tariff, call, stay)


@helper
def evaluate(state: State) -> float:
    """Work out the totals of the plan as the move left it, and give its energy."""
    tally, candidate = state.tally, state.candidate
    if state.settings.needs_cover:
        _update_covers(state)
    candidate.faults = tally.faults
    candidate.cover_sum, candidate.cover_squares = tally.cover_sum, tally.cover_squares
    gangs = tally.gang_shifts - tally.accepted_gang_shifts
    wages = tally.gang_cost - tally.accepted_gang_cost
    for index in range(len(state.goals)):
        goal, tariff = state.goals[index], state.goal_tariffs[index]
        goal.candidate = goal.current + tariff.gang_shift * gangs + tariff.gang_cost * wages
    for index in range(tally.saved):
        number = state.saved_calls[index]
        _count(state, number, state.saved_stays[number], -1)
        _count(state, number, state.stays[number], 1)
    energy, mean = tally.price, candidate.cover_sum / tally.calls
    for goal in state.goals:
        if goal.kind == MAKESPAN:
            goal.candidate = _makespan(state)
        elif goal.kind == ROBUSTNESS:
            goal.candidate = -mean
        elif goal.kind != SUM:
            variance = candidate.cover_squares / tally.calls - mean**2
            goal.candidate = math.sqrt(variance) if variance > 1e-12 else 0.0
        if goal.kind != SUM:
            energy += goal.weight * goal.candidate
        energy += goal.excess_weight * max(0.0, goal.candidate - goal.limit)
    return float(energy)


@helper
def accept(state: State, energy: float) -> None:
    tally, candidate = state.tally, state.candidate
    tally.energy, tally.faults = energy, candidate.faults
    tally.cover_sum, tally.cover_squares = candidate.cover_sum, candidate.cover_squares
    tally.accepted_gang_shifts, tally.accepted_gang_cost = tally.gang_shifts, tally.gang_cost
    for goal in state.goals:
        goal.current = goal.candidate
