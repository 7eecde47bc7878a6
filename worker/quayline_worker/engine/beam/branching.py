"""A node's children: each waiting call, with each of its options, as soon as it fits.

A later start is tried only while it may bring a better position, or gangs that cost less.
"""

import math

from quayline_worker.engine.beam.holders import enough_from
from quayline_worker.engine.beam.layout import QUAY, RAIL, Beam
from quayline_worker.engine.beam.leeway import gangs_free_from, open_stretch
from quayline_worker.engine.beam.market import ideal_position, least_from, rent_of, work_trial
from quayline_worker.engine.beam.outlook import at_work, outlook, shift_at, shift_ends, wages_left
from quayline_worker.engine.beam.placing import NEGLIGIBLE, try_gaps
from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import gang_price
from quayline_worker.engine.core.rail import next_outage_change
from quayline_worker.engine.core.timing import next_berthing
from quayline_worker.jit import helper

# Ten times as many are tried while the level has no child at all.
_MOST_STARTS = 12
# The price of a fixed time that is missed by a typical stay
_MISSED_TIME = 20.0


@helper
def branch(beam: Beam) -> None:
    tally, node = beam.tally, beam.nodes[beam.tally.node]
    for index in range(node.waiting):
        _try_call(beam, beam.waiting[tally.node, index], node.time)
    for index in range(node.arrived, len(beam.arrivals)):
        time = beam.port.calls[beam.arrivals[index]].earliest
        if time > tally.latest or outlook(beam, time).score >= tally.threshold:
            break
        _try_call(beam, beam.arrivals[index], time)


@helper
def _try_call(beam: Beam, number: int, since: int) -> None:
    tally, call, offers = beam.tally, beam.port.calls[number], beam.calls[number]
    lane, metres, has_space = NOWHERE, 0, since
    for index in range(offers.first, offers.end):
        option = beam.options[index]
        if option.lane != lane or option.metres != metres:
            lane, metres = option.lane, option.metres
            has_space = enough_from(beam, 2 * lane + QUAY, metres, since)
        time = enough_from(beam, 2 * lane + RAIL, option.cranes, has_space)
        tally.earlier_regret = tally.regret = math.inf
        for _ in range(_MOST_STARTS if tally.threshold < math.inf else 10 * _MOST_STARTS):
            start = time if call.time_is_fixed else next_berthing(beam.port, call, time)
            tally.effort += 4
            if start >= NEVER or (start > tally.latest and not call.time_is_fixed):
                break
            time = _try_start(beam, index, start)
            tally.earlier_regret = tally.regret
            if time >= NEVER:
                break


@helper
def _try_start(beam: Beam, index: int, start: int) -> int:
    """Gives the next start that is worth trying, or NEVER."""
    tally, option, child = beam.tally, beam.options[index], beam.tally.child
    quotes, ahead = beam.market.quotes[index], outlook(beam, start)
    slot = min((start >> tally.slot_bits) - beam.calls[option.call].slot, len(quotes) - 1)
    loss = quotes[slot].with_rent - beam.market.least[option.call, slot]
    if ahead.score + loss >= tally.threshold:
        return _next_shift(beam, start) if ahead.score < tally.threshold else NEVER
    price = work_trial(beam, option, ideal_position(beam, option), start)
    if price == math.inf:
        return NEVER
    gangs_from = gangs_free_from(beam, option)
    if gangs_from > start:
        return gangs_from
    child.option, child.start = index, start
    _price_all_but_the_stay(beam, option, ahead, price)
    later = _try_stretches(beam, option)
    return later if tally.regret > NEGLIGIBLE else NEVER


@helper
def _price_all_but_the_stay(beam: Beam, option: Row, ahead: Row, ideal_price: float) -> None:
    """The trial must be the ideal stay."""
    tally, child, call = beam.tally, beam.tally.child, beam.port.calls[option.call]
    start, fine = child.start, 0.0
    if call.time_is_fixed and start > call.earliest:
        fine = _MISSED_TIME * (1 + (start - call.earliest) / tally.typical_stay)
    tally.base_paid = ahead.paid + fine
    tally.base_score = ahead.score - least_from(beam, option.call, start) + fine
    child.clear, child.release = tally.trial.clear, max(start, tally.trial.release - tally.mooring)
    tally.ideal = tally.base_score + ideal_price + rent_of(beam, option, child)
    child.order, more = ahead.order, ahead.at_work + option.cranes - ahead.order
    if tally.pays_for_gangs and more > 0:
        shift, child.order = shift_at(beam, start), ahead.order + more
        each = gang_price(beam.port, beam.tariff, shift)
        tally.base_paid += more * each
        tally.base_score += more * (each - wages_left(beam, shift, start))


@helper
def _next_shift(beam: Beam, time: int) -> int:
    if not beam.tally.pays_for_gangs:
        return NEVER
    ends = shift_ends(beam, shift_at(beam, time))
    return ends if ends > time else NEVER


@helper
def _try_stretches(beam: Beam, option: Row) -> int:
    """Try each stretch that closures leave. Gives when next something comes free."""
    tally, port, start = beam.tally, beam.port, beam.tally.child.start
    place, clear = port.places[option.place], tally.trial.clear
    low, later = place.min_position, NEVER
    while low <= place.max_position:
        low, high, reopens = open_stretch(beam, option, low, start, clear)
        if low <= high:
            later = min(later, try_gaps(beam, option, (low, high)))
        low, later = max(low, high) + port.rules.position_step, min(later, reopens)
    if option.cranes > 0:
        outage = next_outage_change(port, port.lanes[option.lane], start + tally.mooring, NEVER)
        later = min(later, outage - tally.mooring if outage < NEVER else NEVER)
    if port.rules.has_calendar:
        later = min(later, at_work(beam, start)[1], _next_shift(beam, start))
    return later
