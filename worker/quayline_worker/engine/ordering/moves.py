"""Random changes to the queues."""

from quayline_worker.engine.core.layout import NEVER, Row
from quayline_worker.engine.core.rng import between, happens, uniform
from quayline_worker.engine.ordering.editing import first_after, note, requeue, send, touch, turn_of
from quayline_worker.engine.ordering.queues import Queues
from quayline_worker.jit import helper

_FURTHEST = 60


@helper
def make_move(queues: Queues) -> None:
    """Change one call's place, turn or wish, and now and then the wish of a call near it."""
    rng, number = queues.rng, queues.seeds[between(queues.rng, 0, len(queues.seeds) - 1)]
    lane, index = queues.wishes[number].lane, queues.slots[number].index
    places = queues.port.calls[number].end_place - queues.port.calls[number].first_place
    if places > 1 and happens(rng, 0.6 - 0.8 / places):
        _move_elsewhere(queues, number)
    elif happens(rng, 0.7):
        _change_turn(queues, number)
    if queues.tally.steps == 0 or happens(rng, 0.3):
        _change_wish(queues, number)
    if queues.sizes[lane] > 0 and happens(rng, 0.2):
        beside = max(0, min(index + between(rng, -2, 2), queues.sizes[lane] - 1))
        _change_wish(queues, queues.orders[lane, beside])


@helper
def _change_turn(queues: Queues, number: int) -> None:
    """Send a call up or down its queue: alone, with the call behind it, or in a swap."""
    rng, wish, index = queues.rng, queues.wishes[number], queues.slots[number].index
    target, kind = _other_index(queues, number), uniform(rng)
    other = queues.orders[wish.lane, target]
    send(queues, number, target)
    if happens(rng, 0.6):
        wish.tolerance = NEVER
        if wish.is_particular and happens(rng, 0.5):
            _wish_for(wish, _preferred(queues, number))
    if kind < 0.05:
        _send_follower(queues, number, index)
    elif kind < 0.5 and other != number and queues.slots[other].is_seed:
        send(queues, other, index)
        if happens(rng, 0.5):
            _trade(queues, number, other)


@helper
def _preferred(queues: Queues, number: int) -> int:
    grid = queues.port.rules.position_step
    return int(queues.port.calls[number].preferred // grid * grid)


@helper
def _wish_for(wish: Row, position: int) -> None:
    wish.position = max(wish.min_position, min(position, wish.max_position))


@helper
def _other_index(queues: Queues, number: int) -> int:
    """Mostly near the call's own; otherwise anywhere from its arrival to far down the queue."""
    rng, lane, index = queues.rng, queues.wishes[number].lane, queues.slots[number].index
    last = queues.sizes[lane] - 1
    if happens(rng, 0.7):
        distance = 1 + int(5 * uniform(rng) ** 2)
        return int(max(0, min(last, index + (distance if happens(rng, 0.5) else -distance))))
    first = first_after(queues, lane, queues.port.calls[number].earliest) - 1
    if first < index and happens(rng, 0.5):
        return between(rng, max(0, first), index)
    return int(min(last, index + 1 + int(min(_FURTHEST, 2 * (last - index)) * uniform(rng) ** 2)))


@helper
def _send_follower(queues: Queues, number: int, old_index: int) -> None:
    """Two calls that share the quay well go together."""
    lane, index = queues.wishes[number].lane, queues.slots[number].index
    if index > old_index:
        send(queues, queues.orders[lane, old_index], index)
    elif index < old_index < queues.sizes[lane] - 1:
        send(queues, queues.orders[lane, old_index + 1], index + 1)


@helper
def _trade(queues: Queues, number: int, other: int) -> None:
    """Two calls that have swapped their turns also swap cranes and positions, if they can."""
    for one, two in ((number, other), (other, number)):
        wish, call, turn = queues.wishes[one], queues.port.calls[one], turn_of(queues, two)
        most = min(call.max_cranes, queues.port.lanes[wish.lane].cranes)
        wish.fewest = wish.most = max(call.min_cranes, min(turn.cranes, most))
        if not wish.is_particular:
            _wish_for(wish, turn.position)


@helper
def _move_elsewhere(queues: Queues, number: int) -> None:
    """Give a call another place, and as often as not its own to the call that was there."""
    rng, port, call = queues.rng, queues.port, queues.port.calls[number]
    old, new = queues.wishes[number].place, between(rng, call.first_place, call.end_place - 1)
    start, typical = turn_of(queues, number).start, queues.tally.typical_stay
    time = max(call.earliest, start + int(typical * 4 * (uniform(rng) - 0.5) ** 3 * 4))
    lane, left = port.places[new].lane, port.places[old]
    index = first_after(queues, lane, time)
    other = queues.orders[lane, index] if index < queues.sizes[lane] else number
    _change_place(queues, number, new, time)
    if other != number and queues.slots[other].is_seed and happens(rng, 0.6):
        for place in range(port.calls[other].first_place, port.calls[other].end_place):
            if port.places[place].lane == left.lane and port.places[place].berth == left.berth:
                _change_place(queues, other, place, max(start, port.calls[other].earliest))
                break


@helper
def _change_place(queues: Queues, number: int, place_number: int, time: int) -> None:
    wish, place = queues.wishes[number], queues.port.places[place_number]
    note(queues, number)
    if place.lane != wish.lane:
        index = first_after(queues, place.lane, time)
        requeue(queues, number, wish.lane, place.lane, index)
        touch(queues, place.lane, index)
    wish.place, wish.lane = place_number, place.lane
    wish.below, wish.above = place.below, place.above
    wish.min_position, wish.max_position = place.min_position, place.max_position
    wish.fewest = min(wish.fewest, queues.port.lanes[place.lane].cranes)
    _wish_for(wish, wish.position)


@helper
def _change_wish(queues: Queues, number: int) -> None:
    if number >= queues.tally.calls:
        return
    rng, wish, call = queues.rng, queues.wishes[number], queues.port.calls[number]
    note(queues, number)
    kind = uniform(rng) * (1.0 if wish.is_particular else 0.6)
    if kind < 0.45 and call.min_cranes < call.max_cranes:
        most = min(call.max_cranes, queues.port.lanes[wish.lane].cranes)
        wish.fewest = between(rng, call.min_cranes, most)
        wish.most = most if happens(rng, 0.5) else wish.fewest
        if kind < 0.35:
            return
    if wish.is_particular:
        _wish_for(wish, _particular_position(queues, number))
        wish.tolerance = NEVER if happens(rng, 0.4) else int(call.hull * uniform(rng) ** 2)
    else:
        # Two times in three, that is an end of the quay.
        grid = queues.port.rules.position_step
        metres = (wish.max_position - wish.min_position) * (3 * uniform(rng) - 1)
        _wish_for(wish, wish.min_position + int(metres / grid) * grid)


@helper
def _particular_position(queues: Queues, number: int) -> int:
    """Its preferred position, an end, one near its last, or one against a call soon after it."""
    rng, wish, kind = queues.rng, queues.wishes[number], uniform(queues.rng)
    grid = queues.port.rules.position_step
    if kind < 0.3:
        return _preferred(queues, number)
    if kind < 0.4:
        return int(wish.min_position if happens(rng, 0.5) else wish.max_position)
    if kind < 0.7:
        metres = int(8 * (wish.above + wish.below) * (uniform(rng) - 0.5) ** 3 / grid) * grid
        return int(turn_of(queues, number).position + metres)
    index = min(queues.slots[number].index + between(rng, 1, 3), queues.sizes[wish.lane] - 1)
    other = queues.wishes[queues.orders[wish.lane, index]]
    if turn_of(queues, number).position < other.position:
        return int(other.position - other.below - wish.above)
    return int(other.position + other.above + wish.below)
