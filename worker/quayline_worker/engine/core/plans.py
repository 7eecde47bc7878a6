"""From an array of stays to a plan."""

from datetime import datetime
from functools import cache

from quayline.planning import plan
from quayline.planning.problem import Problem
from quayline.planning.terminal import Quay
from quayline_worker.engine.core.layout import DEDICATED, NOWHERE, Port, Rows
from quayline_worker.engine.core.naming import Spell, name_cranes


def to_plan(problem: Problem, port: Port, stays: Rows) -> plan.Plan:
    """The plan of stays that are all placed, one for each of the problem's calls."""
    stays = stays[: len(problem.calls)]
    dedicated = port.rules["crane_mode"] == DEDICATED
    spells = _dedicated_spells(stays) if dedicated else name_cranes(port, stays)

    @cache
    def time(step: int) -> datetime:
        return problem.time(step * problem.terminal.rules.time_step_min)

    calls = []
    berths = port.places["berth"][stays["place"]].tolist()
    fields = stays[["quay", "position", "start", "unberth"]].tolist()
    for number, (quay_number, position, start, unberth) in enumerate(fields):
        call, quay = problem.calls[number], problem.terminal.quays[quay_number]
        work = tuple(
            plan.Spell(
                start=time(begin), end=time(end), cranes=tuple(quay.cranes[k].id for k in cranes)
            )
            for begin, end, cranes in spells.get(number, ())
        )
        calls.append(
            plan.Stay(
                call=call.id,
                quay=quay.id,
                berth=_berth(quay, berths[number], position, position + call.hull_m),
                position_m=position,
                berth_at=time(start),
                unberth_at=time(unberth),
                work=work,
            )
        )
    return plan.Plan(calls=tuple(calls))


def _dedicated_spells(stays: Rows) -> dict[int, list[Spell]]:
    fields = stays[["begin", "work_end", "first_crane", "end_crane", "skippable"]].tolist()
    return {
        number: [Spell(begin, end, tuple(k for k in range(first, last) if not skipped >> k & 1))]
        for number, (begin, end, first, last, skipped) in enumerate(fields)
        if begin < end
    }


def _berth(quay: Quay, number: int, low: int, high: int) -> str | None:
    """The call's berth; on a continuous quay, the one that holds most of its hull."""
    if number != NOWHERE:
        return quay.berths[number].id
    shared = {berth.id: min(high, berth.to_m) - max(low, berth.from_m) for berth in quay.berths}
    touched = [name for name, metres in shared.items() if metres > 0]
    return max(touched, key=shared.__getitem__, default=None)
