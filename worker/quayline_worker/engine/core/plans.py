"""From an array of stays to a plan."""

from collections.abc import Iterator
from functools import cache

from quayline.planning import plan
from quayline.planning.problem import Problem
from quayline_worker.engine.core.layout import DEDICATED, NOWHERE, Port, Rows
from quayline_worker.engine.core.naming import Demand, Spell, name_cranes

# A stay's place, position, start and unberthing.
_Berthing = tuple[int, int, int, int]


class PlanWriter:
    """The plans of a front have most of their stays in common, so each is made only once."""

    def __init__(self, problem: Problem, port: Port) -> None:
        self._problem, self._port = problem, port
        step = problem.terminal.rules.time_step_min
        self._time = cache(lambda steps: problem.time(steps * step))
        self._stay = cache(self._new_stay)

    def write(self, stays: Rows) -> plan.Plan:
        """The plan of stays that are all placed, one for each of the problem's calls."""
        stays = stays[: len(self._problem.calls)]
        spells = _steady_spells(stays)
        if self._port.rules["crane_mode"] != DEDICATED:
            spells |= shared_spells(self._port, stays)
        berthings = stays[["place", "position", "start", "unberth"]].tolist()
        return plan.Plan(
            calls=tuple(
                self._stay(number, berthing, tuple(spells.get(number, ())))
                for number, berthing in enumerate(berthings)
            )
        )

    def _new_stay(self, number: int, berthing: _Berthing, spells: tuple[Spell, ...]) -> plan.Stay:
        place, position, start, unberth = berthing
        call, time = self._problem.calls[number], self._time
        quay = self._problem.terminal.quays[self._port.places["quay"][place]]
        berth = self._port.places["berth"][place]
        touched = quay.main_berth(position, position + call.hull_m)
        work = tuple(
            plan.Spell(
                start=time(begin), end=time(end), cranes=tuple(quay.cranes[k].id for k in cranes)
            )
            for begin, end, cranes in spells
        )
        return plan.Stay(
            call=call.id,
            quay=quay.id,
            berth=touched if berth == NOWHERE else quay.berths[berth].id,
            position_m=position,
            berth_at=time(start),
            unberth_at=time(unberth),
            work=work,
        )


def _steady_spells(stays: Rows) -> dict[int, list[Spell]]:
    """Right for dedicated cranes, and for calls without any."""
    fields = stays[["begin", "work_end", "first_crane", "end_crane", "skippable"]].tolist()
    return {
        number: [Spell(begin, end, tuple(k for k in range(first, last) if not skipped >> k & 1))]
        for number, (begin, end, first, last, skipped) in enumerate(fields)
        if begin < end
    }


def shared_spells(port: Port, stays: Rows) -> dict[int, list[Spell]]:
    spells: dict[int, list[Spell]] = {}
    for number, lane in enumerate(port.lanes):
        outages = port.outages[lane["first_outage"] : lane["end_outage"]].tolist()
        demands, shortest = _demands(port, stays, number), int(port.rules["shortest_job"])
        spells |= name_cranes(int(lane["cranes"]), outages, demands, shortest)
    return spells


def _demands(port: Port, stays: Rows, lane: int) -> Iterator[Demand]:
    rail = port.cranes[port.lanes[lane]["first_crane"] :][: port.lanes[lane]["cranes"]].tolist()
    for call in (stays["lane"] == lane).nonzero()[0].tolist():
        stay = stays[call]
        position, begin = int(stay["position"]), int(stay["begin"])
        hull, length = int(port.calls[call]["hull"]), float(port.calls[call]["length"])
        usable = sum(
            1 << crane
            for crane, (low, high, max_length) in enumerate(rail)
            if low < position + hull and position < high and length <= max_length
        )
        ends = stay["spell_end"][: stay["spells"]].tolist()
        for end, count in zip(ends, stay["spell_cranes"].tolist(), strict=False):
            if count:
                yield Demand(position, call, begin, end, count, usable)
            begin = end
