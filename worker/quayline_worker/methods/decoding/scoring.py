"""The objective values of a decoded plan."""

import numpy as np

from quayline_worker.engine.core.layout import DEDICATED, NEVER, NOWHERE, Row
from quayline_worker.engine.core.prices import MAKESPAN, ROBUSTNESS, SUM, price
from quayline_worker.engine.core.rail import block_bits
from quayline_worker.jit import helper
from quayline_worker.methods.archive import INVALID, Floats
from quayline_worker.methods.decoding.plan import PartialPlan

# A call without a place is as bad as a deadline missed by so many steps.
UNPLACED_STEPS = 10_000
# Sums that differ only by floating-point error must tie, or neither would dominate.
PRECISION = 1e7


@helper
def score_plan(plan: PartialPlan, score: Floats) -> None:
    faults = _faults(plan)
    mean_cover = cover_spread = -1.0
    for objective, kind in enumerate(plan.kinds):
        if faults > 0:
            score[objective] = INVALID * (1 + faults)
            continue
        if kind == SUM:
            value = 0.0
            for number, call in enumerate(plan.port.calls):
                value += price(plan.port, plan.tariffs[objective], call, plan.stays[number])
        elif kind == MAKESPAN:
            value = _makespan(plan)
        else:
            if mean_cover < 0:
                mean_cover, cover_spread = _covers(plan)
            value = -mean_cover if kind == ROBUSTNESS else cover_spread
        score[objective] = np.rint(value * PRECISION) / PRECISION


@helper
def _faults(plan: PartialPlan) -> int:
    faults = 0
    for number, call in enumerate(plan.port.calls):
        stay = plan.stays[number]
        faults += UNPLACED_STEPS if stay.place == NOWHERE else max(0, stay.unberth - call.deadline)
    return faults


@helper
def _makespan(plan: PartialPlan) -> float:
    last = 0
    for number in plan.order:
        last = max(last, plan.stays[number].unberth)
    return float(last * plan.port.rules.step_min / 60)


@helper
def _covers(plan: PartialPlan) -> tuple[float, float]:
    """Their mean and standard deviation."""
    stays = plan.stays[:-1]
    total = squares = 0.0
    for stay in stays:
        stay.cover = _cover(plan, stay) if stay.spells > 0 else 1.0
        total += stay.cover
    mean = total / len(stays)
    for stay in stays:
        squares += (stay.cover - mean) * (stay.cover - mean)
    return mean, np.sqrt(squares / len(stays))


@helper
def _cover(plan: PartialPlan, stay: Row) -> float:
    cranes = block_bits(stay) if plan.port.rules.crane_mode == DEDICATED else 0
    buffer = NEVER
    for other in plan.stays[:-1]:
        if other.lane != stay.lane or other.begin < stay.work_end:
            continue
        if other.start >= stay.unberth and other.low < stay.high and stay.low < other.high:
            buffer = min(buffer, other.start - stay.unberth)
        if other.begin - stay.work_end < buffer and cranes & block_bits(other):
            buffer = other.begin - stay.work_end
    return float(min(1.0, buffer / plan.port.places[stay.place].full_buffer))
