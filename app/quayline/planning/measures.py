"""The ten objectives of a plan."""

import math
from collections.abc import Sequence

from quayline.planning.objectives import OBJECTIVES
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Problem
from quayline.planning.stays import Berthing, by_quay, read_plan

COST_PARTS = ("waiting", "lateness", "late_calls", "berth", "cranes", "off_position")


def measure(problem: Problem | Prepared, plan: Plan) -> dict[str, float]:
    """All ten objectives. A plan that breaks rules is measured as it stands."""
    prepared = prepare(problem)
    return measure_stays(prepared, read_plan(prepared, plan))


def measured(problem: Problem | Prepared, plan: Plan) -> Plan:
    """The plan, carrying its objectives."""
    return plan.model_copy(update={"objectives": measure(problem, plan)})


def measure_stays(prepared: Prepared, stays: Sequence[Berthing]) -> dict[str, float]:
    cover = list(covers(prepared, stays).values()) or [1.0]
    mean_cover = sum(cover) / len(cover)
    values = measure_times(prepared, stays) | {
        "cranes": sum(stay.most_cranes for stay in stays),
        "cost": sum(sum(cost_parts(prepared, stay)) for stay in stays),
        "robustness": mean_cover,
        "robustness_spread": math.sqrt(sum((one - mean_cover) ** 2 for one in cover) / len(cover)),
        "changes": sum(is_changed(prepared, stay) for stay in stays),
    }
    return {name: float(values[name]) for name in OBJECTIVES}


def measure_times(prepared: Prepared, stays: Sequence[Berthing]) -> dict[str, float]:
    """The objectives that depend only on when the calls berth and leave."""
    return {
        "port_time": sum(s.visit.call.priority * port_min(prepared, s) for s in stays) / 60,
        "waiting": sum(s.visit.call.priority * wait_min(prepared, s) for s in stays) / 60,
        "lateness": sum(s.visit.call.priority * late_min(s) for s in stays) / 60,
        "makespan": max((stay.end for stay in stays), default=0) / 60,
        "dissatisfaction": sum(dissatisfaction(prepared, stay) for stay in stays),
    }


def sails_at(prepared: Prepared, stay: Berthing) -> int:
    """When the way out begins: on unberthing, or after a wait at the anchorage."""
    if prepared.rules.tide_wait == "berth":
        return stay.end
    sailing = prepared.water.next_transit(stay.visit.call.leaving_draft_m, stay.end)
    return stay.end if sailing is None else sailing


def port_min(prepared: Prepared, stay: Berthing) -> int:
    arrived = -prepared.transit if stay.visit.call.status == "alongside" else stay.visit.eta
    return sails_at(prepared, stay) + prepared.transit - arrived


def wait_min(prepared: Prepared, stay: Berthing) -> int:
    if stay.visit.call.status == "alongside":
        return 0
    return max(0, stay.start - prepared.transit - stay.visit.eta)


def late_min(stay: Berthing) -> int:
    return 0 if stay.visit.due is None else max(0, stay.end - stay.visit.due)


def cost_parts(prepared: Prepared, stay: Berthing) -> tuple[float, ...]:
    """The call's cost, in the order of COST_PARTS."""
    rates, priority, late = (
        prepared.problem.terminal.rates,
        stay.visit.call.priority,
        late_min(stay),
    )
    return (
        priority * rates.waiting_hour * wait_min(prepared, stay) / 60,
        priority * rates.late_hour * late / 60,
        priority * rates.late_call * (late > 0),
        rates.berth_hour * (stay.end - stay.start) / 60,
        rates.crane_hour * stay.crane_minutes / 60,
        rates.off_position_m * stay.visit.metres_off(stay.position_m),
    )


def dissatisfaction(prepared: Prepared, stay: Berthing) -> float:
    call, rules = stay.visit.call, prepared.rules
    excess = max(0, wait_min(prepared, stay) + late_min(stay) - call.tolerance_min) / 60
    return call.priority * rules.loss_aversion * math.pow(excess, rules.loss_exponent)


def is_changed(prepared: Prepared, stay: Berthing) -> bool:
    previous = stay.visit.call.previous
    if previous is None:
        return False
    was = previous.quay, previous.position_m, max(0, prepared.problem.minute(previous.berth_at))
    return was != (stay.quay.id, stay.position_m, stay.start)


def covers(prepared: Prepared, stays: Sequence[Berthing]) -> dict[str, float]:
    """For each call, the share of its likely overrun that the buffer behind it absorbs."""
    found = {}
    for in_order in by_quay(stays):
        for index, stay in enumerate(in_order):
            wanted = stay.visit.call.risk * stay.visit.usual_handling_min(stay.berth)
            has_work = stay.work and wanted
            found[stay.id] = _buffer(prepared, in_order, index, wanted) / wanted if has_work else 1
    return found


def _buffer(prepared: Prepared, in_order: Sequence[Berthing], index: int, enough: float) -> float:
    """The minutes before the call's space or cranes are next needed, up to `enough`."""
    stay, buffer = in_order[index], enough
    done = stay.work[-1].end
    cranes = set(stay.work[-1].cranes if prepared.rules.crane_mode == "dedicated" else ())
    for later in range(index + 1, len(in_order)):
        other = in_order[later]
        if other.start - stay.end >= buffer:
            break
        if other.start >= stay.end and stay.shares_space(other):
            buffer = other.start - stay.end
        if other.work and other.work[0].start >= done and cranes.intersection(other.work[0].cranes):
            buffer = min(buffer, other.work[0].start - done)
    return buffer
