"""The problem and a plan as arrays of records.

Times are steps of the time grid since the problem's start, unless a name ends in `_min`.
Positions are metres. Cranes are counted from 0 along their quay's rail.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# One row of a record array. numba reads its fields as attributes, which mypy cannot see.
Row = Any
Rows = NDArray[Any]

NEVER = 1 << 30
NOWHERE = -1
MAX_SPELLS = 16
DEDICATED, CONSTANT, FLEXIBLE = range(3)


def record(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


RULES = record(
    step_min="i8",
    position_step="i8",
    transit="i8",
    unmooring="i8",
    crane_mode="i8",
    max_crane_change="i8",
    shortest_job="i8",  # a crane is hardly worth bringing to a call for less
    waits_at_berth="?",
    has_calendar="?",  # whether there are shifts, stoppages or gang limits
    loss_exponent="f8",
)

CALL = record(
    eta_min="i8",
    due_min="i8",
    earliest="i8",  # the first time at which it may berth; the only one if `time_is_fixed`
    deadline="i8",
    mooring="i8",
    hull="i8",
    length="f8",
    min_cranes="i8",
    max_cranes="i8",
    priority="f8",
    tolerance_hours="f8",
    slowdown="f8",
    preferred="i8",
    previous_quay="i8",
    previous_position="i8",
    previous_start="i8",
    first_place="i8",  # its rows of `places`, from first up to end
    end_place="i8",
    way_in="i8",  # its rows of `passages`
    way_out="i8",
    has_preferred="?",
    has_previous="?",
    time_is_fixed="?",
    position_is_pinned="?",
    is_alongside="?",
    may_idle="?",
    is_closure="?",
)

# Somewhere a call may lie: a berth, or a stretch of quay that is deep enough.
PLACE = record(
    lane="i8",
    quay="i8",
    berth="i8",
    min_position="i8",
    max_position="i8",
    below="i8",  # at position p the call takes the space from p - below to p + above
    above="i8",
    work="f8",  # in the units of `speeds`, before any slowdown
    full_buffer="f8",  # the buffer that gives a cover of 1
)

# Calls in different lanes never meet. A lane is a quay, or one berth where no cranes are shared.
LANE = record(
    quay="i8",
    cranes="i8",
    first_crane="i8",
    first_outage="i8",
    end_outage="i8",
    calendar="i8",
    has_short_reach="?",  # whether some crane cannot work every hull everywhere
)
CRANE = record(low="i8", high="i8", max_length="f8")
OUTAGE = record(crane="i8", start="i8", end="i8")
CLOSURE = record(lane="i8", low="i8", high="i8", start="i8", end="i8")

# The times at which a vessel of some draft may enter the channel, `last` included.
PASSAGE = record(first_window="i8", end_window="i8")
WINDOW = record(first="i8", last="i8")
ALWAYS_OPEN = -1

# Working minutes of one shift, with one limit on gangs and the same quays stopped. Two periods
# share a step if they meet off the grid, so each has slots of its own: step t is `slot + t`.
PERIOD = record(
    first="i8",
    end="i8",
    slot="i8",
    shift="i8",  # NOWHERE if there are no shifts
    gangs="i8",
    stopped="i8",  # a bit set of calendars
    is_turn="?",  # whether it differs from the period before by more than a short break
)
SHIFT = record(first_period="i8", end_period="i8", gang_cost="f8")

STAY = record(
    start="i4",
    clear="i4",  # unberth + pad: when its space is free again
    low="i4",
    high="i4",
    begin="i4",  # of work
    release="i4",  # work_end + pad: when its cranes are free again
    cranes="i4",  # the most at once
    first_crane="i4",  # dedicated mode: its block of the rail, from first up to end
    end_crane="i4",
    position="i4",
    min_position="i4",  # how far it could slide if it had no neighbours
    max_position="i4",
    lane="i4",
    place="i4",  # NOWHERE until the call is placed
    quay="i4",
    pad="i4",  # a buffer that the search keeps empty after the call
    work_end="i4",
    unberth="i4",
    sail="i4",
    spells="i4",  # one with no cranes, among others, is a pause
    short_jobs="i2",  # cranes that work it for less than `shortest_job`
    changes_at_turns="i2",  # spells that end at the turn of a shift
    crane_steps="f8",  # in working time
    usable="i8",  # bit sets: the cranes that could work it, and those that a block may skip
    skippable="i8",
    price="f8",
    urgency="f8",  # what a step's delay would add to its price
    cover="f8",
    spell_end=("i4", MAX_SPELLS),
    spell_cranes=("i1", MAX_SPELLS),
)


class Calendar(NamedTuple):
    """When cranes work, up to a horizon that no sensible plan reaches.

    The first two tables have a row for each calendar: 0 for the terminal, and one for each quay
    that has stoppages of its own.
    """

    worked: Rows  # the working minutes before each step
    reached: Rows  # the first step before which there are k steps' worth of them
    period_at: Rows  # the first period that lasts beyond each step
    periods: Rows  # in order, and then one that never begins
    shifts: Rows


class Port(NamedTuple):
    """A problem. `speeds[call, cranes]` is the work done in a step of working time."""

    rules: Row
    calls: Rows
    speeds: Rows
    places: Rows
    lanes: Rows
    cranes: Rows
    outages: Rows
    closures: Rows
    passages: Rows
    windows: Rows
    calendar: Calendar


def rows(dtype: np.dtype[Any], items: list[dict[str, Any]]) -> Rows:
    """A record array from dictionaries; a field that is left out is zero."""
    array = np.zeros(len(items), dtype)
    for name in {name for item in items for name in item}:
        array[name] = [item.get(name, 0) for item in items]
    return array


def unplaced_stays(count: int) -> Rows:
    stays = np.zeros(count, STAY)
    stays["place"] = NOWHERE
    return stays
