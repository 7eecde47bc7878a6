"""What a stay adds to the objectives.

A tariff is a set of rates. Each objective that is a sum over calls and shifts is one tariff, and so
is any weighted sum of them. `makespan` and the two robustness measures are not: theirs are empty.
"""

from collections.abc import Iterable

import numpy as np

from quayline.planning.problem import Problem
from quayline_worker.engine.core.layout import Port, Row, Rows, record, rows
from quayline_worker.jit import helper

TARIFF = record(
    port_hour="f8",
    waiting_hour="f8",
    late_hour="f8",
    late_call="f8",
    berth_hour="f8",
    crane_hour="f8",
    off_position_m="f8",
    crane="f8",
    loss="f8",
    change="f8",
    # These are paid on the gang order, which belongs to no one stay.
    gang_shift="f8",
    gang_cost="f8",
    # These steer a search and belong to no objective.
    spell="f8",
    short_job="f8",
    missed_deadline="f8",
    overrun_hour="f8",  # for unberthing after `finish_by`
    finish_by="f8",
)

SUM, MAKESPAN, ROBUSTNESS, SPREAD = range(4)
_KINDS = {"makespan": MAKESPAN, "robustness": ROBUSTNESS, "robustness_spread": SPREAD}


def kinds_of(objectives: Iterable[str]) -> Rows:
    return np.array([_KINDS.get(name, SUM) for name in objectives], np.int64)


def tariff_for(problem: Problem, objective: str) -> Row:
    rates = {
        "port_time": {"port_hour": 1.0},
        "waiting": {"waiting_hour": 1.0},
        "lateness": {"late_hour": 1.0},
        "cranes": {"crane": 1.0},
        "cost": problem.terminal.rates.model_dump() | {"gang_cost": 1.0},
        "gang_shifts": {"gang_shift": 1.0},
        "dissatisfaction": {"loss": problem.terminal.rules.loss_aversion},
        "changes": {"change": 1.0},
    }
    return rows(TARIFF, [rates.get(objective, {})])[0]


@helper
def time_price(port: Port, tariff: Row, call: Row, start: int, unberth: int, sail: int) -> float:
    """The part of a price that grows as the call berths and leaves later."""
    rules = port.rules
    step = rules.step_min
    wait = max(0, (start - rules.transit) * step - call.eta_min) * (1 / 60)
    late = max(0, unberth * step - call.due_min) * (1 / 60)
    in_port = ((sail + rules.transit) * step - call.eta_min) * (1 / 60)
    total = tariff.port_hour * in_port + tariff.waiting_hour * wait
    if late > 0:
        total += tariff.late_hour * late + tariff.late_call
    if tariff.loss > 0 and wait + late > call.tolerance_hours:
        total += tariff.loss * (wait + late - call.tolerance_hours) ** rules.loss_exponent
    total *= call.priority
    if tariff.overrun_hour > 0:
        total += tariff.overrun_hour * max(0.0, unberth - tariff.finish_by) * step * (1 / 60)
    if unberth > call.deadline:
        total += tariff.missed_deadline * (1 + (unberth - call.deadline) * step * (1 / 600))
    return float(total)


@helper
def place_price(tariff: Row, call: Row, quay: int, position: int, start: int) -> float:
    """The part of a price that depends on where the call lies."""
    total = 0.0
    if call.has_preferred:
        total += tariff.off_position_m * abs(position - call.preferred)
    if call.has_previous and not is_as_before(call, quay, position, start):
        total += tariff.change
    return total


@helper
def is_as_before(call: Row, quay: int, position: int, start: int) -> bool:
    return bool(
        call.has_previous
        and start == call.previous_start
        and position == call.previous_position
        and quay == call.previous_quay
    )


@helper
def wants_berth(tariff: Row, call: Row, start: int) -> bool:
    """Whether a call may berth then and wait for its cranes, and that beats waiting at sea."""
    is_as_planned = tariff.change > 0 and call.has_previous and start == call.previous_start
    is_cheaper = call.priority * (tariff.waiting_hour + tariff.loss) > tariff.berth_hour
    return bool(call.may_idle and (is_as_planned or is_cheaper))


@helper
def work_price(port: Port, tariff: Row, alongside: int, crane_steps: float, cranes: int) -> float:
    """The part of a price that pays for the berth and the cranes."""
    by_the_hour = tariff.berth_hour * alongside + tariff.crane_hour * crane_steps
    return float(by_the_hour * port.rules.step_min * (1 / 60) + tariff.crane * cranes)


@helper
def gang_price(port: Port, tariff: Row, shift: int) -> float:
    return float(tariff.gang_shift + tariff.gang_cost * port.calendar.shifts[shift].gang_cost)


@helper
def price(port: Port, tariff: Row, call: Row, stay: Row) -> float:
    # A late start of work counts as a spell, and a change at the turn of a shift as half of one.
    spells = stay.spells + (stay.begin > stay.start + call.mooring) - 0.5 * stay.changes_at_turns
    return float(
        time_price(port, tariff, call, stay.start, stay.unberth, stay.sail)
        + place_price(tariff, call, stay.quay, stay.position, stay.start)
        + work_price(port, tariff, stay.unberth - stay.start, stay.crane_steps, stay.cranes)
        + tariff.spell * spells
        + tariff.short_job * stay.short_jobs
    )
