"""Moving a run of calls in time: closing up a hole, or making way for a call that displaces them.

The calls keep their order, their positions and their cranes. Each takes the earliest time that
those ahead of it leave, so that one change can move a whole queue.
"""

from quayline_worker.engine.core.layout import DEDICATED, FLEXIBLE, NEVER
from quayline_worker.engine.core.prices import is_as_before, wants_berth
from quayline_worker.engine.core.rail import (
    block_bits,
    cranes_cross,
    find_usable_cranes,
    next_outage_change,
)
from quayline_worker.engine.core.spells import work_differs
from quayline_worker.engine.core.timing import moor, next_berthing, work_steadily
from quayline_worker.engine.kernels.gangs import fewest_free_gangs, next_gang_change
from quayline_worker.engine.kernels.lines import mend_reach, save
from quayline_worker.engine.kernels.sharing import share_cranes, shed_cranes, spells_fit
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import overwrite, share_space
from quayline_worker.jit import helper

_MOST_TRIES = 40
# With the calls behind it, moving up gains roughly so many times what the call itself does.
_KNOCK_ON = 2.5


@helper
def _first_free(state: State, lane: int, index: int, time: int) -> tuple[int, int]:
    """The first start from `time` that leaves behind every stay ahead that is in the way, and the
    first that also lets its dedicated cranes begin at once. They differ only if it may idle."""
    entries = state.entries[lane]
    number = int(entries[index].call)
    stay, call, space = state.stays[number], state.port.calls[number], time
    is_dedicated = state.port.rules.crane_mode == DEDICATED
    for ahead in range(index - 1, -1, -1):
        entry = entries[ahead]
        if entry.reach <= space:
            break
        if entry.clear <= space:
            continue
        other = state.stays[entry.call]
        if share_space(state, number, stay, entry.call):
            space = entry.clear
        elif is_dedicated and cranes_cross(stay, other):
            time = max(time, other.release - call.mooring)
        time = max(time, space)
        space = space if call.may_idle else time
    return space, time


@helper
def _share_again(state: State, number: int, leaders: int) -> bool:
    """Find shared cranes for the trial stay. With nothing to gain, it keeps its spells."""
    stay, trial = state.stays[number], state.scratch.trial
    pivot, state.tactic.limits = stay.low + stay.high, 0
    most = int(stay.cranes)
    if state.tactic.spares and state.settings.wants_speed:
        most = state.port.calls[number].max_cranes
    if not share_cranes(state, number, trial, most, pivot, leaders):
        return False
    if state.port.rules.crane_mode != FLEXIBLE or trial.cranes == 0:
        return True
    is_no_better = trial.start == stay.start and trial.sail >= stay.sail
    if is_no_better and spells_fit(state, number, stay, pivot, leaders):
        state.scratch.trial = stay
    elif state.tactic.sheds:
        state.scratch.chosen = trial
        shed_cranes(state, number, pivot, leaders)
        state.scratch.trial = state.scratch.chosen
    return True


@helper
def _work_at(state: State, lane: int, index: int, start: int, begin: int) -> bool:
    """Make the trial the entry's stay at another start, with its cranes."""
    port, trial = state.port, state.scratch.trial
    number = int(state.entries[lane, index].call)
    stay = state.stays[number]
    state.scratch.trial, state.choice.short_until = stay, 0
    moor(port, port.calls[number], trial, stay.place, stay.position, start)
    trial.begin = begin
    if port.rules.crane_mode != DEDICATED:
        return _share_again(state, number, index)
    if not work_steadily(port, number, trial, stay.cranes):
        return False
    gangs, state.choice.short_until = fewest_free_gangs(state, number, trial, index)
    if gangs < stay.cranes:
        return False
    if port.lanes[lane].first_outage == port.lanes[lane].end_outage:
        return True
    find_usable_cranes(port, number, trial)
    return block_bits(trial) == block_bits(stay) and block_bits(stay) & ~trial.usable == 0


@helper
def _next_chance(state: State, lane: int, index: int, start: int) -> int:
    """The next start after `start` at which other cranes or gangs may be free."""
    mooring = state.port.calls[state.entries[lane, index].call].mooring
    begin = start + mooring
    chance = next_outage_change(state.port, state.port.lanes[lane], begin, begin + NEVER)
    for ahead in range(index - 1, -1, -1):
        if state.entries[lane, ahead].reach <= begin:
            break
        other = state.stays[state.entries[lane, ahead].call]
        for spell in range(other.spells):
            if other.spell_end[spell] > begin:
                chance = min(chance, other.spell_end[spell])
    return int(next_gang_change(state, begin, chance) - mooring)


@helper
def _retime_entry(state: State, lane: int, index: int) -> bool:
    port, number = state.port, int(state.entries[lane, index].call)
    stay, call = state.stays[number], port.calls[number]
    space, time = _first_free(state, lane, index, stay.start if call.is_closure else call.earliest)
    if call.is_closure:
        return bool(time == stay.start)
    if space < stay.start and _is_worth_keeping(state, number, space):
        space, time = stay.start, max(time, stay.start)
    unhurried = stay.begin - call.mooring
    idles = unhurried > stay.start or wants_berth(state.tariff, call, space)
    may_stay = space <= stay.start and time <= unhurried and state.tally.overloaded == 0
    is_at_best = time == unhurried and (space == stay.start or not idles)
    if may_stay and is_at_best and port.rules.crane_mode == DEDICATED and call.slowdown == 0:
        return True
    for _ in range(_MOST_TRIES):
        start = ready = next_berthing(port, call, time)
        if call.may_idle and (idles or start > time):
            start = next_berthing(port, call, space)
            ready = max(start, time)
        if ready >= NEVER:
            break
        if _work_at(state, lane, index, start, ready + call.mooring):
            if work_differs(stay, state.scratch.trial):
                _take_trial(state, number, index, may_stay)
            return True
        time = _next_chance(
            state, lane, index, max(ready, state.choice.short_until - 1 - call.mooring)
        )
        if port.rules.crane_mode == FLEXIBLE:
            space = time
    return False


@helper
def _take_trial(state: State, number: int, leaders: int, may_stay: bool) -> None:
    """Moving up can cost more gangs than the time is worth. The call then stays, if it may."""
    stay, price = state.stays[number], state.tally.price
    may_stay = may_stay and state.settings.pays_for_gangs
    if may_stay:
        state.scratch.chosen = stay
        if state.port.rules.crane_mode != DEDICATED:
            may_stay = spells_fit(state, number, stay, stay.low + stay.high, leaders)
    save(state, number)
    overwrite(state, number, state.scratch.trial)
    if may_stay and state.tally.price > price:
        overwrite(state, number, state.scratch.chosen)


@helper
def _is_worth_keeping(state: State, number: int, earlier: int) -> bool:
    """Whether the call is as in the plan being revised, and moving up would not repay a change."""
    stay, call, tariff = state.stays[number], state.port.calls[number], state.tariff
    if tariff.change == 0 or not is_as_before(call, stay.quay, stay.position, stay.start):
        return False
    steps = stay.start - next_berthing(state.port, call, earlier)
    return bool(_KNOCK_ON * steps * stay.urgency <= tariff.change)


@helper
def retime(state: State, lane: int, first: int, until: int) -> bool:
    """Retime the entries from `first` that start by `until`, and any that those disturb.

    False if one finds no time; the move must then be undone.
    """
    entries, size = state.entries[lane], state.lines[lane].size
    index, succeeded = first, True
    while succeeded and index < size and entries[index].start <= until:
        entry, version = entries[index], state.tally.version
        succeeded = _retime_entry(state, lane, index)
        stay = state.stays[entry.call]
        if state.tally.version != version:
            until = max(until, entry.clear, stay.clear)
        entry.start, entry.clear = stay.start, stay.clear
        entry.reach = max(entries[index - 1].reach, entry.clear) if index > 0 else entry.clear
        index += 1
    state.tally.effort += 2 * (index - first)
    state.tally.version += 1
    mend_reach(state, lane, _sort(state, lane, first, index), index)
    return succeeded


@helper
def _sort(state: State, lane: int, first: int, end: int) -> int:
    """Put the retimed entries back in order. Gives the first index that may have changed."""
    entries, lowest = state.entries[lane], first
    for index in range(first, end):
        call, start, clear = entries[index].call, entries[index].start, entries[index].clear
        slot = index
        while slot > 0 and entries[slot - 1].start > start:
            entries[slot] = entries[slot - 1]
            slot -= 1
        entries[slot].call, entries[slot].start, entries[slot].clear = call, start, clear
        lowest = min(lowest, slot)
    return lowest
