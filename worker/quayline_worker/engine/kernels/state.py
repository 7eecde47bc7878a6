"""Everything that one thread of the search reads and writes."""

from typing import NamedTuple

import numpy as np

from quayline_worker.engine.core.chance import new_dice
from quayline_worker.engine.core.layout import (
    CALL,
    NOWHERE,
    STAY,
    Port,
    Row,
    Rows,
    record,
    rows,
    unplaced_stays,
)
from quayline_worker.engine.core.prices import TARIFF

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

# How far a call could be pushed one way: where its trailing edges would then be.
LEEWAY = record(version="i8", edge="i4", crane_edge="i4", next_entry="i4")

NOTE = record(
    saved_in="i8",
    floor="f8",  # its price if it were alone in the port
    pushed_in="i8",
    shift="i4",
    direction="i4",
    first_crane="i4",
    end_crane="i4",
    is_queued="?",
)

# A call near one being inserted. The edges are those it could be pushed to, down and up.
NEIGHBOUR = record(
    call="i4", centre="i4", high="i4", low="i4", end_crane="i4", first_crane="i4", direction="i4"
)
SPAN = record(start="i8", end="i8", cranes="i8")
CREW = record(centre="i8", usable="i8", cranes="i8")
PICK = record(call="i8", key="f8", focus="i8", is_bent="?")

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

# How one insertion departs from plain greed.
WHIM = record(
    min_cranes="i8",
    max_cranes="i8",
    only_lane="i8",
    not_before="i8",
    focus="i8",
    patience="i8",
    lean="f8",  # a share of the way along its place to aim for, or below 0
    side="i8",  # the end of a gap to take; 0 for the one nearer a quay end
    pad_share="f8",
    noise="f8",
    barging="f8",  # above 0 it may delay later calls, at this share of the estimated price
    limits="i8",  # how many of `State.limits` hold its cranes down
    takes_cranes="?",  # when barging, also the shared cranes of later calls
    sheds="?",
    pushes="?",
)

CHOICE = record(
    score="f8",
    budget="f8",
    pivot="i8",
    takes_cranes="?",
    crane_delay="f8",
    pressure_from="i8",
    pressure_to="i8",
)
CHART = record(version="i8", lane="i8", leaders="i8", position="i8", pivot="i8", size="i8")

MOVE = record(
    share="f8",
    fewest="i8",
    most="i8",
    two_clusters="f8",
    patience="i8",
    barges="?",
    closes_first="?",
    closes_last="?",
    bends="f8",
    defers="f8",
    regrows="f8",
    sheds="f8",
    ripples="i8",
    noise="f8",
    tries="f8",
    effort="f8",
    gain="f8",
)

SUM, MAKESPAN, ROBUSTNESS, SPREAD = range(4)
# A chosen objective, signed to be minimised. Beyond `limit` it costs `excess_weight` more.
GOAL = record(kind="i8", weight="f8", limit="f8", excess_weight="f8", value="f8", proposed="f8")

TALLY = record(
    calls="i8",
    move="i8",  # counts moves, and so tells what the current one has saved
    version="i8",  # counts changes to the plan, and so tells what is out of date
    push="i8",
    saved="i8",
    touched="i8",
    picked="i8",
    effort="i8",
    price="f8",
    saved_price="f8",
    energy="f8",
    elite_energy="f8",
    faults="i8",
    cover_sum="f8",
    cover_squares="f8",
    uphill="i8",
    is_stale="?",
)

PROPOSED = record(faults="i8", cover_sum="f8", cover_squares="f8")

SETTINGS = record(
    unit="f8",  # the size of a price worth caring about
    leniency="f8",  # what each call of a move might still gain after it is inserted
    pad_share="f8",
    splice_every="i8",
    typical_stay="i8",
    longest_buffer="i8",
    pushes="?",
    wants_most_cranes="?",  # flexible work, with nothing to gain from a lower limit
    needs_cover="?",
    has_wishes="?",  # whether any call cares where it lies
)

MAX_PICKED = 40
PRESSURE_DEPTH = 160


class Archive(NamedTuple):
    """Non-dominated plans. A row of `values` holds the goals; the last of them breaks ties."""

    is_used: Rows
    values: Rows
    plans: Rows
    # Scratch for choosing a plan to drop
    bounds: Rows
    cursor: Rows


class State(NamedTuple):
    port: Port
    settings: Row
    tariff: Row
    goals: Rows
    goal_tariffs: Rows
    moves: Rows
    dice: Row
    tally: Row
    proposed: Row
    archive: Archive
    # The plan. Closures follow the calls, as stays that never move.
    stays: Rows
    lines: Rows
    entries: Rows
    elite: Rows
    # For undoing a move
    saved_stays: Rows
    saved_entries: Rows
    saved_calls: Rows
    touched_lanes: Rows
    # Scratch
    notes: Rows
    leeway: Rows
    stack: Rows
    pushed: Rows
    picks: Rows
    followers: Rows
    nearby: Rows
    neighbours: Rows
    crew: Rows
    drafts: Rows
    whim: Row
    choice: Row
    room: Row
    chart: Row
    free: Rows
    limits: Rows
    pressure: Rows
    groups: Rows
    values: Rows


def new_archive(calls: int, goals: int, capacity: int) -> Archive:
    return Archive(
        is_used=np.zeros(capacity, bool),
        values=np.zeros((capacity, goals)),
        plans=np.zeros((capacity, calls), STAY),
        bounds=np.zeros((2, goals)),
        cursor=np.zeros(1, np.int64),
    )


def typical_stay(port: Port) -> int:
    """The mean working time, in steps."""
    middle = (port.calls["min_cranes"] + port.calls["max_cranes"]) // 2
    speeds = port.speeds[np.arange(len(middle)), middle]
    work = np.append(port.places["work"], 0)[port.calls["first_place"]]
    return int(min(1 + np.mean(work / speeds), 1 << 20))


def _closure_stays(port: Port, piece: int) -> Rows:
    """A long closure comes in pieces, or every look along its line would go back to its start."""
    busy_until = int(port.calls["earliest"].max())
    piece = max(piece, busy_until // 200, busy_until * len(port.closures) // 5000)
    stays = []
    for lane, low, high, start, end in port.closures.tolist():
        cuts = [start, *range(max(start, 0) + piece, min(end, busy_until), piece)]
        place = {"lane": lane, "low": low, "high": high, "position": low}
        fixed = {"min_position": low, "max_position": low}
        # Pieces overlap by a step, so that not even a stay of no length fits between them.
        ends = [min(end, cut + 1) for cut in cuts[1:]] + [end]
        stays += [place | fixed | {"start": a, "clear": b} for a, b in zip(cuts, ends, strict=True)]
    return rows(STAY, stays)


def _lines(port: Port) -> Rows:
    lines = np.zeros(len(port.lanes), LINE)
    for line, lane in zip(lines, port.lanes, strict=True):
        rail = port.cranes[lane["first_crane"] :][: lane["cranes"]]
        line["is_staggered"] = all((np.diff(rail[end]) >= 0).all() for end in ("low", "high"))
    return lines


def _one(dtype: np.dtype[np.void]) -> Row:
    # Padded, so that no two threads write to one cache line.
    return np.zeros(3 + 128 // dtype.itemsize, dtype)[1 + 64 // dtype.itemsize]


def new_state(
    port: Port, goal_tariffs: Rows, moves: Rows, capacity: int, generator: np.random.Generator
) -> State:
    calls, settings, tally = len(port.calls), _one(SETTINGS), _one(TALLY)
    settings["typical_stay"] = typical_stay(port)
    settings["longest_buffer"] = min(np.ceil(port.places["full_buffer"].max(initial=0)), 1 << 24)
    settings["has_wishes"] = (port.calls["has_preferred"] | port.calls["has_previous"]).any()
    settings["unit"], settings["pushes"], settings["splice_every"] = 1, True, 3 * calls + 50
    tally["calls"], tally["is_stale"] = calls, True
    closures = _closure_stays(port, 2 * int(settings["typical_stay"]))
    fixtures = np.zeros(len(closures), CALL)
    fixtures["is_closure"] = fixtures["time_is_fixed"] = True
    size = calls + len(closures)
    stays, all_calls = unplaced_stays(size), np.zeros(size, CALL)
    stays[calls:], all_calls[:calls], all_calls[calls:] = closures, port.calls, fixtures
    chart = _one(CHART)
    chart["version"] = NOWHERE
    return State(
        port=port._replace(calls=all_calls),
        settings=settings,
        tariff=_one(TARIFF),
        goals=np.zeros(len(goal_tariffs), GOAL),
        goal_tariffs=goal_tariffs,
        moves=moves.copy(),
        dice=new_dice(generator),
        tally=tally,
        proposed=_one(PROPOSED),
        archive=new_archive(calls, len(goal_tariffs), capacity),
        stays=stays,
        lines=_lines(port),
        entries=np.zeros((len(port.lanes), size), ENTRY),
        elite=unplaced_stays(calls),
        saved_stays=np.zeros(calls, STAY),
        saved_entries=np.zeros((len(port.lanes), size), ENTRY),
        saved_calls=np.zeros(calls, np.int64),
        touched_lanes=np.zeros(len(port.lanes), np.int64),
        notes=np.zeros(size, NOTE),
        leeway=np.zeros((size, 2), LEEWAY),
        stack=np.zeros(size, np.int64),
        pushed=np.zeros(size, np.int64),
        picks=np.zeros(max(calls, MAX_PICKED) + 1, PICK),
        followers=np.zeros(MAX_PICKED, np.int64),
        nearby=np.zeros(size + 1, NEIGHBOUR),
        neighbours=np.zeros(size, NEIGHBOUR),
        crew=np.zeros(size, CREW),
        drafts=np.zeros(3, STAY),
        whim=_one(WHIM),
        choice=_one(CHOICE),
        room=_one(ROOM),
        chart=chart,
        free=np.zeros(1024, SPAN),
        limits=np.zeros(24, SPAN),
        pressure=np.zeros(PRESSURE_DEPTH + 1),
        groups=np.zeros(calls, record(leader="i8", gain="f8")),
        values=np.zeros(len(goal_tariffs)),
    )
