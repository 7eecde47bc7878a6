"""Keeping the best children of a level, and of those with the same state only one."""

import math

from quayline_worker.engine.beam.layout import QUAY, RAIL, Beam
from quayline_worker.engine.core.layout import Row
from quayline_worker.jit import helper

_SCRAMBLE = -0x40A7B892E31B1A47


@helper
def _mix(first: int, second: int) -> int:
    bits = (first * 0x10001F + second) * _SCRAMBLE
    return bits ^ (bits >> 31)


@helper
def _state(beam: Beam, child: Row) -> int:
    """Who has berthed, and what is held until when. `tally.at` must hold the child's pushes."""
    tally, option = beam.tally, beam.options[child.option]
    bits = tally.time_bits
    quay, low = 2 * option.lane + QUAY, child.position - beam.port.places[option.place].below
    state = _mix(beam.nodes[tally.node].key ^ beam.calls[option.call].key, child.start >> bits)
    own = _mix(_mix(child.clear >> bits, option.metres), low // tally.grain)
    index = rank = own_rank = 0
    for number in range(tally.held):
        held = beam.held[number]
        if held.until > child.start:
            term = _mix(held.until >> bits, held.width)
            if held.resource == quay:
                own_rank += index < child.gap
                term = _mix(term, tally.at[index] // tally.grain)
                term += tally.heeds_order * (rank + (index >= child.gap))
                rank += 1
            elif held.resource & 1 == QUAY:
                term = _mix(term, held.at // tally.grain)
            state += _mix(_mix(term, held.resource), 0)
        index += held.resource == quay
    state += _mix(_mix(own + tally.heeds_order * own_rank, quay), 0)
    if option.cranes > 0:
        state += _mix(_mix(_mix(child.release >> bits, option.cranes), 2 * option.lane + RAIL), 0)
    return _mix(state, child.order)


@helper
def _sink(beam: Beam, score: float, child: int) -> None:
    """Replace the top of the heap."""
    heap, size, index = beam.heap, beam.tally.children, 0
    while 2 * index + 1 < size:
        worse = 2 * index + 1
        worse += worse + 1 < size and heap[worse + 1].score > heap[worse].score
        if heap[worse].score <= score:
            break
        heap[index], index = heap[worse], worse
    heap[index].score, heap[index].child = score, child


@helper
def _worst(beam: Beam) -> Row:
    """A child that a twin has improved on keeps its old rank until it comes to the top."""
    top = beam.heap[0]
    while beam.children[top.child].score < top.score:
        _sink(beam, beam.children[top.child].score, top.child)
    return top


@helper
def offer_child(beam: Beam, child: Row) -> None:
    """For a child that beats the threshold."""
    tally, heap = beam.tally, beam.heap
    child.state = _state(beam, child)
    tally.effort += 10 + tally.held
    slot = (child.state >> 8) & (len(beam.seen) - 1)
    number = int(beam.seen[slot])
    if number < tally.children and beam.children[number].state == child.state:
        if beam.children[number].score <= child.score:
            return
    elif tally.children < tally.width:
        number = index = tally.children
        tally.children += 1
        while index > 0 and heap[(index - 1) >> 1].score < child.score:
            heap[index], index = heap[(index - 1) >> 1], (index - 1) >> 1
        heap[index].score, heap[index].child = child.score, number
    else:
        number = heap[0].child
        _sink(beam, child.score, number)
    beam.children[number], beam.seen[slot] = child, number
    tally.best_score = min(tally.best_score, child.score)
    worst = _worst(beam).score if tally.children == tally.width else math.inf
    tally.threshold = min(worst, tally.best_score + tally.reach)


@helper
def rank_children(beam: Beam) -> int:
    """Sort the heap, best first. Gives how many of the children are worth a node."""
    tally, count = beam.tally, 0
    while tally.children > 0:
        top = _worst(beam)
        score, child = top.score, top.child
        tally.children -= 1
        last = beam.heap[tally.children]
        _sink(beam, last.score, last.child)
        last.score, last.child = score, child
        count += score <= tally.best_score + tally.reach
    return count
