"""The records of the dispatching search."""

from typing import NamedTuple

from quayline_worker.engine.core.layout import Port, Row, Rows, record

WAITING, COMING, AT_WORK, DONE = range(4)

# One call. Its place and position are those of its stay.
JOB = record(
    turn="f8",  # of two calls that share space, the one with the lower turn berths first
    priority="f8",  # the higher, the sooner it is given cranes
    usual_cranes="i4",  # it gets more only if gangs are left over
    # Until it is done, its price is reckoned from these; see `outlook.py`.
    base_price="f8",
    urgency="f8",
    work_price="f8",
    # The rest is the simulation's.
    phase="i4",
    waits_for="i4",  # a call that has yet to finish on its space
    held_by="i4",  # the last one that it waited for
    space_from="i4",
    ready="i4",  # for cranes
    since="i4",  # when its present spell began
    ends="i4",  # if it keeps its cranes
    eases="i4",  # from when one crane fewer would end it as soon
    cranes="i4",
    fewest="i4",  # the bounds on its next spell
    most="i4",
    allotted="i4",
    faults="i4",
    work_left="f8",  # at `since`
)

# `gangs` is the most that may work in a shift, and `peak` the most that do. The `outlook` is the
# energy that the plan seemed headed for as the shift began.
ORDER = record(gangs="i4", peak="i4", outlook="f8")

# A rail at the moment being dispatched. `out` is a bit set, and holds until `until`.
RAIL = record(out="i8", until="i8", in_service="i8", free="i8")

TALLY = record(
    energy="f8",
    faults="i8",
    temperature="f8",
    shifts_used="i8",
    last_shift="i8",  # with work in the current plan
    coming="i8",  # the rows in use of those arrays
    at_work="i8",
    moved="i8",
    settled="i8",  # from when the move can have no more effect, if it has had none
    effort="i8",
    # The outlook of all calls is `prices + urgency * time`, less the work done on those at work.
    prices="f8",
    urgency="f8",
    # The gangs at the moment being dispatched
    limit="i8",
    ordered="i8",
    stopped="i8",
    used="i8",
    is_careful="?",  # whether each crane that is allotted is checked against the reaches
)


class Plan(NamedTuple):
    jobs: Rows
    stays: Rows
    orders: Rows


class Dispatch(NamedTuple):
    port: Port
    tariff: Row
    rng: Row
    tally: Row
    current: Plan
    candidate: Plan
    # The best plan for each of several numbers of gang shifts
    best_stays: Rows
    best_energies: Rows
    sequence: Rows  # the calls by turn
    coming: Rows  # those that know when they can berth, and have not yet done so
    by_priority: Rows  # those at work
    by_position: Rows
    rails: Rows
    moved: Rows  # those that a move has given another turn or position
