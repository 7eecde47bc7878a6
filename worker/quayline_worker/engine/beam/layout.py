"""The arrays of a beam search.

Every time is one of berthing: cranes are held from a call's start until one mooring before they
are free, since that is when the next call may start. A resource is a lane's metres or its cranes,
numbered `2 * lane + axis`. After those come the gangs, and then their wages.
"""

from typing import NamedTuple

from quayline_worker.engine.core.layout import STAY, Port, Row, Rows, record

MOST_ALONGSIDE = 16
QUAY, RAIL = range(2)
GANGS, WAGES = -2, -1

# A way to serve a call: in one place, with so many cranes.
OPTION = record(call="i4", place="i4", lane="i4", cranes="i4", metres="i4")
# A call's options, from first up to end, the slot in which it arrives, whether its position matters
# to its price or its work, and its part in a node's key.
OFFERS = record(first="i4", end="i4", slot="i4", is_particular="?", key="i8")
# An option from one slot on, alone in the port. `with_rent` adds what it pays for resources.
QUOTE = record(price="f4", with_rent="f4", start="i4", clear="i4", release="i4")
# A unit of a resource in one slot: what each step costs, and what all the earlier slots do.
RENT = record(step="f8", before="f8")
# `known_use` is that of the known plan.
TRADE = record(supply="f8", known_use="f8", used="f8", excess="f8", price="f8", mean_price="f8")


class Market(NamedTuple):
    """The relaxation. Time is cut into slots, and a call's own count from its arrival."""

    sizes: Rows  # by resource: how much of it there is at most
    units: Rows  # a usual price
    usable: Rows  # and the share of it that a plan can keep in use
    trades: Rows  # by resource and slot
    rents: Rows  # likewise; a lane's cranes include the gangs and their wages
    worth: Rows  # by slot: the rent of all that there is
    quotes: Rows  # by option and its call's slot
    least: Rows  # by call and its slot: the cheapest quote with rent, then or later


# A partial plan. Of the calls in order of arrival it has seen `arrived`, and `waiting` of those
# have not berthed. `key` stands for the set that has, and `order` is the gangs of the shift.
# `to_come` is what the calls not yet seen will cost, less what all of them did at the start.
NODE = record(paid="f8", to_come="f8", key="i8", time="i8", order="i8", arrived="i8", waiting="i8")

# A call that holds metres of the quay, or cranes of the rail. It can be pushed anywhere between
# `low` and `high`, but stays so far `apart` from each lower holder, low edge to low edge: calls
# that have left still stand between them.
HOLDER = record(
    call="i4",
    until="i4",
    width="i4",
    low="i4",
    high="i4",
    at="i4",  # on the quay: its low edge now, and where it would like that to be
    wanted="i4",
    free_low="i4",  # beyond these, its low edge also pushes a call that has left
    free_high="i4",
    apart=("i4", MOST_ALONGSIDE),
)

# A node's next call. The gaps are among the node's holders, and the ranges are for pushes.
CHILD = record(
    score="f8",
    paid="f8",
    state="i8",  # a hash of all that matters to the calls after it
    parent="i4",
    option="i4",
    order="i4",
    start="i4",
    clear="i4",
    release="i4",
    position="i4",
    min_position="i4",
    max_position="i4",
    first_crane="i4",
    end_crane="i4",
    gap="i4",
    rail_gap="i4",
)
RANKED = record(score="f8", child="i8")
# What is kept of a child, to trace the best plan back: also the calls on each side of it.
STEP = record(parent="i4", option="i4", start="i4", position="i4", below="i4", above="i4")

# Of the node being branched: a holder of any lane, and the outlook from some time.
HELD = record(resource="i8", until="i8", width="i8", at="i8")
OUTLOOK = record(visit="i8", time="i8", score="f8", paid="f8", order="i8", at_work="i8")

# A gap's range of positions, by pushing and free of it, its cranes, and its neighbours.
GAP = record(
    low="i8",
    high="i8",
    free_low="i8",
    free_high="i8",
    first_crane="i8",
    end_crane="i8",
    below="i8",
    above="i8",
)

TALLY = record(
    slot_bits="i8",  # a slot is two to this power steps long
    mooring="i8",
    typical_stay="i8",
    pad_share="f8",
    push_price="f8",  # of a metre
    pays_for_gangs="?",
    grain="i8",  # positions that differ by less may count as the same state
    time_bits="i8",  # and so may times that differ only in so many bits
    heeds_order="?",  # whether the order along the quay tells states apart
    reach="f8",  # a child this much worse than the best is dropped
    trust="f8",  # how far the known plan is taken to show how much of a resource can be used
    most_waste="f8",  # but no more than this share is taken to be lost
    settled="f8",  # how far the relaxation has come, from 0 to 1
    rounds_counted="i8",
    level="i8",  # the calls that each node has berthed
    width="i8",
    nodes="i8",
    children="i8",
    best_score="f8",
    threshold="f8",  # the score that a child must beat
    visits="i8",  # counts the nodes branched
    node="i8",  # the one being branched, and the rest about it
    held="i8",
    latest="i8",  # after this, a call with a fixed time would be missed
    regret="f8",  # the least that the option being tried has lost to its ideal stay
    earlier_regret="f8",  # and the least at earlier starts
    ideal="f8",  # the score of its ideal stay
    base_score="f8",  # the child's score and payment, before those for its stay
    base_paid="f8",
    effort="i8",
    branching_effort="i8",
    child=CHILD,
    gap=GAP,
    trial=STAY,
    kept=("i8", MOST_ALONGSIDE),
    at=("i8", MOST_ALONGSIDE),  # where a child pushes its lane's holders
)


class Beam(NamedTuple):
    port: Port  # with its closures in order of lane and low end
    tariff: Row
    tally: Row
    effort_ahead: Rows  # by level: its weight, and those of the levels after it
    known: Rows  # the stays of a plan
    options: Rows
    calls: Rows
    arrivals: Rows  # the calls in order of arrival
    next_fixed: Rows  # for each of those, the first fixed time from it on
    first_closures: Rows  # by lane
    market: Market
    # Two levels of nodes, by turns: each with its waiting calls, and its holders by resource
    nodes: Rows
    waiting: Rows
    counts: Rows
    holders: Rows
    children: Rows
    heap: Rows  # the worst child is on top
    seen: Rows  # by state: the child that may have it
    steps: Rows  # by level and node
    held: Rows
    outlooks: Rows
