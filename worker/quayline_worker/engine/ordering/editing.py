"""Changing the queues, with a note of what to time again or to undo."""

from quayline_worker.engine.core.layout import Row
from quayline_worker.engine.ordering.queues import Queues
from quayline_worker.jit import helper


@helper
def turn_of(queues: Queues, number: int) -> Row:
    return queues.turns[queues.slots[number].row]


@helper
def note(queues: Queues, number: int) -> None:
    """Call before changing a call's wish or its place in the queue."""
    step, wish = queues.steps[queues.tally.steps], queues.wishes[number]
    step.call, step.lane, step.index = number, wish.lane, queues.slots[number].index
    step.wish = wish
    queues.tally.steps += 1
    touch(queues, step.lane, step.index)


@helper
def touch(queues: Queues, lane: int, index: int) -> None:
    for number in range(queues.tally.spans):
        span = queues.spans[number]
        if span.lane == lane:
            span.first, span.last = min(span.first, index), max(span.last, index + 1)
            return
    span = queues.spans[queues.tally.spans]
    span.lane, span.first, span.last = lane, index, index + 1
    queues.tally.spans += 1


@helper
def requeue(queues: Queues, number: int, old_lane: int, lane: int, index: int) -> None:
    orders, at = queues.orders, queues.slots[number].index
    if lane != old_lane:
        queues.sizes[old_lane] -= 1
        for later in range(at, queues.sizes[old_lane]):
            orders[old_lane, later] = orders[old_lane, later + 1]
            queues.slots[orders[old_lane, later]].index = later
        at = queues.sizes[lane]
        queues.sizes[lane] += 1
    while at != index:
        beside = at + 1 if at < index else at - 1
        orders[lane, at] = orders[lane, beside]
        queues.slots[orders[lane, at]].index, at = at, beside
    orders[lane, index], queues.slots[number].index = number, index


@helper
def send(queues: Queues, number: int, index: int) -> None:
    lane = queues.wishes[number].lane
    note(queues, number)
    requeue(queues, number, lane, lane, index)
    touch(queues, lane, index)


@helper
def first_after(queues: Queues, lane: int, time: int) -> int:
    low, high = 0, queues.sizes[lane]
    while low < high:
        middle = (low + high) >> 1
        if turn_of(queues, queues.orders[lane, middle]).start < time:
            low = middle + 1
        else:
            high = middle
    return int(low)
