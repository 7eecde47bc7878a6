"""Everything that one thread of the search reads and writes."""

from typing import NamedTuple

import numpy as np

from quayline_worker.engine.core.layout import (
    CALL,
    NOWHERE,
    STAY,
    Port,
    Row,
    Rows,
    rows,
    unplaced_stays,
)
from quayline_worker.engine.core.prices import TARIFF
from quayline_worker.engine.core.rng import new_rng
from quayline_worker.engine.kernels import records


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
    operators: Rows
    seeds: Rows
    rng: Row
    tally: Row
    candidate: Row
    archive: Archive
    # The current plan; during a move, the candidate. Closures follow the calls, as fixed stays.
    stays: Rows
    lines: Rows
    entries: Rows
    best: Rows  # the best plan so far for the current aim
    sketch: Rows
    # The cranes at work in each slot of the calendar, the most in each period, and in each shift
    gang_use: Rows
    gang_peaks: Rows
    orders: Rows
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
    gaps: Rows
    neighbours: Rows
    at_work: Rows
    scratch: Row
    tactic: Row
    choice: Row
    room: Row
    profile: Row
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
    """The mean time from the start of work to its end, in steps."""
    middle = (port.calls["min_cranes"] + port.calls["max_cranes"]) // 2
    speeds = port.speeds[np.arange(len(middle)), middle]
    work = np.append(port.places["work"], 0)[port.calls["first_place"]]
    worked = port.calendar.worked[0]
    stretch = max(1, (len(worked) - 1) * port.rules["step_min"] / max(1, worked[-1]))
    return int(min(1 + stretch * np.mean(work / speeds), 1 << 20))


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
    lines = np.zeros(len(port.lanes), records.LINE)
    for line, lane in zip(lines, port.lanes, strict=True):
        rail = port.cranes[lane["first_crane"] :][: lane["cranes"]]
        line["is_staggered"] = all((np.diff(rail[end]) >= 0).all() for end in ("low", "high"))
    return lines


def _one(dtype: np.dtype[np.void]) -> Row:
    # Padded, so that no two threads write to one cache line.
    return np.zeros(3 + 128 // dtype.itemsize, dtype)[1 + 64 // dtype.itemsize]


def new_state(
    port: Port, goal_tariffs: Rows, operators: Rows, capacity: int, generator: np.random.Generator
) -> State:
    calls, settings, tally = len(port.calls), _one(records.SETTINGS), _one(records.TALLY)
    settings["typical_stay"] = typical_stay(port)
    settings["longest_buffer"] = min(np.ceil(port.places["full_buffer"].max(initial=0)), 1 << 24)
    settings["has_preferences"] = (port.calls["has_preferred"] | port.calls["has_previous"]).any()
    settings["pushes"], settings["splice_every"] = True, 3 * calls + 50
    tally["calls"], tally["is_stale"] = calls, True
    closures = _closure_stays(port, 2 * int(settings["typical_stay"]))
    fixtures = np.zeros(len(closures), CALL)
    fixtures["is_closure"] = fixtures["time_is_fixed"] = True
    size = calls + len(closures)
    stays, all_calls = unplaced_stays(size), np.zeros(size, CALL)
    stays[calls:], all_calls[:calls], all_calls[calls:] = closures, port.calls, fixtures
    profile = _one(records.PROFILE)
    profile["version"] = NOWHERE
    periods = port.calendar.periods
    return State(
        port=port._replace(calls=all_calls),
        settings=settings,
        tariff=_one(TARIFF),
        goals=np.zeros(len(goal_tariffs), records.GOAL),
        goal_tariffs=goal_tariffs,
        operators=operators.copy(),
        seeds=np.zeros(calls, np.int64),
        rng=new_rng(generator),
        tally=tally,
        candidate=_one(records.CANDIDATE),
        archive=new_archive(calls, len(goal_tariffs), capacity),
        stays=stays,
        lines=_lines(port),
        entries=np.zeros((len(port.lanes), size), records.ENTRY),
        best=unplaced_stays(calls),
        sketch=np.zeros(calls, records.SKETCH),
        gang_use=np.zeros(periods[-1]["slot"] + periods[-1]["end"], np.int32),
        gang_peaks=np.zeros(len(periods), np.int32),
        orders=np.zeros(len(port.calendar.shifts), records.ORDER),
        saved_stays=np.zeros(calls, STAY),
        saved_entries=np.zeros((len(port.lanes), size), records.ENTRY),
        saved_calls=np.zeros(calls, np.int64),
        touched_lanes=np.zeros(len(port.lanes), np.int64),
        notes=np.zeros(size, records.NOTE),
        leeway=np.zeros((size, 2), records.LEEWAY),
        stack=np.zeros(size, np.int64),
        pushed=np.zeros(size, np.int64),
        picks=np.zeros(max(calls, records.MAX_PICKED) + 1, records.PICK),
        followers=np.zeros(records.MAX_PICKED, np.int64),
        gaps=np.zeros(size + 1, records.GAP),
        neighbours=np.zeros(size, records.NEIGHBOUR),
        at_work=np.zeros(size, records.AT_WORK),
        scratch=_one(records.SCRATCH),
        tactic=_one(records.TACTIC),
        choice=_one(records.CHOICE),
        room=_one(records.ROOM),
        profile=profile,
        free=np.zeros(1024, records.SUPPLY),
        limits=np.zeros(24, records.SPAN),
        pressure=np.zeros(records.PRESSURE_DEPTH + 1),
        groups=np.zeros(calls, records.GROUP),
        values=np.zeros(len(goal_tariffs)),
    )
