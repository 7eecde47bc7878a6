"""Inserting one call at its best time, place and crane count."""

import math

from quayline_worker.engine.core.layout import ALWAYS_OPEN, DEDICATED, FLEXIBLE, NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import time_price, wants_berth, work_price
from quayline_worker.engine.core.rail import next_outage_change
from quayline_worker.engine.core.timing import first_period, next_berthing
from quayline_worker.engine.kernels.gangs import next_gang_change
from quayline_worker.engine.kernels.lines import first_lasting
from quayline_worker.engine.kernels.placing import set_trial, try_gaps
from quayline_worker.engine.kernels.pushing import make_pushes, plan_pushes
from quayline_worker.engine.kernels.retiming import retime
from quayline_worker.engine.kernels.room import measure_room
from quayline_worker.engine.kernels.sharing import shed_cranes
from quayline_worker.engine.kernels.state import State
from quayline_worker.engine.kernels.stays import put
from quayline_worker.jit import helper

PLACED, NO_ROOM, SPOILT = range(3)
# The price of gangs does not grow with time, so no bound ends a search for cheaper ones.
_MOST_STARTS_FOR_GANGS = 30
_MOST_WAITS_BY_CHOICE = 4


@helper
def _least_price(state: State, call: Row, trial: Row) -> float:
    """No stay like the trial, then or later, costs less."""
    port, tariff = state.port, state.tariff
    start, steps = int(trial.start), int(trial.work_end - trial.begin)
    if port.rules.has_calendar and trial.cranes > 0:
        # A later stay may meet no pause, and lose nothing to the grid.
        steps = max(0, int(trial.crane_steps / trial.cranes) - 1)
    least = time_price(port, tariff, call, start, trial.unberth, trial.sail)
    alongside = call.mooring + steps + port.rules.unmooring
    least += work_price(port, tariff, alongside, float(steps * trial.cranes), trial.cranes)
    if call.has_preferred:
        least += tariff.off_position_m * abs(trial.position - call.preferred)
    if call.has_previous and (start > call.previous_start or trial.quay != call.previous_quay):
        least += tariff.change
    return least


@helper
def floor_price(state: State, number: int) -> float:
    """The least that the call could cost, alone in the port."""
    call = state.port.calls[number]
    start, least = next_berthing(state.port, call, call.earliest), math.inf
    for place in range(call.first_place, call.end_place if start < NEVER else 0):
        for count in range(call.min_cranes, call.max_cranes + 1):
            if set_trial(state, number, place, start, start, count):
                least = min(least, _least_price(state, call, state.scratch.trial))
    return least if least < math.inf else 0.0


@helper
def _next_opening(state: State, call: Row, lane: int, time: int) -> int:
    """The next start after `time` at which space, cranes or gangs come free, or a shift turns."""
    entries, mooring = state.entries[lane], call.mooring
    opening = NEVER + mooring
    if call.max_cranes > 0:
        opening = next_outage_change(state.port, state.port.lanes[lane], time + mooring, opening)
    opening -= mooring
    if call.has_previous and call.previous_start > time:
        opening = min(opening, call.previous_start)
    for index in range(first_lasting(state, lane, time), state.lines[lane].size):
        entry = entries[index]
        if entry.start - mooring >= opening:
            break
        if entry.clear <= time:
            continue
        other = state.stays[entry.call]
        opening = min(opening, entry.clear)
        if other.cranes == 0 or call.max_cranes == 0:
            continue
        pad = other.pad if state.port.rules.crane_mode == DEDICATED else 0
        for spell in range(other.spells):
            if other.spell_end[spell] + pad - mooring > time:
                opening = min(opening, other.spell_end[spell] + pad - mooring)
                break
    if call.max_cranes > 0:
        opening = next_gang_change(state, time + mooring, opening + mooring) - mooring
    return int(opening)


@helper
def _start_without_idling(state: State, call: Row) -> int:
    """If the trial would pay more to wait at the berth, for the way out or for a break to end,
    than it would to wait at sea, the last start that loses no time."""
    port, trial = state.port, state.scratch.trial
    is_dearer = state.tariff.berth_hour > call.priority * state.tariff.waiting_hour
    if call.time_is_fixed or not is_dearer:
        return int(trial.start)
    idle = trial.unberth - trial.work_end - port.rules.unmooring
    if idle == 0 and port.rules.has_calendar and trial.cranes > 0:
        idle = max(0, port.calendar.periods[first_period(port, trial.begin)].first - trial.begin)
    low, high = trial.start, trial.start + idle
    while low < high:
        middle = (low + high + 1) >> 1
        if next_berthing(port, call, middle) <= trial.start + idle:
            low = middle
        else:
            high = middle - 1
    return int(low)


@helper
def _try_start(state: State, number: int, start: int, ready: int, places: tuple[int, int]) -> bool:
    """False if neither these times, as for `set_trial`, nor any later ones can beat the best."""
    tactic, choice, call = state.tactic, state.choice, state.port.calls[number]
    most = min(tactic.max_cranes, state.port.lanes[state.port.places[places[0]].lane].cranes)
    has_hope = choice.has_space = False
    choice.skip_until = NEVER
    for place in range(places[0], places[1]):
        count = most
        while count >= min(tactic.min_cranes, most):
            cranes_to_be_had = count
            if set_trial(state, number, place, start, ready, count):
                least = _least_price(state, call, state.scratch.trial)
                if least <= choice.budget and least < choice.score:
                    has_hope = True
                    later = _start_without_idling(state, call)
                    choice.short_until = 0
                    cranes_to_be_had = try_gaps(state, number)
                    choice.skip_until = min(choice.skip_until, choice.short_until)
                    choice.has_space |= cranes_to_be_had >= 0
                    if later > ready and set_trial(state, number, place, later, later, count):
                        cranes_to_be_had = max(cranes_to_be_had, try_gaps(state, number))
                elif state.settings.wants_speed:
                    break
            # Fewer cranes take longer, and so find no more room.
            count = min(count - 1, cranes_to_be_had)
    return has_hope


@helper
def _try_lane(state: State, number: int, places: tuple[int, int]) -> None:
    port, tactic, call = state.port, state.tactic, state.port.calls[number]
    lane = port.places[places[0]].lane
    state.choice.pressure_to = 0
    time = tactic.not_before
    finished = first_lasting(state, lane, tactic.focus)
    if finished > 0 and not call.time_is_fixed:
        time = max(time, state.entries[lane, finished - 1].reach)
    # A flexible call idles of its own accord while it has too few cranes.
    tries_idling = call.may_idle and port.rules.crane_mode != FLEXIBLE
    for tries in range(NEVER):
        start = next_berthing(port, call, time)
        if start >= NEVER or not _try_start(state, number, start, start, places):
            break
        short_until = state.choice.skip_until
        if tries_idling:
            _try_idling(state, number, start, places)
        if _has_tried_enough(state, tries):
            break
        time = _next_opening(state, call, lane, start)
        if not (tries_idling and wants_berth(state.tariff, call, start)):
            time = max(time, short_until - call.mooring)


@helper
def _has_tried_enough(state: State, tries: int) -> bool:
    is_found = state.choice.score < math.inf
    if state.tactic.only_place != NOWHERE:
        return bool(is_found)
    if state.settings.pays_for_gangs and tries >= _MOST_STARTS_FOR_GANGS:
        return bool(is_found or state.choice.budget < state.tariff.missed_deadline)
    return bool(tries >= state.tactic.patience * (1 if is_found else 3))


@helper
def _try_idling(state: State, number: int, start: int, places: tuple[int, int]) -> None:
    """Berth at `start` and begin work later, where berthing later is impossible or dearer."""
    call, lane = state.port.calls[number], state.port.places[places[0]].lane
    by_choice = _MOST_WAITS_BY_CHOICE if wants_berth(state.tariff, call, start) else 0
    if not (by_choice or call.time_is_fixed or call.way_in != ALWAYS_OPEN):
        return
    time = start
    for tries in range(NEVER):
        if not state.choice.has_space or _has_tried_enough(state, tries):
            break
        time = max(_next_opening(state, call, lane, time), state.choice.skip_until - call.mooring)
        if time >= NEVER or (tries >= by_choice and next_berthing(state.port, call, time) == time):
            break
        if not _try_start(state, number, start, time, places):
            break


@helper
def insert(state: State, number: int, budget: float) -> int:
    """Place a removed call for at most `budget`, as the tactic allows.

    SPOILT means that the calls it delayed found no time, and that the move must be undone.
    """
    port, choice, tactic, call = state.port, state.choice, state.tactic, state.port.calls[number]
    choice.score, choice.budget = math.inf, budget
    first, end_place = call.first_place, call.end_place
    if tactic.only_place != NOWHERE:
        first, end_place = tactic.only_place, tactic.only_place + 1
    while first < end_place:
        lane, end = port.places[first].lane, first + 1
        while end < end_place and port.places[end].lane == lane:
            end += 1
        if tactic.only_lane in (NOWHERE, lane):
            _try_lane(state, number, (first, end))
        first = end
    if choice.score == math.inf:
        return NO_ROOM
    return PLACED if _carry_out(state, number) else SPOILT


@helper
def _carry_out(state: State, number: int) -> bool:
    """Place the chosen stay, and push or retime the calls that must make way for it."""
    choice, tactic, best = state.choice, state.tactic, state.scratch.chosen
    lane, takes_cranes = int(best.lane), choice.takes_cranes or choice.borrows
    tactic.borrows = False
    is_flexible = state.port.rules.crane_mode == FLEXIBLE
    if tactic.sheds and is_flexible and best.cranes > 0 and not takes_cranes:
        shed_cranes(state, number, choice.pivot, state.lines[lane].size)
    measure_room(state, number, best, choice.pivot)
    make_pushes(state, plan_pushes(state, number, best))
    first = put(state, number, best) + 1
    if choice.borrows:
        first, tactic.spares = min(first - 1, first_lasting(state, lane, best.begin)), True
    if state.room.delays_others or takes_cranes:
        return retime(state, lane, first, int(best.clear))
    return True
