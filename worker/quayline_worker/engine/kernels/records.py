"""The records of the search's state.

Prices and temperatures are scaled so that 1 is about what a call costs in a typical stay's time.
"""

from quayline_worker.engine.core.layout import STAY, record

# Prices closer than this are equal, and closer than NOTICEABLE differ only by tie-breaks.
NEGLIGIBLE = 1e-9
NOTICEABLE = 1e-3
MAX_PICKED = 40
PRESSURE_DEPTH = 160

SETTINGS = record(
    leniency="f8",  # what each call of a move might still gain after it is inserted
    pad_share="f8",  # the chance that a call is given a full buffer
    splice_every="i8",
    seeds="i8",  # moves begin at one of the first so many of `State.seeds`
    typical_stay="i8",
    longest_buffer="i8",
    shed_chance="f8",
    short_job_chance="f8",  # the chance that an insertion may give cranes short jobs
    pushes="?",
    smooths="?",  # whether a plan that is loaded is rid of needless changes of crane
    follows_sketch="?",  # whether the calls that it lacks are inserted as `State.sketch` says
    pays_for_gangs="?",
    wants_speed="?",  # whether a stay with fewer cranes never costs less
    needs_cover="?",
    has_preferences="?",  # whether any call cares where it lies
)

# A chosen objective, signed to be minimised. Beyond `limit` it costs `excess_weight` more.
GOAL = record(kind="i8", weight="f8", limit="f8", excess_weight="f8", current="f8", candidate="f8")

# A destroy and repair operator. The float fields after `share` are chances, until the statistics.
OPERATOR = record(
    fewest="i8",  # calls removed
    most="i8",
    patience="i8",  # how many more starts to try in a lane, once one has been found
    ripples="i8",  # how many calls behind the change may then find a better stay
    displaces="?",  # whether an insertion may delay later calls
    closes_first="?",  # whether later calls move up before the insertions
    defers="?",  # whether the first call removed goes far down the queue
    share="f8",
    perturbs="f8",
    borrows="f8",
    tries="f8",
    effort="f8",
    gain="f8",
)

TALLY = record(
    calls="i8",
    move="i8",  # counts moves, and so tells what the current one has saved
    version="i8",  # counts changes to the plan, and so tells what is out of date
    push="i8",
    saved="i8",  # the rows in use of `saved_calls`, `touched_lanes` and `picks`
    touched="i8",
    picked="i8",
    effort="i8",  # stands in for time, which would make a run unrepeatable
    price="f8",
    saved_price="f8",
    energy="f8",  # the price, with the goals that are not sums and any excess over limits
    best_energy="f8",
    faults="i8",  # calls that have no place or miss their deadline
    cover_sum="f8",
    cover_squares="f8",
    gang_shifts="i8",  # the totals of the gang order, and what they were in the current plan
    gang_cost="f8",
    accepted_gang_shifts="i8",
    accepted_gang_cost="f8",
    overloaded="i8",  # periods with more cranes at work than gangs
    periods_used="i8",
    quote="i8",  # counts the stays whose gangs have been priced
    uphill="i8",
    is_stale="?",  # set from Python after a change to the stays or the tariff
)
CANDIDATE = record(faults="i8", cover_sum="f8", cover_squares="f8")

# A lane's line lists its stays by start. `reach` is the latest `clear` up to this entry.
ENTRY = record(call="i4", start="i4", clear="i4", reach="i4")
LINE = record(
    size="i8",
    saved_size="i8",
    saved_in="i8",  # the move in which it was last saved for undoing
    visited_in="i8",
    since="i8",  # the times that this move has disturbed
    until="i8",
    is_staggered="?",  # whether both ends of the cranes' reaches rise along the rail
)

# What is known of one call, and the push that is planned for it.
NOTE = record(
    saved_in="i8",
    floor="f8",  # its price if it were alone in the port
    pushed_in="i8",
    metres="i4",
    direction="i4",
    first_crane="i4",
    end_crane="i4",
    is_queued="?",
)

# How far a call could be pushed one way: where its trailing edges would then be.
LEEWAY = record(version="i8", edge="i4", crane_edge="i4", next_entry="i4")

# A removed call. `focus` is the time at which its cluster began.
PICK = record(call="i8", key="f8", focus="i8")

# A call's part in a rough plan, with the calls that lie beside it when it berths.
SKETCH = record(place="i8", start="i8", position="i8", cranes="i8", below="i8", above="i8")

# How one insertion departs from plain greed.
TACTIC = record(
    min_cranes="i8",
    max_cranes="i8",
    only_lane="i8",
    only_place="i8",
    lies_above="i8",  # the centres of two calls that it must lie between; see `room`
    lies_below="i8",
    not_before="i8",
    focus="i8",  # the starts to try begin with the last departure before this
    patience="i8",
    position_share="f8",  # a share of the way along its place to aim for, or below 0
    side="i8",  # the end of a gap to take; 0 for the one nearer a quay end
    pad_share="f8",
    noise="f8",
    displacement="f8",  # above 0 it may delay later calls, at this share of the estimated price
    limits="i8",  # how many of `State.limits` hold its cranes down
    takes_cranes="?",  # when displacing, also the shared cranes of later calls
    borrows="?",  # whether its fewest cranes may come from calls at work that can spare them
    interest="f8",  # the share of the estimated price that such a loan counts at
    spares="?",  # whether a retimed call leaves the later ones beside it their fewest cranes
    gang_share="f8",  # the share of the price of more gangs that counts: later calls may use them
    order_change="f8",  # from 0 up, flexible calls keep to the gang order; see `gangs.allowance`
    pauses="?",  # whether a flexible call that may pause does so for want of cranes
    rests="?",  # or rather than exceed that order
    avoids_short_jobs="?",
    sheds="?",
    pushes="?",
)

# The stay being tried, the best that this insertion has found, and one put aside.
SCRATCH = record(trial=STAY, chosen=STAY, spare=STAY)

# The insertion under way: the best score so far, and how to carry that stay out.
CHOICE = record(
    score="f8",
    budget="f8",
    pivot="i8",
    takes_cranes="?",
    borrows="?",
    crane_delay="f8",  # the estimated prices of those two, for the stay being tried
    loan_price="f8",
    gang_price="f8",  # of the gangs that it adds to the order
    priced_until="i8",  # the end of work for which those prices hold
    short_until="i8",  # the end of a shortage of gangs that the trial ran into
    skip_until="i8",  # the first such end, if every trial at this start met one
    has_space="?",  # whether the start being tried may have found space
    pressure_from="i8",  # the entries for which `State.pressure` is known
    pressure_to="i8",
)

# Gap k lies below the call with this centre. The rest is how far its two sides can make way.
GAP = record(centre="i4", high="i4", low="i4", end_crane="i4", first_crane="i4")
NEIGHBOUR = record(call="i4", direction="i4")

# The bounds on a position and a block of cranes: by pushing neighbours, and free of them.
ROOM = record(
    low="i8",
    high="i8",
    free_low="i8",
    free_high="i8",
    crane_low="i8",
    crane_high="i8",
    free_crane_low="i8",
    free_crane_high="i8",
    neighbours="i8",
    delay_price="f8",
    delays_others="?",
)

# The question to which `State.free` holds the answers: who is free for a hull that lies there.
PROFILE = record(
    version="i8",
    call="i8",
    lane="i8",
    leaders="i8",
    position="i8",
    pivot="i8",
    delay="i8",  # how much later than before a retimed call starts
    size="i8",
    # The rail's part of the last answer, which outlasts many changes in the gangs
    rail_until="i8",
    idle="i8",
    in_a_block="i8",
    spare="i8",
    interest="f8",
    borrows="?",
    spares="?",
)
# `loan` of these cranes are borrowed, and each costs its lender `interest` a step.
# `ordered` of them could work within the gang order.
SUPPLY = record(start="i8", end="i8", cranes="i8", ordered="i8", loan="i8", interest="f8")
SPAN = record(start="i8", end="i8", cranes="i8")
AT_WORK = record(centre="i8", usable="i8", cranes="i8")

GROUP = record(leader="i8", next="i8", gain="f8", differs="?")

# A shift's gangs. Each `_in` field says for which move, or quote, the field before it holds.
ORDER = record(
    gangs="i8",
    before="i8",
    before_in="i8",
    allowance="i8",
    allowance_in="i8",
    quoted="i8",
    quoted_in="i8",
)
