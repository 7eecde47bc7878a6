"""Each lane's calls in the order in which they berth, and what each of them asks for.

The model knows metres, cranes, tides, working time and closures. It only estimates what a push
costs and what an outage takes, and knows no gangs, idling or changes of cranes. Its outcome
is therefore a sketch, for the engine's insertions to follow.
"""

from typing import NamedTuple

import numpy as np

from quayline_worker.engine.core.layout import NEVER, NOWHERE, STAY, Port, Row, Rows, record

MOST_ALONGSIDE = 16
QUAY, RAIL = range(2)
# A lower price of lying off position only breaks ties.
_NOTICEABLE_A_METRE = 1e-6
# A push also moves calls that have left, which are no longer listed.
_PUSH_WEIGHT = 1.5

# A call takes the first gap that has its `fewest` cranes and a position within `tolerance` of the
# one it wants. The fields from `lane` on follow from the place.
WISH = record(
    place="i4",
    position="i4",
    tolerance="i4",
    fewest="i4",
    most="i4",
    lane="i4",
    min_position="i4",
    max_position="i4",
    below="i4",
    above="i4",
    is_particular="?",  # whether its position matters to its price or its work
)

# How a call berths. Call n has rows 2n and 2n + 1: one for the current order, one for a trial.
TURN = record(
    price="f8",
    start="i4",
    clear="i4",
    position="i4",
    cranes="i4",
    first_crane="i4",  # those that it could have
    end_crane="i4",
    gap="i4",  # on the quay, and on the rail, among the holders that the turn ahead left
    rail_gap="i4",
    rank="i4",  # its index among the quay's holders, once it has berthed
    holders=("i4", 2),
)

# A call that holds metres of the quay, or cranes of the rail. It can be pushed anywhere between
# `low` and `high`, but stays so far `apart` from each lower holder, low edge to low edge: calls
# that have left still stand between them.
HOLDER = record(
    call="i4",
    until="i4",
    width="i4",
    low="i4",
    high="i4",
    at="i4",  # its low edge now, kept only where pushes have a price
    apart=("i4", MOST_ALONGSIDE),
)

# A call's current row of `turns`, and its index in its queue
SLOT = record(row="i4", index="i4", is_seed="?")
# What a move has changed, and what it has decoded again
STEP = record(call="i8", lane="i8", index="i8", wish=WISH)
SPAN = record(lane="i8", first="i8", last="i8", end="i8")
TALLY = record(
    calls="i8",
    typical_stay="i8",
    pad_share="f8",
    push_price="f8",  # of a metre
    steps="i8",
    spans="i8",
    effort="i8",
    price="f8",
    is_stale="?",
    trial=STAY,
    kept=("i8", MOST_ALONGSIDE),
)


class Queues(NamedTuple):
    """Closures wait their turn too, numbered after the calls."""

    port: Port
    tariff: Row
    rng: Row
    seeds: Rows  # the calls that moves begin at
    tally: Row
    wishes: Rows
    slots: Rows
    sizes: Rows
    orders: Rows
    turns: Rows  # the last row is that of an empty quay
    holders: Rows  # for each turn, those of the quay and of the rail, from the zero mark up
    steps: Rows
    spans: Rows


def new_queues(
    port: Port, tariff: Row, rng: Row, stays: Rows, seeds: Rows, typical_stay: int
) -> Queues:
    """The order of a plan in which every call has a place."""
    calls, closures = port.calls, port.closures
    count, size = len(calls), len(calls) + len(closures)
    port = port._replace(places=_on_the_grid(port))
    wishes, tally = np.zeros(size, WISH), np.zeros(1, TALLY)[0]
    own, fixed = wishes[:count], wishes[count:]
    own["place"], own["position"] = stays["place"], stays["position"]
    own["fewest"] = own["most"] = stays["cranes"].clip(calls["min_cranes"], calls["max_cranes"])
    if tariff["off_position_m"] > _NOTICEABLE_A_METRE and calls["has_preferred"].any():
        tally["push_price"] = _PUSH_WEIGHT * tariff["off_position_m"]
    cares = (tally["push_price"] > 0) | (calls["slowdown"] > 0)
    own["is_particular"] = calls["has_preferred"] & cares
    own["tolerance"] = np.where(own["is_particular"], 0, NEVER)
    for name in ("lane", "min_position", "max_position", "below", "above"):
        own[name] = port.places[name][stays["place"]]
    fixed["lane"], fixed["above"] = closures["lane"], closures["high"] - closures["low"]
    fixed["position"] = fixed["min_position"] = fixed["max_position"] = closures["low"]
    tally["calls"], tally["typical_stay"], tally["is_stale"] = count, typical_stay, True
    slots, orders = np.zeros(size, SLOT), np.zeros((len(port.lanes), size), np.int32)
    slots["row"], slots["is_seed"][seeds] = 2 * np.arange(size), True
    starts = np.append(stays["start"], closures["start"])
    is_free = np.append(~calls["time_is_fixed"], np.zeros(len(closures), bool))
    in_order = np.lexsort((is_free, starts))
    for lane, order in enumerate(orders):
        queue = in_order[wishes["lane"][in_order] == lane]
        order[: len(queue)], slots["index"][queue] = queue, np.arange(len(queue))
    return Queues(
        port=port,
        tariff=tariff,
        rng=rng,
        seeds=seeds,
        tally=tally,
        wishes=wishes,
        slots=slots,
        sizes=np.bincount(wishes["lane"], minlength=len(port.lanes)),
        orders=orders,
        turns=np.zeros(2 * size + 1, TURN),
        holders=np.zeros((2 * size + 1, 2, MOST_ALONGSIDE), HOLDER),
        steps=np.zeros(8, STEP),
        spans=np.zeros(8, SPAN),
    )


def _on_the_grid(port: Port) -> Rows:
    """The places, widened so that a call against another lies on the grid of positions."""
    places = port.places.copy()
    slides = places["min_position"] < places["max_position"]
    for side in ("below", "above"):
        places[side] += slides * (-places[side] % port.rules["position_step"])
    return places


def fill_sketch(queues: Queues, sketch: Rows) -> None:
    count = len(sketch)
    rows = queues.slots["row"][:count]
    turns = queues.turns[rows]
    sketch["place"] = queues.wishes["place"][:count]
    for name in ("start", "position", "cranes"):
        sketch[name] = turns[name]
    for name, rank in (("below", turns["rank"] - 1), ("above", turns["rank"] + 1)):
        calls = queues.holders["call"][rows, QUAY, rank % MOST_ALONGSIDE]
        is_call = (rank >= 0) & (rank < turns["holders"][:, QUAY]) & (calls < count)
        sketch[name] = np.where(is_call, calls, NOWHERE)
