"""The calls that hold metres of a quay or cranes of its rail, and how far each can give way."""

from quayline_worker.engine.core.layout import NOWHERE, Row
from quayline_worker.engine.ordering.queues import MOST_ALONGSIDE, QUAY, Queues
from quayline_worker.jit import helper


@helper
def hold(queues: Queues, axis: int, ahead: int, row: int, gap: int, new: Row) -> int:
    """List the holders of the quay or the rail once a new one, given as the fields of a HOLDER,
    has taken a gap. Gives its rank."""
    holders, kept, time = queues.holders, queues.tally.kept, queues.turns[row].start
    count = rank = 0
    for index in range(queues.turns[ahead].holders[axis]):
        kept[count] = index
        count += holders[ahead, axis, index].until > time
        rank = count if index < gap else rank
    if gap == NOWHERE:
        rank = count
    call, until, width, low, high = new
    if rank < count:
        above = holders[ahead, axis, kept[rank]]
        high = min(high, above.high - above.width)
    own = holders[row, axis, min(rank, MOST_ALONGSIDE - 1)]
    for index in range(rank):
        old, lower = holders[ahead, axis, kept[index]], holders[row, axis, index]
        lower.call, lower.until, lower.width = old.call, old.until, old.width
        lower.low, lower.high, lower.at = old.low, old.high, old.at
        for other in range(index + 1):
            lower.apart[other] = old.apart[kept[other]]
    queues.turns[row].holders[axis] = count + (gap != NOWHERE)
    if gap == NOWHERE:
        return NOWHERE
    for index in range(rank):
        below, lower = holders[row, axis, rank - 1], holders[row, axis, index]
        low = max(low, below.low + below.width)
        own.apart[index] = below.apart[index] + below.width
        lower.high = min(lower.high, high - width - own.apart[index] + lower.width)
    own.call, own.until, own.width, own.low, own.high = call, until, width, low, high
    own.apart[rank] = 0
    for index in range(rank, count):
        old, upper = holders[ahead, axis, kept[index]], holders[row, axis, index + 1]
        apart = width + old.apart[kept[rank]]
        upper.call, upper.until, upper.width, upper.at = old.call, old.until, old.width, old.at
        upper.low, upper.high, upper.apart[rank] = max(old.low, low + apart), old.high, apart
        for other in range(rank):
            upper.apart[other] = max(old.apart[kept[other]], own.apart[other] + apart)
        for other in range(rank, index + 1):
            upper.apart[other + 1] = old.apart[kept[other]]
    return rank


@helper
def push(queues: Queues, row: int, at: int) -> int:
    """Let the others make way for a call's low edge. Gives the metres that they move."""
    holders, rank, metres = queues.holders, queues.turns[row].rank, 0
    own = holders[row, QUAY, rank]
    own.at = at
    for index in range(queues.turns[row].holders[QUAY]):
        other = holders[row, QUAY, index]
        was = other.at
        if index < rank:
            other.at = min(was, at - own.apart[index])
        else:
            other.at = max(was, at + other.apart[rank])
        metres += abs(other.at - was)
    return metres


@helper
def leaves_the_same(queues: Queues, row: int, other_row: int) -> bool:
    """Whether the calls behind would find no difference between two turns."""
    turn, other = queues.turns[row], queues.turns[other_row]
    if turn.start != other.start or turn.clear != other.clear:
        return False
    for axis in range(2):
        if turn.holders[axis] != other.holders[axis]:
            return False
        for index in range(turn.holders[axis]):
            one, two = queues.holders[row, axis, index], queues.holders[other_row, axis, index]
            if (one.call, one.until, one.width) != (two.call, two.until, two.width):
                return False
            if one.low != two.low or one.high != two.high or one.at != two.at:
                return False
            for lower in range(index):
                if one.apart[lower] != two.apart[lower] and one.high - one.low > one.width:
                    return False
    return True
