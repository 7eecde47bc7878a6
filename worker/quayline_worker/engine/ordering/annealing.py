"""The kernel that anneals the queues: make a move, time the calls behind it, and accept or undo."""

import math

from quayline_worker.engine.core.layout import Row
from quayline_worker.engine.core.rng import uniform
from quayline_worker.engine.ordering.decoding import take_turn
from quayline_worker.engine.ordering.editing import requeue, touch
from quayline_worker.engine.ordering.holders import leaves_the_same
from quayline_worker.engine.ordering.moves import make_move
from quayline_worker.engine.ordering.queues import Queues
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference

_MOST_LOSERS = 6


@helper
def _time_again(queues: Queues, span: Row, allowed: float) -> float:
    """Time a queue from its first change, into the calls' spare rows. Gives what that adds to the
    price: infinity once it is above `allowed` and call after call only leaves later."""
    order, change, losers = queues.orders[span.lane], 0.0, 0
    ahead = queues.slots[order[span.first - 1]].row if span.first > 0 else len(queues.turns) - 1
    span.end = span.first
    while span.end < queues.sizes[span.lane]:
        number = order[span.end]
        old = queues.slots[number].row
        take_turn(queues, number, ahead, old ^ 1)
        ahead, span.end = old ^ 1, span.end + 1
        queues.tally.effort += 1
        change += queues.turns[ahead].price - queues.turns[old].price
        losers = losers + 1 if queues.turns[ahead].clear >= queues.turns[old].clear else 0
        if change > allowed and losers >= _MOST_LOSERS:
            return math.inf
        if span.end > span.last and leaves_the_same(queues, ahead, old):
            break
    return change


@helper
def _settle(queues: Queues, allowed: float) -> None:
    """Keep the move if it adds at most `allowed` to the price, and otherwise undo it."""
    tally, change = queues.tally, 0.0
    for number in range(tally.spans):
        is_last = number == tally.spans - 1
        change += _time_again(
            queues, queues.spans[number], allowed - change if is_last else math.inf
        )
    if change <= allowed:
        tally.price += change
        for span in queues.spans[: tally.spans]:
            for index in range(span.first, span.end):
                queues.slots[queues.orders[span.lane, index]].row ^= 1
    else:
        for number in range(tally.steps - 1, -1, -1):
            step = queues.steps[number]
            requeue(queues, step.call, queues.wishes[step.call].lane, step.lane, step.index)
            queues.wishes[step.call] = step.wish
    tally.steps = tally.spans = 0


@kernel
def reorder(whole: Queues, effort: int, first_temperature: float, last_temperature: float) -> None:
    """Anneal until so many turns have been timed."""
    queues = by_reference(whole)
    tally = queues.tally
    for lane in range(len(queues.sizes) if tally.is_stale else 0):
        touch(queues, lane, 0)
        touch(queues, lane, queues.sizes[lane])
        _settle(queues, math.inf)
    tally.is_stale, tally.effort = False, 0
    cooling = (last_temperature - first_temperature) / max(1, effort)
    while tally.effort < effort:
        temperature = first_temperature + cooling * tally.effort
        make_move(queues)
        _settle(queues, -temperature * math.log(1 - uniform(queues.rng)))
        tally.effort += 1
