"""Ridding a finished plan of changes of crane that gain nothing.

The search takes any crane that is free and sheds any that the grid leaves over, which gives it room
to work in. Here each change is dropped, or moved to the turn of a shift, if no objective notices.
"""

from quayline_worker.engine.core.layout import NOWHERE, Row
from quayline_worker.engine.core.spells import sum_up_spells, work_done
from quayline_worker.engine.core.timing import WORK_TOLERANCE, first_period, work_ends, work_needed
from quayline_worker.engine.kernels.lines import begin_move, remove, undo_move
from quayline_worker.engine.kernels.records import NEGLIGIBLE
from quayline_worker.engine.kernels.scoring import accept, evaluate
from quayline_worker.engine.kernels.sharing import spells_fit
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import put
from quayline_worker.jit import helper

_PASSES = 3


@helper
def smooth(state: State) -> None:
    state.tactic.borrows = state.tactic.spares = False
    for _ in range(_PASSES):
        for number in range(state.tally.calls):
            spell = 0
            while state.stays[number].place != NOWHERE and spell + 1 < state.stays[number].spells:
                spell += not _improve_change(state, number, spell)


@helper
def _improve_change(state: State, number: int, spell: int) -> bool:
    """Try other times for the change that ends a spell."""
    stay, periods = state.stays[number], state.port.calendar.periods
    since = int(stay.spell_end[spell - 1] if spell > 0 else stay.begin)
    until = int(stay.spell_end[spell + 1])
    if _move_change(state, number, spell, since) or _move_change(state, number, spell, until):
        return True
    index = first_period(state.port, since)
    while periods[index].first < until:
        turn = periods[index].first
        if periods[index].is_turn and turn > since and _move_change(state, number, spell, turn):
            return True
        index += 1
    return False


@helper
def _move_change(state: State, number: int, spell: int, time: int) -> bool:
    trial = state.scratch.trial
    state.scratch.trial = state.stays[number]
    trial.spell_end[spell] = time
    _join_spells(trial)
    sum_up_spells(state.port, trial)
    if not _is_sound(state, number, trial):
        return False
    begin_move(state)
    remove(state, number)
    if spells_fit(state, number, trial, trial.low + trial.high, state.lines[trial.lane].size):
        put(state, number, trial)
        energy, tie_break = evaluate(state), state.goals[len(state.goals) - 1]
        is_better = tie_break.candidate < tie_break.current - 1e3 * NEGLIGIBLE
        for goal in state.goals[:-1]:
            is_better &= abs(goal.candidate - goal.current) <= NEGLIGIBLE * (1 + abs(goal.current))
        if is_better:
            accept(state, energy)
            return True
    undo_move(state)
    return False


@helper
def _join_spells(stay: Row) -> None:
    """Drop the spells of no length, and join neighbours that have the same count."""
    kept, begin = 0, stay.begin
    for spell in range(stay.spells):
        end, cranes = stay.spell_end[spell], stay.spell_cranes[spell]
        if end > begin:
            kept += kept == 0 or stay.spell_cranes[kept - 1] != cranes
            stay.spell_end[kept - 1], stay.spell_cranes[kept - 1] = end, cranes
        begin = end
    stay.spells = kept


@helper
def _is_sound(state: State, number: int, stay: Row) -> bool:
    """Whether the counts change gently enough, and finish the work in the stay's last step."""
    port, last = state.port, stay.spells - 1
    if stay.spell_cranes[0] == 0 or stay.spell_cranes[last] == 0:
        return False
    for spell in range(last):
        before, after = stay.spell_cranes[spell], stay.spell_cranes[spell + 1]
        if min(before, after) > 0 and abs(before - after) > port.rules.max_crane_change:
            return False
    stay.spells = last
    left = work_needed(port.calls[number], port.places[stay.place], stay.position)
    left -= work_done(port, number, stay)
    stay.spells = last + 1
    begin = stay.spell_end[last - 1] if last > 0 else stay.begin
    end = work_ends(port, number, stay, stay.spell_cranes[last], begin, left)
    return bool(left > WORK_TOLERANCE and end == stay.work_end)
