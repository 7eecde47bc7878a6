"""How an insertion departs from plain greed: the best plan often needs a call to hold back."""

from quayline_worker.engine.core.layout import FLEXIBLE, NEVER, NOWHERE, Row
from quayline_worker.engine.core.rng import between, happens, uniform
from quayline_worker.engine.kernels.lines import first_starting
from quayline_worker.engine.kernels.records import NEGLIGIBLE
from quayline_worker.engine.kernels.state import State
from quayline_worker.jit import helper

_LONGEST_DEFERRAL = 80
_LOOK_BACK_IN_STAYS = 1.5


@helper
def set_greedy(state: State, number: int) -> None:
    """Set the tactic to take the cheapest stay of all, delaying nobody."""
    tactic, call = state.tactic, state.port.calls[number]
    tactic.min_cranes, tactic.max_cranes = call.min_cranes, call.max_cranes
    if state.settings.wants_speed and state.port.rules.crane_mode == FLEXIBLE:
        tactic.min_cranes = call.max_cranes
    tactic.only_lane, tactic.not_before, tactic.focus, tactic.patience = NOWHERE, 0, -NEVER, NEVER
    tactic.only_place, tactic.lies_above, tactic.lies_below = NOWHERE, -NEVER, NEVER
    tactic.position_share, tactic.side, tactic.pad_share = -1.0, 0, 0.0
    tactic.noise, tactic.displacement, tactic.limits = 10 * NEGLIGIBLE, 0.0, 0
    tactic.takes_cranes = tactic.borrows = tactic.sheds = False
    tactic.pushes, tactic.gang_share, tactic.pauses = state.settings.pushes, 1.0, True
    tactic.avoids_short_jobs = state.settings.short_job_chance < 1


@helper
def follow_sketch(state: State, number: int) -> None:
    """Keep to the call's place, neighbours and cranes in the sketch, at its time or soon after."""
    tactic, sketch = state.tactic, state.sketch[number]
    place = state.port.places[sketch.place]
    tactic.only_place, tactic.not_before = sketch.place, sketch.start
    tactic.min_cranes = tactic.max_cranes = sketch.cranes
    tactic.position_share = (sketch.position - place.min_position + 0.5) / (
        place.max_position - place.min_position + 1
    )
    if sketch.below != NOWHERE and state.stays[sketch.below].place != NOWHERE:
        tactic.lies_above = state.stays[sketch.below].low + state.stays[sketch.below].high
    if sketch.above != NOWHERE and state.stays[sketch.above].place != NOWHERE:
        tactic.lies_below = state.stays[sketch.above].low + state.stays[sketch.above].high


@helper
def set_randomised(state: State, number: int) -> None:
    """As greedy, but leaving to chance what the price does not settle."""
    set_greedy(state, number)
    tactic, rng, settings = state.tactic, state.rng, state.settings
    tactic.side = between(rng, -1, 1)
    tactic.sheds = happens(rng, settings.shed_chance)
    if state.port.calls[number].may_idle:
        tactic.pauses = happens(rng, 0.7)
    if tactic.avoids_short_jobs:
        tactic.avoids_short_jobs = not happens(rng, settings.short_job_chance)
    if tactic.order_change >= 0 and happens(rng, 0.8):
        tactic.min_cranes = tactic.max_cranes
    tactic.pad_share = _choose_pad(state, number)


@helper
def choose_thrift(state: State) -> None:
    """Settle how closely this move's flexible calls keep to the gang order, if at all."""
    tactic, rng = state.tactic, state.rng
    tactic.order_change = -1.0
    is_flexible = state.port.rules.crane_mode == FLEXIBLE
    if state.settings.pays_for_gangs and is_flexible and happens(rng, 0.85):
        tactic.order_change, tactic.rests = 0.7 * uniform(rng) ** 2, happens(rng, 0.7)


@helper
def look_nearby(state: State, operator: Row, number: int) -> None:
    """Try only starts near the change, so that a move costs no more in a long queue."""
    tactic, before = state.tactic, state.saved_stays[number]
    if operator.displaces:
        tactic.focus = state.picks[between(state.rng, 0, state.tally.picked - 1)].focus - 1
        tactic.patience = operator.patience
    elif before.place != NOWHERE and happens(state.rng, 0.95):
        tactic.focus = before.start - int(_LOOK_BACK_IN_STAYS * state.settings.typical_stay)
        if state.tariff.change > 0 and state.port.calls[number].has_previous:
            tactic.focus = min(tactic.focus, state.port.calls[number].previous_start)
        tactic.patience = operator.patience


@helper
def perturb(state: State, number: int) -> None:
    """Rule out the greedy choice in one way: fewer cranes, another place or a later start."""
    tactic, rng, call = state.tactic, state.rng, state.port.calls[number]
    typical, kind = state.settings.typical_stay, uniform(rng)
    has_choice = call.min_cranes < call.max_cranes
    if kind < 0.35 and (has_choice or call.may_idle) and state.port.rules.crane_mode == FLEXIBLE:
        _dip(state, number)
    elif kind < 0.65 and has_choice:
        tactic.min_cranes = tactic.max_cranes = between(rng, call.min_cranes, call.max_cranes)
    elif kind < 0.8 and call.end_place > call.first_place:
        tactic.position_share = uniform(rng) if happens(rng, 0.6) else 0.9999 * between(rng, 0, 1)
        tactic.only_lane = state.port.places[
            between(rng, call.first_place, call.end_place - 1)
        ].lane
    elif kind < 0.9 and not call.time_is_fixed:
        start = call.earliest if happens(rng, 0.5) else state.saved_stays[number].start
        tactic.not_before = start + 1 + int(typical * uniform(rng) ** 2)


@helper
def _dip(state: State, number: int) -> None:
    """Hold a flexible call's cranes down for a while. Fewer than its fewest is a pause."""
    tactic, rng, call = state.tactic, state.rng, state.port.calls[number]
    before, dip = state.saved_stays[number], state.limits[0]
    other = state.picks[between(rng, 0, state.tally.picked - 1)].call
    dip.start = between(rng, call.earliest, max(call.earliest, before.work_end))
    if happens(rng, 0.6):
        arrival = state.port.calls[other].earliest + call.mooring
        dip.start = arrival if happens(rng, 0.5) else state.saved_stays[other].begin
    length = between(rng, 1, state.settings.typical_stay)
    dip.end = dip.start + length if happens(rng, 0.6) else NEVER
    dip.cranes = max(0, between(rng, call.min_cranes - call.may_idle, call.max_cranes - 1))
    tactic.limits = 1
    if not (state.settings.wants_speed or state.settings.pays_for_gangs) and happens(rng, 0.3):
        # Where cranes are paid by the hour, a brief burst of them can save a whole step of work.
        dip.start, dip.end = before.begin + between(rng, 1, 3), NEVER
        tactic.avoids_short_jobs = False


@helper
def defer(state: State, number: int) -> None:
    """Send a call far down the queue, most often to its end: a long stay holds up many."""
    before = state.saved_stays[number]
    size = state.lines[before.lane].size
    if before.place == NOWHERE or size == 0:
        return
    index = first_starting(state, before.lane, before.start)
    index += int(_LONGEST_DEFERRAL * uniform(state.rng))
    state.tactic.focus = state.entries[before.lane, min(index, size - 1)].start


@helper
def _choose_pad(state: State, number: int) -> float:
    """The share of a full buffer to keep: as before, what it had by luck, the usual, or new."""
    before, rng = state.saved_stays[number], state.rng
    if before.place == NOWHERE or not state.settings.needs_cover:
        return 0.0
    full, kind = state.port.places[before.place].full_buffer, uniform(rng)
    if kind < 0.45 and full > 0:
        return float(min(1.0, before.pad / full))
    if kind < 0.65:
        return float(before.cover)
    if kind < 0.75:
        return uniform(rng) if kind < 0.7 else state.tally.cover_sum / state.tally.calls
    return 1.0 if happens(rng, state.settings.pad_share) else 0.0
