"""The objectives of a plan."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from quayline.planning.calendar import DatedShift
from quayline.planning.gangs import gangs_to_order
from quayline.planning.handling import worked_min
from quayline.planning.objectives import OBJECTIVES
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Problem
from quayline.planning.stays import Berthing, by_quay, read_plan

COST_PARTS = ("waiting", "lateness", "late_calls", "berth", "cranes", "off_position")


class CallParts(NamedTuple):
    """What a call adds to the objectives, whatever the others do. Times are in minutes."""

    port_time: float = 0
    waiting: float = 0
    lateness: float = 0
    dissatisfaction: float = 0
    cranes: int = 0
    cost: float = 0
    changes: int = 0


def measure(problem: Problem | Prepared, plan: Plan) -> dict[str, float]:
    """All objectives. A plan that breaks rules is measured as it stands."""
    prepared = prepare(problem)
    return measure_stays(prepared, read_plan(prepared, plan))


def measured(problem: Problem | Prepared, plan: Plan) -> Plan:
    """The plan, carrying its objectives."""
    return plan.model_copy(update={"objectives": measure(problem, plan)})


def measure_stays(
    prepared: Prepared, stays: Sequence[Berthing], parts: Iterable[CallParts] | None = None
) -> dict[str, float]:
    """`parts` are those of the stays, if they are known already."""
    parts = [call_parts(prepared, stay) for stay in stays] if parts is None else parts
    cover = list(covers(prepared, stays).values()) or [1.0]
    mean_cover = sum(cover) / len(cover)
    order = gangs_to_order(prepared, stays)
    values = _add_up(stays, parts) | {
        "robustness": mean_cover,
        "robustness_spread": math.sqrt(sum((one - mean_cover) ** 2 for one in cover) / len(cover)),
        "gang_shifts": sum(order.values()),
    }
    values["cost"] += gang_cost(order)
    return {name: float(values[name]) for name in OBJECTIVES}


def measure_times(prepared: Prepared, stays: Sequence[Berthing]) -> dict[str, float]:
    """The objectives that each call adds to by itself, and the makespan."""
    return _add_up(stays, (call_parts(prepared, stay) for stay in stays))


def call_parts(prepared: Prepared, stay: Berthing) -> CallParts:
    priority = stay.visit.call.priority
    return CallParts(
        port_time=priority * port_min(prepared, stay),
        waiting=priority * wait_min(prepared, stay),
        lateness=priority * late_min(stay),
        dissatisfaction=dissatisfaction(prepared, stay),
        cranes=stay.most_cranes,
        cost=sum(cost_parts(prepared, stay)),
        changes=is_changed(prepared, stay),
    )


def _add_up(stays: Sequence[Berthing], parts: Iterable[CallParts]) -> dict[str, float]:
    columns = zip(CallParts(), *parts, strict=True)
    values: dict[str, float] = dict(zip(CallParts._fields, map(sum, columns), strict=True))
    values["makespan"] = max((stay.end for stay in stays), default=0)
    in_hours = ("port_time", "waiting", "lateness", "makespan")
    return values | {name: values[name] / 60 for name in in_hours}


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


def crane_min(prepared: Prepared, stay: Berthing) -> int:
    """The working minutes of all the call's cranes together."""
    return sum(worked_min(prepared, stay, spell) * len(spell.cranes) for spell in stay.work)


def gang_cost(order: Mapping[DatedShift, int]) -> float:
    return sum(gangs * dated.shift.gang_cost for dated, gangs in order.items())


def cost_by_part(prepared: Prepared, stays: Sequence[Berthing]) -> dict[str, float]:
    """The parts of a plan's cost: those of its calls, and its gangs."""
    calls = [cost_parts(prepared, stay) for stay in stays]
    parts = {part: sum(each[n] for each in calls) for n, part in enumerate(COST_PARTS)}
    return parts | {"gangs": gang_cost(gangs_to_order(prepared, stays))}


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
        rates.crane_hour * crane_min(prepared, stay) / 60,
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
        starts, jobs = [stay.start for stay in in_order], _job_starts(prepared, in_order)
        spaces = [stay.space() for stay in in_order]
        for stay, (low, high) in zip(in_order, spaces, strict=True):
            wanted = stay.visit.call.risk * stay.visit.usual_handling_min(stay.berth)
            if not stay.work or not wanted:
                found[stay.id] = 1.0
                continue
            buffer, done = wanted, stay.work_end
            for crane in stay.work[-1].cranes if jobs else ():
                begins = jobs.get(crane, ())
                if (index := bisect_left(begins, done)) < len(begins):
                    buffer = min(buffer, begins[index] - done)
            for index in range(bisect_left(starts, stay.end), len(starts)):
                if starts[index] - stay.end >= buffer:
                    break
                if low < spaces[index][1] and spaces[index][0] < high:
                    buffer = starts[index] - stay.end
            found[stay.id] = buffer / wanted
    return found


def _job_starts(prepared: Prepared, stays: Sequence[Berthing]) -> dict[str, list[int]]:
    """When each crane begins on a call, in order. Only dedicated cranes pass a delay on."""
    starts: dict[str, list[int]] = defaultdict(list)
    for stay in stays if prepared.rules.crane_mode == "dedicated" else ():
        for spell in stay.work[:1]:
            for crane in spell.cranes:
                starts[crane].append(spell.start)
    return {crane: sorted(times) for crane, times in starts.items()}
