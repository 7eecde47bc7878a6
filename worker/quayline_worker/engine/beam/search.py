"""The kernel: it settles the rents, and then berths one more call in each node, level by level."""

import math

from quayline_worker.engine.beam.branching import branch
from quayline_worker.engine.beam.holders import drop_departed, push, sides_of, take_gap
from quayline_worker.engine.beam.layout import QUAY, RAIL, Beam
from quayline_worker.engine.beam.market import ideal_position, trade_once
from quayline_worker.engine.beam.outlook import outlook, visit_node
from quayline_worker.engine.beam.selection import rank_children
from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference

_MARKET_SHARE = 0.5
# Of the effort for one node
_FIRST_GUESS = 1000
_MOST_OVERRUN = 0.3


@helper
def _pass_on_calls(beam: Beam, child: Row, number: int) -> None:
    node, parent = beam.nodes[number], beam.nodes[child.parent]
    own, waiting, count = beam.options[child.option].call, beam.waiting[number], 0
    beam.nodes[number] = parent
    for index in range(parent.waiting):
        waiting[count] = beam.waiting[child.parent, index]
        count += waiting[count] != own
    while node.arrived < len(beam.arrivals):
        call = beam.arrivals[node.arrived]
        if beam.port.calls[call].earliest > child.start:
            break
        waiting[count], node.arrived = call, node.arrived + 1
        node.to_come -= beam.market.least[call, 0]
        count += call != own
    node.paid, node.time, node.order, node.waiting = child.paid, child.start, child.order, count
    node.key ^= beam.calls[own].key


@helper
def _pass_on_holders(beam: Beam, child: Row, number: int, step: Row) -> None:
    option, parent = beam.options[child.option], child.parent
    place, quay = beam.port.places[option.place], 2 * option.lane + QUAY
    beam.tally.node, old = parent, beam.holders[parent, quay]
    below, above = sides_of(old, beam.counts[parent, quay], child.gap, child.start)
    step.below = NOWHERE if below == NOWHERE else old[below].call
    step.above = NOWHERE if above == NOWHERE else old[above].call
    push(beam, option, (below, above), child.position)
    for resource in range(beam.counts.shape[1]):
        old, holders = beam.holders[parent, resource], beam.holders[number, resource]
        count = beam.counts[parent, resource]
        if resource >> 1 == option.lane:
            count = drop_departed(beam, old, count, holders, child.start, resource == quay)
        else:
            for index in range(count):
                holders[index] = old[index]
        if resource == quay:
            bounds = child.min_position - place.below, child.max_position + place.above
            own = holders[take_gap(beam, holders, count, child.gap, option.metres, bounds)]
            own.call, own.until, own.at = option.call, child.clear, child.position - place.below
            own.wanted, count = NEVER, count + 1
            if beam.calls[option.call].is_particular:
                own.wanted = ideal_position(beam, option) - place.below
        elif resource == quay + RAIL and option.cranes > 0:
            bounds = int(child.first_crane), int(child.end_crane)
            own = holders[take_gap(beam, holders, count, child.rail_gap, option.cranes, bounds)]
            own.call, own.until, count = option.call, child.release, count + 1
        beam.counts[number, resource] = count
        beam.tally.effort += 2 + 3 * count


@helper
def _next_level(beam: Beam, last_effort: int) -> None:
    """As wide as would use up the effort, if the levels to come cost what those before did.
    Gives up if even one node a level would take much longer."""
    tally, most = beam.tally, len(beam.children)
    first, began = (tally.level & 1) * most, tally.effort
    a_node, ahead = (tally.branching_effort + _FIRST_GUESS) / (tally.visits + 1), beam.effort_ahead
    share = 1 - ahead[tally.level + 1] / ahead[tally.level]
    tally.width = max(1, min(most, int(share * (last_effort - began) / a_node)))
    if began + a_node * (len(beam.calls) - tally.level) > (1 + _MOST_OVERRUN) * last_effort:
        tally.nodes = 0
    tally.best_score = tally.threshold = math.inf
    for number in range(first, first + tally.nodes):
        visit_node(beam, number)
        branch(beam)
    tally.nodes = rank_children(beam)
    for rank in range(tally.nodes):
        child, step = beam.children[beam.heap[rank].child], beam.steps[tally.level, rank]
        step.parent, step.option = child.parent - first, child.option
        step.start, step.position = child.start, child.position
        _pass_on_calls(beam, child, most - first + rank)
        _pass_on_holders(beam, child, most - first + rank, step)
    tally.level += 1
    tally.branching_effort += tally.effort - began


@helper
def _settle_up(beam: Beam) -> None:
    """Make each complete plan pay for the shifts that its last calls work."""
    first = (beam.tally.level & 1) * len(beam.children)
    for number in range(first, first + beam.tally.nodes):
        visit_node(beam, number)
        beam.nodes[number].paid = outlook(beam, NEVER >> 1).paid


@kernel
def advance(whole: Beam, effort: int, last_effort: int) -> None:
    """Search until `tally.effort` has reached `effort`, pacing it to end at `last_effort`.

    The search is over once every call has berthed, or no node is left.
    """
    beam = by_reference(whole)
    tally = beam.tally
    while tally.effort < effort and tally.level < len(beam.calls) and tally.nodes > 0:
        if tally.settled < 1:
            trade_once(beam, _MARKET_SHARE * last_effort)
        else:
            _next_level(beam, last_effort)
            if tally.level == len(beam.calls):
                _settle_up(beam)
