"""Trying one call at one time and in one place: which gap, which position, at what price."""

from quayline_worker.engine.core.layout import DEDICATED, NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import price, time_price
from quayline_worker.engine.core.rng import between, uniform
from quayline_worker.engine.core.space import clamp, nearest_position, round_down, round_up
from quayline_worker.engine.core.timing import moor, pad_for, work_steadily
from quayline_worker.engine.kernels.gangs import fewest_free_gangs, price_of_gangs
from quayline_worker.engine.kernels.lines import first_starting
from quayline_worker.engine.kernels.pushing import plan_pushes, price_of_pushes
from quayline_worker.engine.kernels.room import list_gaps, measure_room, pressure, take_block
from quayline_worker.engine.kernels.sharing import share_cranes
from quayline_worker.engine.kernels.state import State
from quayline_worker.jit import helper


@helper
def set_trial(
    state: State, number: int, place_number: int, start: int, ready: int, count: int
) -> bool:
    """Make the trial the shortest stay that a place and a crane count could give.

    It berths at `start`, and works as if it had at `ready`: in between it idles.
    """
    call, place, trial = (
        state.port.calls[number],
        state.port.places[place_number],
        state.scratch.trial,
    )
    position = place.min_position
    if call.has_preferred:
        position = nearest_position(state.port, call.preferred, position, place.max_position)
    trial.pad = pad_for(place, state.tactic.pad_share)
    trial.first_crane = trial.end_crane = 0
    moor(state.port, call, trial, place_number, position, start)
    trial.begin = ready + call.mooring
    return work_steadily(state.port, number, trial, count)


@helper
def _times_depend_on_position(state: State, number: int) -> bool:
    port = state.port
    shares_cranes = port.rules.crane_mode != DEDICATED
    has_short_reach = port.lanes[state.scratch.trial.lane].has_short_reach
    return bool(port.calls[number].slowdown > 0 or (shares_cranes and has_short_reach))


@helper
def try_gaps(state: State, number: int) -> int:
    """Try the trial stay in every gap. Gives the most cranes that a longer one could have."""
    trial, choice = state.scratch.trial, state.choice
    place_number, count = trial.place, trial.cranes
    start, ready = trial.start, trial.begin - state.port.calls[number].mooring
    place, is_dedicated = state.port.places[place_number], state.port.rules.crane_mode == DEDICATED
    is_retimed = _times_depend_on_position(state, number)
    choice.crane_delay = choice.loan_price = choice.gang_price = 0.0
    if is_dedicated and state.port.rules.has_calendar:
        # No position needs fewer gangs than the quickest.
        gangs, choice.short_until = _find_gangs(state, number)
        if gangs < count or not _is_in_budget(state, number):
            return max(0, gangs)
    works_anywhere = not (is_dedicated or is_retimed)
    if works_anywhere and not (_work(state, number, count, 0) and _is_in_budget(state, number)):
        return int(count)
    is_fixed = place.min_position == place.max_position
    choices = 1 if is_fixed else list_gaps(state, trial) + 1
    most = count if is_fixed or not is_dedicated else -1
    is_fresh, first = True, between(state.rng, 0, choices - 1)
    for turn in range(choices):
        pivot = trial.low + trial.high
        if not is_fixed:
            index = (first + turn) % choices
            gap = state.gaps[index]
            pivot = state.gaps[index - 1].centre if index > 0 else -NEVER
            low = max(place.min_position, gap.high + place.below)
            if low > min(place.max_position, gap.low - place.above):
                continue
            most = max(most, 0, gap.first_crane - gap.end_crane)
            if is_dedicated and gap.first_crane - gap.end_crane < count:
                continue
            upper = gap.centre if index < choices - 1 else NEVER
            if upper <= state.tactic.lies_above or pivot >= state.tactic.lies_below:
                continue
        if not is_fresh:
            set_trial(state, number, place_number, start, ready, count)
        if measure_room(state, number, trial, pivot):
            score = choice.score
            _try_room(state, number, count, pivot)
            is_fresh = not is_retimed
            # Where nobody cares about positions, one free gap is as good as another.
            if choice.score < score and not (
                state.settings.has_preferences or state.room.delays_others
            ):
                break
    return int(most)


@helper
def _is_in_budget(state: State, number: int) -> bool:
    call, trial, choice = state.port.calls[number], state.scratch.trial, state.choice
    own = time_price(state.port, state.tariff, call, trial.start, trial.unberth, trial.sail)
    is_affordable = own + choice.gang_price <= choice.budget
    return bool(is_affordable and own + _price_to_others(state, 0.0) < choice.score)


@helper
def _price_to_others(state: State, delay_price: float) -> float:
    """An estimate of what the trial stay costs in gangs, and in delays and loans of others."""
    tactic, choice = state.tactic, state.choice
    displacement = tactic.displacement * max(delay_price, choice.crane_delay)
    gangs = tactic.gang_share * choice.gang_price
    return float(displacement + tactic.interest * choice.loan_price + gangs)


@helper
def _within_reach(state: State, call: Row, count: int) -> tuple[int, int]:
    """The room's positions from which so many of its cranes could be reached, if there are any."""
    room, lane = state.room, state.port.lanes[state.scratch.trial.lane]
    if (
        count == 0
        or not lane.has_short_reach
        or not state.lines[state.scratch.trial.lane].is_staggered
    ):
        return room.low, room.high
    grid, cranes = state.port.rules.position_step, state.port.cranes
    first, last = lane.first_crane + room.crane_low, lane.first_crane + room.crane_high - 1
    while last - first >= count and cranes[first].max_length < call.length:
        first += 1
    while last - first >= count and cranes[last].max_length < call.length:
        last -= 1
    low = round_up(cranes[first + count - 1].low - call.hull + 1, grid)
    high = round_down(cranes[last - count + 1].high - 1, grid)
    low, high = max(low, room.low), min(high, room.high)
    return (low, high) if low <= high else (room.low, room.high)


@helper
def _try_room(state: State, number: int, count: int, pivot: int) -> None:
    """Try the positions worth trying. With no free one, either side may be the one to push."""
    room, tactic, trial = state.room, state.tactic, state.scratch.trial
    call, place = state.port.calls[number], state.port.places[trial.place]
    low, high = _within_reach(state, call, count)
    lower = clamp(min(room.free_low, room.free_high), low, high)
    upper = clamp(max(room.free_low, room.free_high), low, high)
    side = tactic.side
    if side == 0:
        side = -1 if lower - place.min_position <= place.max_position - upper else 1
    first = upper if side > 0 else lower
    second = third = NOWHERE
    if tactic.position_share >= 0:
        wanted = place.min_position + int(
            tactic.position_share * (place.max_position - place.min_position + 1)
        )
        first = nearest_position(state.port, wanted, low, high)
    elif room.free_low > room.free_high and state.settings.has_preferences:
        first, second = lower, upper
        third = (
            nearest_position(state.port, call.preferred, low, high) if call.has_preferred else third
        )
    elif call.has_preferred:
        first = nearest_position(state.port, call.preferred, lower, upper)
        second = nearest_position(state.port, call.preferred, low, high)
    before = NOWHERE
    if call.has_previous and trial.start == call.previous_start and tactic.only_place == NOWHERE:
        before = nearest_position(state.port, call.previous_position, room.low, room.high)
    positions = (first, second, third, before)
    for index in range(4):
        position = positions[index]
        is_new = position != NOWHERE
        for earlier in range(index):
            is_new &= position != positions[earlier]
        if is_new:
            _try_position(state, number, position, count, pivot, side)


@helper
def _try_position(
    state: State, number: int, position: int, count: int, pivot: int, side: int
) -> None:
    port, room, choice, trial = state.port, state.room, state.choice, state.scratch.trial
    call = port.calls[number]
    measured, begin = (trial.clear, trial.release, trial.begin), trial.begin
    moor(port, call, trial, trial.place, position, trial.start)
    trial.begin = begin
    if _times_depend_on_position(state, number) and not _work(state, number, count, pivot):
        trial.clear, trial.release, trial.begin = measured
        return
    own = price(port, state.tariff, call, trial)
    budget = choice.budget - choice.gang_price
    is_hopeless = own > budget or own + state.tactic.gang_share * choice.gang_price >= choice.score
    if (trial.clear, trial.release, trial.begin) != measured and (
        is_hopeless or not measure_room(state, number, trial, pivot)
    ):
        trial.clear = NOWHERE
        return
    if is_hopeless or not room.low <= position <= room.high:
        return
    if not room.free_low <= position <= room.free_high and state.settings.has_preferences:
        trial.first_crane = trial.end_crane = NOWHERE
        own += price_of_pushes(state, plan_pushes(state, number, trial))
    score = (
        own + _price_to_others(state, room.delay_price) + state.tactic.noise * uniform(state.rng)
    )
    if own > budget or score >= choice.score:
        return
    if (
        port.rules.crane_mode == DEDICATED
        and count > 0
        and not take_block(state, number, trial, side)
    ):
        return
    choice.score, choice.pivot = score, pivot
    choice.takes_cranes, choice.borrows = choice.crane_delay > 0, choice.loan_price > 0
    state.scratch.chosen = trial


@helper
def _work(state: State, number: int, count: int, pivot: int) -> bool:
    """Time the trial's work, and price its gangs and the cranes that it takes from later calls."""
    port, trial = state.port, state.scratch.trial
    if port.rules.crane_mode == DEDICATED:
        if not work_steadily(port, number, trial, count):
            return False
        if not port.rules.has_calendar or trial.work_end == state.choice.priced_until:
            return True
        return _find_gangs(state, number)[0] == count
    leaders = _leaders(state, count)
    if not share_cranes(state, number, trial, count, pivot, leaders):
        return False
    _price_work(state, leaders)
    return True


@helper
def _leaders(state: State, count: int) -> int:
    """How many of its line keep their cranes and gangs from the trial."""
    trial = state.scratch.trial
    if state.tactic.takes_cranes and count > 0:
        return first_starting(state, trial.lane, trial.start)
    return int(state.lines[trial.lane].size)


@helper
def _find_gangs(state: State, number: int) -> tuple[int, int]:
    """As `fewest_free_gangs` for dedicated cranes. A trial that has enough is priced."""
    trial, choice = state.scratch.trial, state.choice
    leaders = state.lines[trial.lane].size
    gangs, until = fewest_free_gangs(state, number, trial, leaders)
    if gangs < trial.cranes and state.tactic.takes_cranes:
        leaders = _leaders(state, trial.cranes)
        gangs, until = fewest_free_gangs(state, number, trial, leaders)
    if gangs == trial.cranes:
        _price_work(state, leaders)
        choice.priced_until = trial.work_end
    return gangs, until


@helper
def _price_work(state: State, leaders: int) -> None:
    choice, trial, lane = state.choice, state.scratch.trial, state.scratch.trial.lane
    choice.crane_delay, choice.gang_price = 0.0, price_of_gangs(state, trial)
    if leaders < state.lines[lane].size and trial.work_end > state.entries[lane, leaders].start:
        overlap = trial.work_end - state.entries[lane, leaders].start
        steps = min(trial.crane_steps / state.port.lanes[lane].cranes, overlap)
        choice.crane_delay = max(1e-12, steps * pressure(state, lane, leaders))
