"""The relaxed problem as arrays. Times are steps of the time grid, as in the core.

A cell is a stretch of quay and a slot a stretch of time. Each has one price throughout.
"""

from typing import NamedTuple

from quayline_worker.engine.core.layout import Row, Rows, record

SETTINGS = record(
    horizon="i8",  # nothing has a price after this
    slot="i8",
    stride="i8",  # so many starts, or ends, are tried as one, each detail in the call's favour
    # What the objective charges a minute, by priority where it counts priority.
    port="f8",
    waiting="f8",
    late="f8",
    late_call="f8",
    berth="f8",
    crane="f8",
    tried="i8",  # a count of the work done, which stands in for a clock
)

# A position worth trying, with the least work and the most cranes of those around it.
SPOT = record(
    quay="i8",
    low="f8",  # the space taken, in cells
    high="f8",
    work="f8",
    cranes="i8",
    off_position_cost="f8",
)

# A call's spots on one quay, from first up to end.
MOORING = record(quay="i8", first="i8", end="i8", least_work="f8")

# A call's cheapest stay, and how far it looks for one.
CHOICE = record(
    first_mooring="i8",
    end_mooring="i8",
    look_ahead="i8",
    cost="f8",
    spot="i8",
    start="i8",
    leave="i8",
    begin="i8",  # of work
    end="i8",
    cranes="i8",  # 0 if their number may change
    is_cut_off="?",  # whether it goes on beyond the look-ahead, where it pays for nothing
)

# For each step of a call's look-ahead. `cost` and `leave` are those of work that ends then.
STEP = record(cost="f8", leave="i8", worked="i8", crane_cost="f8")

# For each end of work that is tried from one start.
END = record(crane_cost="f8", least_from_here="f8", level="i8")


class Relaxation(NamedTuple):
    settings: Row
    spots: Rows
    moorings: Rows
    choices: Rows
    worked: Rows  # by quay: the working minutes before each step
    space_prices: Rows  # by slot and cell, summed over all before in both
    crane_prices: Rows  # by quay and slot, for a working minute
    space_used: Rows  # by slot and cell, in steps
    cranes_used: Rows  # by quay and slot, in working minutes
    # Scratch for the call in hand.
    steps: Rows
    ends: Rows
    values: Rows  # by level: what a unit of work is taken to be worth
    gains: Rows  # by step and level: the most that cranes can have earned, less their price
