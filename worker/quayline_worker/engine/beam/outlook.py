"""What a partial plan promises, if its next call berths at some time.

That is what it has paid, what its other calls will cost at the market's rents, and the rent of
what it holds or has let lie idle. Rents make plans that have come to different times comparable.
"""

from quayline_worker.engine.beam.layout import RAIL, WAGES, Beam
from quayline_worker.engine.beam.market import least_from, rent, rent_until
from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import gang_price
from quayline_worker.engine.core.timing import first_period
from quayline_worker.jit import helper


@helper
def visit_node(beam: Beam, number: int) -> None:
    tally, node = beam.tally, beam.nodes[number]
    tally.visits, tally.node, tally.held = tally.visits + 1, number, 0
    for resource in range(beam.counts.shape[1]):
        for index in range(beam.counts[number, resource]):
            holder, held = beam.holders[number, resource, index], beam.held[tally.held]
            held.resource, held.until, held.width = resource, holder.until, holder.width
            held.at, tally.held = holder.at, tally.held + 1
    tally.latest = beam.next_fixed[node.arrived]
    for index in range(node.waiting if beam.next_fixed[0] < NEVER else 0):
        if beam.port.calls[beam.waiting[number, index]].time_is_fixed:
            tally.latest = node.time
    tally.latest = max(tally.latest, node.time)


@helper
def at_work(beam: Beam, time: int) -> tuple[int, int]:
    """The cranes at work on all quays, and when some next come free."""
    cranes, later = 0, NEVER
    for index in range(beam.tally.held):
        held = beam.held[index]
        works = (held.resource & 1 == RAIL) & (held.until > time)
        cranes, later = cranes + works * held.width, min(later, held.until if works else NEVER)
    return cranes, later


@helper
def shift_at(beam: Beam, time: int) -> int:
    """The shift in which a call that berths then begins work, or NOWHERE if gangs are free."""
    if not beam.tally.pays_for_gangs:
        return NOWHERE
    periods = beam.port.calendar.periods
    return int(
        periods[min(first_period(beam.port, time + beam.tally.mooring), len(periods) - 2)].shift
    )


@helper
def shift_ends(beam: Beam, shift: int) -> int:
    calendar = beam.port.calendar
    return int(calendar.periods[calendar.shifts[shift].end_period - 1].end - beam.tally.mooring)


@helper
def wages_left(beam: Beam, shift: int, time: int) -> float:
    return rent(beam, len(beam.market.rents) + WAGES, time, max(time, shift_ends(beam, shift)))


@helper
def _order_gangs(beam: Beam, found: Row) -> None:
    """Pay for the shifts that begin by then. The gangs of the last are there to be used."""
    calendar, shift = beam.port.calendar, shift_at(beam, found.time)
    for later in range(shift_at(beam, beam.nodes[beam.tally.node].time) + 1, shift + 1):
        begins = calendar.periods[calendar.shifts[later].first_period].first
        found.order = at_work(beam, begins - beam.tally.mooring)[0]
        found.paid += found.order * gang_price(beam.port, beam.tariff, later)
        if found.order == 0:
            break
    found.at_work = at_work(beam, found.time)[0]
    found.score -= found.order * wages_left(beam, shift, found.time)


@helper
def outlook(beam: Beam, time: int) -> Row:
    """For the node being visited."""
    tally, node = beam.tally, beam.nodes[beam.tally.node]
    found = beam.outlooks[time & (len(beam.outlooks) - 1)]
    if found.visit == tally.visits and found.time == time:
        return found
    found.visit, found.time, found.paid, found.order = tally.visits, time, node.paid, node.order
    score = rent_until(beam, beam.market.worth, time)
    for index in range(node.waiting):
        score += least_from(beam, beam.waiting[tally.node, index], time)
    for index in range(node.arrived, len(beam.arrivals)):
        call = beam.arrivals[index]
        if beam.port.calls[call].earliest > time:
            break
        score += least_from(beam, call, time) - beam.market.least[call, 0]
    for index in range(tally.held):
        held = beam.held[index]
        score += held.width * rent(beam, held.resource, time, max(time, held.until))
    tally.effort += 4 + (node.waiting >> 1) + tally.held
    found.score = score + node.to_come
    if tally.pays_for_gangs:
        _order_gangs(beam, found)
    found.score += found.paid
    return found
