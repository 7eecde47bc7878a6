"""Where along the quay, and with which cranes of the rail, a child's call may berth."""

import math

from quayline_worker.engine.beam.holders import push
from quayline_worker.engine.beam.layout import QUAY, RAIL, Beam
from quayline_worker.engine.beam.leeway import find_leeway
from quayline_worker.engine.beam.market import ideal_position, rent_of, work_trial
from quayline_worker.engine.beam.selection import offer_child
from quayline_worker.engine.core.layout import DEDICATED, NEVER, NOWHERE, Row
from quayline_worker.jit import helper

NEGLIGIBLE = 1e-6


@helper
def try_gaps(beam: Beam, option: Row, stretch: tuple[int, int]) -> int:
    """Gives when one of the lane's holders next leaves."""
    tally, child, gap = beam.tally, beam.tally.child, beam.tally.gap
    place, start, quay = beam.port.places[option.place], child.start, 2 * option.lane + QUAY
    hulls, count = beam.holders[tally.node, quay], beam.counts[tally.node, quay]
    blocks, working = beam.holders[tally.node, quay + RAIL], beam.counts[tally.node, quay + RAIL]
    later, present, block = NEVER, 0, 0
    for index in range(count):
        later = min(later, hulls[index].until if hulls[index].until > start else NEVER)
        present += hulls[index].until > start
    for index in range(working):
        later = min(later, blocks[index].until if blocks[index].until > start else NEVER)
    gap.low = gap.free_low = stretch[0]
    gap.below, tally.effort = NOWHERE, tally.effort + 4 + count
    for index in range(count + 1 if present < len(hulls) else 0):
        if index == count or hulls[index].until > start:
            gap.high = gap.free_high = stretch[1]
            gap.above = index if index < count else NOWHERE
            if index < count:
                gap.high = min(gap.high, hulls[index].high - hulls[index].width - place.above)
                gap.free_high = min(gap.free_high, hulls[index].at - place.above)
            if gap.low <= gap.high and _has_cranes(beam, option, block):
                child.gap, child.rail_gap = index, block
                _try_positions(beam, option)
            if index < count:
                gap.low = max(gap.low, hulls[index].low + hulls[index].width + place.below)
                gap.free_low = max(gap.free_low, hulls[index].at + hulls[index].width + place.below)
                gap.below = index
        if index < count and block < working:
            block += blocks[block].call == hulls[index].call
    return later


@helper
def _has_cranes(beam: Beam, option: Row, rail_gap: int) -> bool:
    """Note the cranes that the neighbours can leave to a gap."""
    tally, gap, resource = beam.tally, beam.tally.gap, 2 * option.lane + RAIL
    gap.first_crane, gap.end_crane = 0, beam.port.lanes[option.lane].cranes
    if beam.port.rules.crane_mode != DEDICATED:
        return True
    for index in range(beam.counts[tally.node, resource]):
        other = beam.holders[tally.node, resource, index]
        if other.until > tally.child.start and index < rail_gap:
            gap.first_crane = other.low + other.width
        elif other.until > tally.child.start:
            gap.end_crane = min(gap.end_crane, other.high - other.width)
    return bool(option.cranes == 0 or gap.end_crane - gap.first_crane >= option.cranes)


@helper
def _try_positions(beam: Beam, option: Row) -> None:
    """The cheapest position. Where the position decides the work or the cranes, a call can hardly
    be pushed later, so each end of the gap is tried too."""
    gap, call = beam.tally.gap, beam.port.calls[option.call]
    best = ideal = max(gap.low, min(ideal_position(beam, option), gap.high))
    if beam.tally.push_price > 0 and not gap.free_low <= ideal <= gap.free_high:
        least = math.inf
        for edge in (gap.free_low, gap.free_high, ideal):
            position = max(gap.low, min(edge, gap.high))
            metres = float(call.has_preferred * abs(position - call.preferred))
            metres += push(beam, option, (gap.below, gap.above), position)
            if metres < least:
                best, least = position, metres
    _try_position(beam, option, best)
    if call.slowdown > 0 or beam.port.lanes[option.lane].has_short_reach:
        for end in (gap.low, gap.high):
            if end != best:
                _try_position(beam, option, end)


@helper
def _try_position(beam: Beam, option: Row, position: int) -> None:
    tally, child, trial = beam.tally, beam.tally.child, beam.tally.trial
    price = work_trial(beam, option, position, child.start)
    if price == math.inf:
        return
    child.clear, child.release = trial.clear, max(child.start, trial.release - tally.mooring)
    price += tally.push_price * push(beam, option, (tally.gap.below, tally.gap.above), position)
    child.paid = tally.base_paid + price
    child.score = tally.base_score + price + rent_of(beam, option, child)
    regret = child.score - tally.ideal
    if regret > tally.earlier_regret - NEGLIGIBLE or not find_leeway(beam, option):
        return
    tally.regret = min(tally.regret, regret)
    if child.score < tally.threshold:
        child.parent, child.position = tally.node, position
        offer_child(beam, child)
