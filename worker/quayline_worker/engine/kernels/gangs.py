"""The gangs that the plan uses, on all quays together: their limits, their order and its price.

Every placed stay is booked. A move may overload a period for a while, if the stay that does so
counts on later calls of its line to make way. A move that ends so is never accepted.
"""

from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import gang_price
from quayline_worker.engine.core.rng import between, happens, uniform
from quayline_worker.engine.core.spells import cranes_at
from quayline_worker.engine.core.timing import first_period, is_stopped
from quayline_worker.engine.kernels.state import State
from quayline_worker.jit import helper


@helper
def _peak(state: State, period: Row, begin: int, end: int) -> int:
    peak = 0
    for used in state.gang_use[period.slot + begin : period.slot + end]:
        peak = max(peak, used)
    return int(peak)


@helper
def clear_bookings(state: State) -> None:
    tally = state.tally
    for index in range(tally.periods_used):
        period = state.port.calendar.periods[index]
        for step in range(period.first, period.end):
            state.gang_use[period.slot + step] = 0
        state.gang_peaks[index] = 0
        if period.shift != NOWHERE:
            state.orders[period.shift].gangs = 0
    tally.periods_used = tally.overloaded = tally.gang_shifts = tally.accepted_gang_shifts = 0
    tally.gang_cost = tally.accepted_gang_cost = 0.0


@helper
def book(state: State, stay: Row, sign: int) -> None:
    """Add a stay's cranes to those at work or, with a sign of -1, take them away."""
    if not state.port.rules.has_calendar or stay.place == NOWHERE or stay.cranes == 0:
        return
    periods, begin = state.port.calendar.periods, int(stay.begin)
    for spell in range(stay.spells):
        end, index = int(stay.spell_end[spell]), first_period(state.port, begin)
        while periods[index].first < end:
            period = periods[index]
            if not is_stopped(state.port, period, stay.lane):
                for step in range(max(begin, period.first), min(end, period.end)):
                    state.gang_use[period.slot + step] += sign * stay.spell_cranes[spell]
                _recount(state, index)
            index += 1
        state.tally.periods_used, begin = max(state.tally.periods_used, index), end


@helper
def _recount(state: State, index: int) -> None:
    tally, calendar = state.tally, state.port.calendar
    period, before = calendar.periods[index], state.gang_peaks[index]
    peak = state.gang_peaks[index] = _peak(state, period, period.first, period.end)
    tally.overloaded += int(peak > period.gangs) - int(before > period.gangs)
    if peak == before or period.shift == NOWHERE:
        return
    shift, order = calendar.shifts[period.shift], state.orders[period.shift]
    for other in range(shift.first_period, shift.end_period):
        if calendar.periods[other].shift == period.shift:
            peak = max(peak, state.gang_peaks[other])
    if order.before_in != tally.move:
        order.before, order.before_in = order.gangs, tally.move
    more, order.gangs = peak - order.gangs, peak
    tally.gang_shifts += more
    tally.gang_cost += more * shift.gang_cost
    tally.price += more * gang_price(state.port, state.tariff, period.shift)


@helper
def _held_behind(state: State, number: int, lane: int, leaders: int, time: int) -> tuple[int, int]:
    """The gangs booked by the call itself and by those that will make way, and until when."""
    held, until = 0, NEVER
    for index in range(leaders, state.lines[lane].size):
        entry = state.entries[lane, index]
        if entry.start > time:
            return held, min(until, entry.start)
        if entry.call == number or not state.port.calls[entry.call].time_is_fixed:
            count, changes = cranes_at(state.stays[entry.call], time)
            held, until = held + count, min(until, changes)
    return held, until


@helper
def fewest_free_gangs(state: State, number: int, stay: Row, leaders: int) -> tuple[int, int]:
    """Up to its cranes, the gangs that a stay of one spell can have throughout, heeding only the
    first `leaders` of its line. And if they are too few, a time until which they are that few."""
    fewest, until = int(stay.cranes), 0
    if not state.port.rules.has_calendar or fewest == 0:
        return fewest, until
    periods, index = state.port.calendar.periods, first_period(state.port, stay.begin)
    state.tally.effort += 1
    held = held_until = 0
    while periods[index].first < stay.work_end:
        period = periods[index]
        is_tight = period.gangs - state.gang_peaks[index] < fewest + (until > 0)
        if is_tight and not is_stopped(state.port, period, stay.lane):
            first = max(stay.begin, period.first)
            held_until = held_until if index == 0 or periods[index - 1].end <= first else 0
            for step in range(first, min(stay.work_end, period.end)):
                free = period.gangs - state.gang_use[period.slot + step]
                if free < stay.cranes and step >= held_until:
                    held, held_until = _held_behind(state, number, stay.lane, leaders, step)
                if free + held < stay.cranes and free + held <= fewest:
                    fewest, until = free + held, step + 1
        index += 1
    return fewest, until


@helper
def free_gangs(
    state: State, number: int, lane: int, leaders: int, time: int
) -> tuple[int, int, int]:
    """The gangs to be had from `time`, those of them that are within the order, and until when.

    While nobody works, the answer is that for when work resumes: no crane need move in a break.
    """
    periods, index = state.port.calendar.periods, first_period(state.port, time)
    while is_stopped(state.port, periods[index], lane):
        index += 1
    step = max(time, periods[index].first)
    if step >= NEVER:
        return 0, 0, NEVER
    held, until = _held_behind(state, number, lane, leaders, step)
    free = ordered = NEVER
    while periods[index].first <= step:
        period = periods[index]
        if not is_stopped(state.port, period, lane):
            used, same_until = state.gang_use[period.slot + step], step + 1
            until = min(until, period.end)
            while same_until < until and state.gang_use[period.slot + same_until] == used:
                same_until += 1
            free, until = min(free, period.gangs - used + held), same_until
            ordered = min(ordered, allowance(state, period.shift) - used + held)
        index += 1
    return free, ordered, min(until, periods[index].first)


@helper
def allowance(state: State, shift: int) -> int:
    """The gangs that a thrifty move may use in a shift: mostly as many as the current plan orders.

    Inserted greedily, a flexible call would take every crane, and undo what the search has
    learnt about which shifts are worth their price.
    """
    rng, chance = state.rng, state.tactic.order_change
    if chance < 0 or shift == NOWHERE:
        return NEVER
    order = state.orders[shift]
    if order.allowance_in != state.tally.move:
        gangs = order.before if order.before_in == state.tally.move else order.gangs
        if happens(rng, chance if gangs > 0 else 0.6):
            kind = uniform(rng)
            if kind < 0.7:
                gangs += 1 if kind < 0.3 else -1
            else:
                gangs = NEVER if kind < 0.85 else between(rng, 0, gangs + 3)
        order.allowance, order.allowance_in = gangs, state.tally.move
    return int(max(order.allowance, order.gangs))


@helper
def price_of_gangs(state: State, stay: Row) -> float:
    """What a stay that is not booked would add to the price of the gang order."""
    if not state.settings.pays_for_gangs or stay.cranes == 0:
        return 0.0
    periods, begin, total = state.port.calendar.periods, int(stay.begin), 0.0
    state.tally.quote += 1
    state.tally.effort += 1
    for spell in range(stay.spells):
        end, index = int(stay.spell_end[spell]), first_period(state.port, begin)
        while periods[index].first < end:
            period, peak = periods[index], state.gang_peaks[index]
            if not is_stopped(state.port, period, stay.lane):
                if begin > period.first or end < period.end:
                    peak = _peak(state, period, max(begin, period.first), min(end, period.end))
                total += _quote(
                    state, period.shift, min(peak + stay.spell_cranes[spell], period.gangs)
                )
            index += 1
        begin = end
    return total


@helper
def _quote(state: State, shift: int, gangs: int) -> float:
    order = state.orders[shift]
    if order.quoted_in != state.tally.quote:
        order.quoted, order.quoted_in = order.gangs, state.tally.quote
    more = max(0, gangs - order.quoted)
    order.quoted += more
    return float(more * gang_price(state.port, state.tariff, shift))


@helper
def next_gang_change(state: State, time: int, latest: int) -> int:
    """When gangs next come free or a shift turns after `time`, if that is before `latest`."""
    if not state.port.rules.has_calendar:
        return latest
    periods, index = state.port.calendar.periods, first_period(state.port, time)
    used = -1
    while periods[index].first < min(latest, NEVER):
        period = periods[index]
        if period.is_turn and period.first > time:
            return int(period.first)
        is_quiet = used <= 0 and state.gang_peaks[index] == 0
        for step in range(max(time, period.first), 0 if is_quiet else min(latest, period.end)):
            if step > time and state.gang_use[period.slot + step] < used:
                return step
            used = state.gang_use[period.slot + step]
        if periods[index + 1].is_turn and periods[index + 1].first < period.end:
            latest = min(latest, period.end)
        index += 1
    return latest
