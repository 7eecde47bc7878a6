"""The calls that hold metres of a quay or cranes of its rail, and how far each can give way."""

from quayline_worker.engine.beam.layout import QUAY, Beam
from quayline_worker.engine.core.layout import NEVER, NOWHERE, Row, Rows
from quayline_worker.jit import helper

# Pushing a call that has left may push others in turn, which are no longer listed.
_KNOCK_ON = 1.1


@helper
def enough_from(beam: Beam, resource: int, wanted: int, time: int) -> int:
    """When so much of a resource is first free, be it in one piece or not."""
    holders, spare = beam.holders[beam.tally.node, resource], beam.market.sizes[resource] - wanted
    while True:
        used, later = 0, NEVER
        for index in range(beam.counts[beam.tally.node, resource]):
            holds = holders[index].until > time
            used += holds * holders[index].width
            later = min(later, holders[index].until if holds else NEVER)
        if used <= spare or later == NEVER:
            return time
        time = later


@helper
def _metres_off(holder: Row, at: int) -> float:
    own = abs(at - holder.wanted) if holder.wanted != NEVER else 0
    return float(own + _KNOCK_ON * max(0, holder.free_low - at, at - holder.free_high))


@helper
def push(beam: Beam, option: Row, sides: tuple[int, int], position: int) -> float:
    """Note in `tally.at` how a lane's holders make way for a call between two of them, or NOWHERE.
    Gives the metres by which that takes calls further from where they want to lie."""
    node, resource, at = beam.tally.node, 2 * option.lane + QUAY, beam.tally.at
    holders, (below, above) = beam.holders[node, resource], sides
    low = position - beam.port.places[option.place].below
    metres = 0.0
    for index in range(beam.counts[node, resource]):
        holder = holders[index]
        at[index] = holder.at
        if index <= below:
            at[index] = min(holder.at, low - holders[below].width - holders[below].apart[index])
        elif index >= above != NOWHERE:
            at[index] = max(holder.at, low + option.metres + holder.apart[above])
        if at[index] != holder.at:
            metres += _metres_off(holder, at[index]) - _metres_off(holder, holder.at)
    beam.tally.effort += 4
    return metres


@helper
def sides_of(holders: Rows, count: int, gap: int, time: int) -> tuple[int, int]:
    """The nearest holders on each side of a gap that are still there, or NOWHERE."""
    below = above = NOWHERE
    for index in range(count):
        if holders[index].until > time:
            below = index if index < gap else below
            above = index if index >= gap and above == NOWHERE else above
    return below, above


@helper
def drop_departed(beam: Beam, old: Rows, count: int, new: Rows, time: int, is_quay: bool) -> int:
    """Copy the holders that are still there, to where `push` has sent those of a quay."""
    kept, at, size, free_low = beam.tally.kept, beam.tally.at, 0, -NEVER
    for index in range(count):
        if old[index].until > time:
            new[size], kept[size] = old[index], index
            holder, size = new[size], size + 1
            for lower in range(size):
                holder.apart[lower] = old[index].apart[kept[lower]]
            if is_quay:
                holder.at, holder.free_low = at[index], max(holder.free_low, free_low)
            free_low = -NEVER
        elif is_quay and old[index].wanted != NEVER:
            free_low = at[index] + old[index].width
            if size > 0:
                lower_one = new[size - 1]
                lower_one.free_high = min(lower_one.free_high, at[index] - lower_one.width)
    return size


@helper
def take_gap(
    beam: Beam, holders: Rows, count: int, gap: int, width: int, bounds: tuple[int, int]
) -> int:
    """Make room for one more among those that `drop_departed` has just kept, in a gap of those
    that it was given. Gives its rank; the caller fills in who it is."""
    rank, (low, high) = 0, bounds
    while rank < count and beam.tally.kept[rank] < gap:
        rank += 1
    for index in range(count, rank, -1):
        holders[index] = holders[index - 1]
        for lower in range(index, rank, -1):
            holders[index].apart[lower] = holders[index].apart[lower - 1]
    own = holders[rank]
    if rank < count:
        high = min(high, holders[rank + 1].high - holders[rank + 1].width)
    for index in range(rank):
        below, other = holders[rank - 1], holders[index]
        low = max(low, below.low + below.width)
        own.apart[index] = below.apart[index] + below.width
        other.high = min(other.high, high - width - own.apart[index] + other.width)
    own.width, own.low, own.high, own.apart[rank] = width, low, high, 0
    own.free_low, own.free_high = -NEVER, NEVER
    for index in range(rank + 1, count + 1):
        other = holders[index]
        apart = other.apart[rank] = width + other.apart[rank + 1]
        other.low = max(other.low, low + apart)
        for lower in range(rank):
            other.apart[lower] = max(other.apart[lower], own.apart[lower] + apart)
    return rank
