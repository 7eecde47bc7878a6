"""The plan that a decoder is building. Times are steps of the grid, as in the engine's core."""

from typing import NamedTuple

from quayline_worker.engine.core.layout import Port, Row, Rows, record
from quayline_worker.jit import helper
from quayline_worker.methods.archive import Ints

# How placing treats cranes. BLOCKS: a call holds neighbouring cranes throughout. POOL: only the
# number in use at once is limited. PRESET and SIMULATED ignore them: they are the two stages
# of `simulation`.
BLOCKS, POOL, PRESET, SIMULATED = range(4)
# In place of a target position.
EITHER_END = -(1 << 30)

# What a genome asks for one call.
REQUEST = record(cranes="i8", target="i8", not_before="i8", buffer="i8", handling="i8")

# A call at work in the simulation: the work left, and the cranes it has and may have next.
JOB = record(left="f8", cranes="i8", fewest="i8", most="i8", demand="f8")

STATE = record(
    # Fixed for a problem.
    steady_rule="i8",  # BLOCKS or POOL: the freer one that keeps the problem's rules
    cranes_can_vary="?",
    fixed_calls="i8",  # they lead `PartialPlan.order`
    # The plan so far.
    crane_rule="i8",
    packs_cranes_low="?",
    placed="i8",
    first_live="i8",  # no earlier call of the timeline is still there at the time being tried
    # Left by a stay that did not fit: the next positions and time that could do better.
    next_up="i8",
    next_down="i8",
    retry="i8",
    # The simulation.
    sidesteps="i8",  # how many hulls a call whose position is taken may pass, rather than wait
    now="i8",
    next_event="i8",
    rail="i8",
    waiting="i8",
    working="i8",
)


class PartialPlan(NamedTuple):
    port: Port
    lane_lengths: Ints
    # For each objective: its kind, and its tariff if it is a SUM.
    kinds: Ints
    tariffs: Rows
    # The calls with a fixed time, then the others by arrival and then by most containers.
    arrivals: Ints
    state: Row
    requests: Rows
    # A row a call, and a last one for trying things out.
    stays: Rows
    jobs: Rows
    # Lists of calls: to be placed; placed, by berthing time; and three of scratch.
    order: Ints
    timeline: Ints
    concurrent: Ints
    waiting: Ints
    working: Ints


@helper
def add_to_timeline(plan: PartialPlan, number: int) -> None:
    slot = plan.state.placed
    while slot > 0 and plan.stays[plan.timeline[slot - 1]].start > plan.stays[number].start:
        plan.timeline[slot] = plan.timeline[slot - 1]
        slot -= 1
    plan.timeline[slot] = number
    plan.state.placed += 1


@helper
def follow_order(plan: PartialPlan, calls: Ints) -> None:
    """Place the calls in this order, after those with a fixed time."""
    slot = plan.state.fixed_calls
    for number in calls:
        if not plan.port.calls[number].time_is_fixed:
            plan.order[slot] = number
            slot += 1
