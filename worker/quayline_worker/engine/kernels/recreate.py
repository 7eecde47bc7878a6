"""One move of the search: take some calls out, and put them back with a little mischief."""

from quayline_worker.engine.core.chance import between, happens, uniform
from quayline_worker.engine.core.layout import FLEXIBLE, NEVER, NOWHERE, Row
from quayline_worker.engine.kernels.inserting import NO_ROOM, SPOILT, insert
from quayline_worker.engine.kernels.lines import first_lasting, first_starting, lift
from quayline_worker.engine.kernels.pushing import slide_back
from quayline_worker.engine.kernels.retiming import retime
from quayline_worker.engine.kernels.ruin import ruin, shuffle_picks
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import put
from quayline_worker.jit import helper

_LONGEST_DEFERRAL = 80


@helper
def be_greedy(state: State, number: int) -> None:
    """Set the whim to take the cheapest stay of all, delaying nobody."""
    whim, call = state.whim, state.port.calls[number]
    whim.min_cranes, whim.max_cranes = call.min_cranes, call.max_cranes
    if state.settings.wants_most_cranes:
        whim.min_cranes = call.max_cranes
    whim.only_lane, whim.not_before, whim.focus, whim.patience = NOWHERE, 0, -NEVER, NEVER
    whim.lean, whim.side, whim.pad_share = -1.0, 0, 0.0
    whim.noise, whim.barging, whim.limits = state.settings.unit * 1e-8, 0.0, 0
    whim.takes_cranes = whim.sheds = False
    whim.pushes = state.settings.pushes


@helper
def leave_out(state: State, number: int) -> None:
    """Charge for a lifted call that found no room."""
    fine = 100 * state.tariff.missed_deadline
    state.stays[number].price += fine
    state.tally.price += fine


@helper
def _bend(state: State, number: int) -> None:
    """Rule out the greedy choice in one way: the best plan often needs a call to hold back."""
    whim, dice, call = state.whim, state.dice, state.port.calls[number]
    typical, kind = state.settings.typical_stay, uniform(dice)
    has_choice = call.min_cranes < call.max_cranes
    if kind < 0.35 and has_choice and state.port.rules.crane_mode == FLEXIBLE:
        before, dip = state.saved_stays[number], state.limits[0]
        other = state.picks[between(dice, 0, state.tally.picked - 1)].call
        dip.start = between(dice, call.earliest, max(call.earliest, before.work_end))
        if happens(dice, 0.6):
            arrival = state.port.calls[other].earliest + call.mooring
            dip.start = arrival if happens(dice, 0.5) else state.saved_stays[other].begin
        dip.end = dip.start + between(dice, 1, typical) if happens(dice, 0.6) else NEVER
        dip.cranes, whim.limits = between(dice, call.min_cranes, call.max_cranes - 1), 1
    elif kind < 0.65 and has_choice:
        whim.min_cranes = whim.max_cranes = between(dice, call.min_cranes, call.max_cranes)
    elif kind < 0.8 and call.end_place > call.first_place:
        whim.lean = uniform(dice) if happens(dice, 0.6) else 0.9999 * between(dice, 0, 1)
        whim.only_lane = state.port.places[between(dice, call.first_place, call.end_place - 1)].lane
    elif kind < 0.9 and not call.time_is_fixed:
        start = call.earliest if happens(dice, 0.5) else state.saved_stays[number].start
        whim.not_before = start + 1 + int(typical * uniform(dice) ** 2)


@helper
def _choose_pad(state: State, number: int) -> float:
    before, dice = state.saved_stays[number], state.dice
    if before.place == NOWHERE or not state.settings.needs_cover:
        return 0.0
    full, kind = state.port.places[before.place].full_buffer, uniform(dice)
    if kind < 0.45 and full > 0:
        return float(min(1.0, before.pad / full))
    if kind < 0.65:
        return float(before.cover)
    if kind < 0.75:
        return uniform(dice) if kind < 0.7 else state.tally.cover_sum / state.tally.calls
    return 1.0 if happens(dice, state.settings.pad_share) else 0.0


@helper
def _tidy(state: State, closes_up: bool) -> bool:
    for touched in range(state.tally.touched):
        lane = state.touched_lanes[touched]
        line = state.lines[lane]
        if state.settings.has_wishes:
            slide_back(state, lane)
        if closes_up and not retime(
            state, lane, first_starting(state, lane, line.since), line.until
        ):
            return False
    return True


@helper
def _defer(state: State, number: int) -> None:
    """Send a call far down the queue, most often to its end: a long stay holds up many."""
    before = state.saved_stays[number]
    size = state.lines[before.lane].size
    if before.place == NOWHERE or size == 0:
        return
    index = first_starting(state, before.lane, before.start)
    index += int(_LONGEST_DEFERRAL * uniform(state.dice))
    state.whim.focus = state.entries[before.lane, min(index, size - 1)].start


@helper
def _ripple(state: State, move: Row) -> None:
    """Let the calls behind a change, one by one, take any better stay that it has opened."""
    for touched in range(state.tally.touched):
        lane = state.touched_lanes[touched]
        line, count = state.lines[lane], 0
        until = line.until
        for index in range(first_lasting(state, lane, line.since), line.size):
            number = state.entries[lane, index].call
            is_call = number < state.tally.calls
            if is_call and state.stays[number].price > state.notes[number].floor + 1e-6:
                state.followers[count] = number
                count += 1
                if count == move.ripples:
                    break
        for index in range(count):
            number, before = state.followers[index], state.drafts[2]
            state.drafts[2] = state.stays[number]
            if before.start > until:
                break
            lift(state, number)
            be_greedy(state, number)
            state.whim.focus = before.start - 2 * state.settings.typical_stay
            state.whim.sheds = happens(state.dice, move.sheds)
            if before.pad > 0:
                state.whim.pad_share = (
                    before.pad / state.port.places[before.place].full_buffer - 1e-6
                )
            if insert(state, number, before.price - 1e-4) == NO_ROOM:
                put(state, number, before)
            else:
                until = max(until, before.clear)


@helper
def ruin_and_recreate(state: State, move: Row, ceiling: float, temperature: float) -> bool:
    """Make a move. False if it cannot end with a total price under `ceiling`."""
    tally, dice, whim = state.tally, state.dice, state.whim
    ruin(state, move)
    deferred = state.picks[0].call if happens(dice, move.defers) else NOWHERE
    whim.sheds = happens(dice, move.sheds)
    if not _tidy(state, move.closes_first):
        return False
    if move.closes_first and move.ripples > 0 and deferred != NOWHERE:
        _ripple(state, move)
    shuffle_picks(state)
    count = tally.picked
    ceiling += count * state.settings.leniency
    if move.closes_last or move.ripples > 0:
        ceiling += state.tariff.missed_deadline / 2
    noise = temperature * move.noise * uniform(dice) if happens(dice, 0.5) else 0.0
    barging = 0.3 + 0.9 * uniform(dice) if move.barges else 0.0
    bends = move.bends * uniform(dice) * 2
    regrows = state.port.rules.crane_mode == FLEXIBLE and happens(dice, move.regrows)
    for turn in range(2 * count if regrows else count):
        pick = state.picks[turn % count]
        number = pick.call
        if turn >= count and not pick.is_bent:
            continue
        be_greedy(state, number)
        whim.side = between(dice, -1, 1)
        whim.sheds = happens(dice, move.sheds)
        whim.pad_share = _choose_pad(state, number)
        if turn < count:
            whim.noise, whim.barging = whim.noise + noise, barging
            whim.takes_cranes = barging > 0 and happens(dice, 0.5)
            pick.is_bent = happens(dice, bends)
            if pick.is_bent:
                _bend(state, number)
        else:
            # A call that held back now takes whatever cranes the others have left.
            lift(state, number)
        if move.patience > 0 and turn < count:
            whim.patience = move.patience
            whim.focus = state.picks[between(dice, 0, count - 1)].focus - 1
        if number == deferred and turn < count:
            _defer(state, number)
        spare = ceiling - tally.price
        if regrows and turn < count:
            spare += state.settings.unit * count
        outcome = insert(state, number, state.notes[number].floor + spare)
        if outcome == NO_ROOM:
            leave_out(state, number)
        if outcome == SPOILT or (outcome == NO_ROOM and tally.price > ceiling):
            return False
    if not _tidy(state, move.closes_last):
        return False
    if move.ripples > 0:
        _ripple(state, move)
    return True
