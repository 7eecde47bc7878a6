"""What metres, cranes and gangs are worth at each time, by subgradient ascent.

Calls may overlap here, but pay rent for what they hold. Rents rise where they want more than there
is. In the end, a call's cheapest stay with rent says what it will cost the plan as a whole.
"""

import math

from quayline_worker.engine.beam.layout import GANGS, QUAY, RAIL, WAGES, Beam
from quayline_worker.engine.core.layout import NEVER, Row, Rows
from quayline_worker.engine.core.prices import place_price, time_price, work_price
from quayline_worker.engine.core.space import nearest_position
from quayline_worker.engine.core.timing import moor, next_berthing, pad_for, work_steadily
from quayline_worker.jit import helper

_ROUNDS = 200
_FIRST_PACE, _LAST_PACE = 0.5, 0.02
# Calls flock to whatever is cheapest, so one round's demand is capped and blended with the last.
_NEWS_SHARE = 0.3
# In usual prices. Without a limit, a call that cannot give way would drive one up for ever.
_DEAREST_A_CALL = 10
_IMPOSSIBLE = 300.0


@helper
def rent_until(beam: Beam, rents: Rows, time: int) -> float:
    slot = min(time >> beam.tally.slot_bits, len(rents) - 1)
    return float(rents[slot].before + rents[slot].step * (time - (slot << beam.tally.slot_bits)))


@helper
def rent(beam: Beam, resource: int, since: int, until: int) -> float:
    rents = beam.market.rents[resource]
    return rent_until(beam, rents, until) - rent_until(beam, rents, since)


@helper
def rent_of(beam: Beam, option: Row, stay: Row) -> float:
    """For a quote or a child."""
    metres = option.metres * rent(beam, 2 * option.lane + QUAY, stay.start, stay.clear)
    cranes = option.cranes * rent(beam, 2 * option.lane + RAIL, stay.start, stay.release)
    return float(metres + cranes)


@helper
def least_from(beam: Beam, call: int, time: int) -> float:
    """The least that a call costs with rent, if it berths no sooner."""
    least, bits = beam.market.least[call], beam.tally.slot_bits
    steps = time - (beam.calls[call].slot << bits)
    slot = min(steps >> bits, len(least) - 2)
    share = (steps - (slot << bits)) / (1 << bits)
    return float(least[slot] + share * (least[slot + 1] - least[slot]))


@helper
def work_trial(beam: Beam, option: Row, position: int, start: int) -> float:
    """Make the trial such a stay, and give its price: infinity if it could never leave."""
    port, tariff, trial = beam.port, beam.tariff, beam.tally.trial
    call = port.calls[option.call]
    moor(port, call, trial, option.place, position, start)
    trial.pad = pad_for(port.places[option.place], beam.tally.pad_share)
    beam.tally.effort += 8
    if not work_steadily(port, option.call, trial, option.cranes):
        return math.inf
    return (
        time_price(port, tariff, call, start, trial.unberth, trial.sail)
        + place_price(tariff, call, trial.quay, position, start)
        + work_price(port, tariff, trial.unberth - start, trial.crane_steps, option.cranes)
    )


@helper
def ideal_position(beam: Beam, option: Row) -> int:
    place, wanted = beam.port.places[option.place], beam.port.calls[option.call].preferred
    return nearest_position(beam.port, wanted, place.min_position, place.max_position)


@helper
def _quote(beam: Beam, number: int) -> None:
    option, trial = beam.options[number], beam.tally.trial
    call, position = beam.port.calls[option.call], ideal_position(beam, option)
    dearest = 0.0
    for slot in range(beam.market.quotes.shape[1]):
        time = (beam.calls[option.call].slot + slot) << beam.tally.slot_bits
        start = call.earliest if call.time_is_fixed else next_berthing(beam.port, call, time)
        quote, price = beam.market.quotes[number, slot], math.inf
        if start < NEVER:
            price = work_trial(beam, option, position, start)
        if price < math.inf:
            quote.start, quote.clear = start, trial.clear
            quote.release = max(start, trial.release - beam.tally.mooring)
        quote.price = price if price < math.inf else dearest + _IMPOSSIBLE
        dearest = price if price < math.inf else dearest


@helper
def _post_rents(beam: Beam, is_final: bool) -> None:
    market, steps = beam.market, 1 << beam.tally.slot_bits
    resources, slots = market.trades.shape
    for resource in range(resources):
        rents, total = market.rents[resource], 0.0
        for slot in range(slots):
            trade = market.trades[resource, slot]
            trade.price = trade.mean_price if is_final else trade.price
            price = trade.price
            if resource < resources + GANGS and resource & 1 == RAIL:
                gangs = market.trades[resources + GANGS, slot]
                price += gangs.mean_price if is_final else gangs.price
                price += market.trades[resources + WAGES, slot].price
            rents[slot].step, rents[slot].before, total = price, total, total + steps * price
        rents[slots].before = total
    beam.tally.effort += 2 * resources * slots


@helper
def _use(beam: Beam, resource: int, amount: int, since: int, until: int) -> None:
    bits, trades = beam.tally.slot_bits, beam.market.trades[resource]
    for slot in range(since >> bits, min(((until - 1) >> bits) + 1, len(trades))):
        steps = min(until, (slot + 1) << bits) - max(since, slot << bits)
        trades[slot].used += amount * steps / (1 << bits)


@helper
def _take_cheapest(beam: Beam, offers: Row) -> None:
    quotes, least, best, best_slot = beam.market.quotes, math.inf, 0, 0
    for number in range(offers.first, offers.end):
        for slot in range(quotes.shape[1]):
            quote = quotes[number, slot]
            if quote.price >= least:
                break
            total = quote.price + rent_of(beam, beam.options[number], quote)
            if total < least:
                least, best, best_slot = total, number, slot
            beam.tally.effort += 1
    option, quote = beam.options[best], quotes[best, best_slot]
    _use(beam, 2 * option.lane + QUAY, option.metres, quote.start, quote.clear)
    for resource in (2 * option.lane + RAIL, len(beam.market.trades) + GANGS):
        _use(beam, resource, option.cranes, quote.start, quote.release)


@helper
def _note_known_use(beam: Beam) -> None:
    """Only work counts as use, and not the time that lying off position adds to it."""
    for number in range(len(beam.known)):
        stay, call = beam.known[number], beam.port.calls[number]
        slower = 1 + call.slowdown * abs(stay.position - call.preferred)
        lost = int((stay.work_end - stay.begin) * (1 - 1 / slower) + 0.5)
        _use(beam, 2 * stay.lane + QUAY, stay.high - stay.low, stay.start, stay.clear - lost)
        since = stay.begin - beam.tally.mooring
        for spell in range(stay.spells):
            is_last = spell == stay.spells - 1
            until = stay.spell_end[spell] - beam.tally.mooring + is_last * (stay.pad - lost)
            for resource in (2 * stay.lane + RAIL, len(beam.market.trades) + GANGS):
                _use(beam, resource, stay.spell_cranes[spell], max(0, since), until)
            since = until
    for resource in range(len(beam.market.trades)):
        for trade in beam.market.trades[resource]:
            trade.known_use, trade.used = trade.used, 0.0


@helper
def _adjust_prices(beam: Beam, resource: int) -> None:
    """Prices swing from round to round, so the mean of the second half is the one that counts.

    No plan keeps all of a resource in use, even where it is dear. Prices that counted on that would
    make the calls that are still to berth seem too cheap.
    """
    market, tally = beam.market, beam.tally
    pace = _FIRST_PACE * (_LAST_PACE / _FIRST_PACE) ** tally.settled
    weight = 1 / max(1, tally.rounds_counted)
    size, unit = max(1, market.sizes[resource]), market.units[resource]
    usable = market.usable[resource]
    known = worth = unit * size
    for trade in market.trades[resource]:
        excess, trade.used = (trade.used - usable * trade.supply) / size, 0.0
        trade.excess += _NEWS_SHARE * (min(excess, 1 / pace) - trade.excess)
        # A long queue needs prices many times the usual, so steps grow with them.
        price = trade.price + pace * trade.excess * (unit + trade.price)
        trade.price = max(0.0, min(price, _DEAREST_A_CALL * unit * len(beam.calls)))
        trade.mean_price += weight * (trade.price - trade.mean_price)
        known += trade.mean_price * trade.known_use
        worth += trade.mean_price * trade.supply
    market.usable[resource] = 1 - tally.trust * min(tally.most_waste, max(0.0, 1 - known / worth))


@helper
def _close_market(beam: Beam) -> None:
    market, total = beam.market, 0.0
    _post_rents(beam, True)
    for slot in range(len(market.worth)):
        worth = market.worth[slot]
        for resource in range(len(market.trades) + WAGES if slot + 1 < len(market.worth) else 0):
            trade = market.trades[resource, slot]
            worth.step += trade.price * trade.supply * market.usable[resource]
        worth.before, total = total, total + worth.step * (1 << beam.tally.slot_bits)
    for call in range(len(beam.calls)):
        least = math.inf
        for slot in range(market.least.shape[1] - 1, -1, -1):
            for number in range(beam.calls[call].first, beam.calls[call].end):
                quote = market.quotes[number, slot]
                quote.with_rent = quote.price + rent_of(beam, beam.options[number], quote)
                least = min(least, quote.with_rent)
            market.least[call, slot] = least


@helper
def trade_once(beam: Beam, most_effort: float) -> None:
    """One round, of as many as the effort allows. After the last, the search can begin."""
    tally, resources, began = beam.tally, len(beam.market.trades), beam.tally.effort
    tally.rounds_counted += tally.settled >= 0.5
    if tally.settled == 0:
        _note_known_use(beam)
        for number in range(len(beam.options)):
            _quote(beam, number)
    _post_rents(beam, False)
    for offers in beam.calls:
        _take_cheapest(beam, offers)
    for resource in range(resources + (WAGES if beam.port.rules.has_calendar else GANGS)):
        _adjust_prices(beam, resource)
    tally.settled += max(1 / _ROUNDS, (tally.effort - began) / max(1.0, most_effort))
    if tally.settled >= 1:
        _close_market(beam)
