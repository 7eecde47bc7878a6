"""From an array of stays to a plan."""

from functools import cache

import numpy as np

from quayline.planning import plan
from quayline.planning.problem import Problem
from quayline_worker.engine.core.layout import DEDICATED, MAX_SPELLS, NOWHERE, Port, Rows
from quayline_worker.engine.core.naming import DEMAND, PIECE, members, name_cranes, spells_of

# A stay's place, position, start and unberthing.
_Berthing = tuple[int, int, int, int]
# Its begin, its end, and its cranes as a bit set.
_Spell = tuple[int, int, int]


class PlanWriter:
    """The plans of a front have most of their stays in common, so each is made only once."""

    def __init__(self, problem: Problem, port: Port) -> None:
        self._problem, self._port = problem, port
        step = problem.terminal.rules.time_step_min
        self._places = port.places[["quay", "berth"]].tolist()
        self._time = cache(lambda steps: problem.time(steps * step))
        self._stay, self._spell = cache(self._new_stay), cache(self._new_spell)

    def write(self, stays: Rows) -> plan.Plan:
        """The plan of stays that are all placed, one for each of the problem's calls."""
        stays = stays[: len(self._problem.calls)]
        spells = _steady_spells(stays, self._port.rules["crane_mode"] == DEDICATED)
        if self._port.rules["crane_mode"] != DEDICATED:
            for call, begin, end, block in spells_of(shared_work(self._port, stays)):
                spells.setdefault(call, []).append((begin, end, block))
        berthings = stays[["place", "position", "start", "unberth"]].tolist()
        return plan.Plan(
            calls=tuple(
                self._stay(number, berthing, tuple(spells.get(number, ())))
                for number, berthing in enumerate(berthings)
            )
        )

    def _new_stay(self, number: int, berthing: _Berthing, spells: tuple[_Spell, ...]) -> plan.Stay:
        place, position, start, unberth = berthing
        call, time = self._problem.calls[number], self._time
        rail, berth = self._places[place]
        quay = self._problem.terminal.quays[rail]
        touched = quay.main_berth(position, position + call.hull_m)
        return plan.Stay(
            call=call.id,
            quay=quay.id,
            berth=touched if berth == NOWHERE else quay.berths[berth].id,
            position_m=position,
            berth_at=time(start),
            unberth_at=time(unberth),
            work=tuple(self._spell(rail, *spell) for spell in spells),
        )

    def _new_spell(self, quay: int, begin: int, end: int, block: int) -> plan.Spell:
        rail = self._problem.terminal.quays[quay].cranes
        cranes = tuple(rail[number].id for number in members(block))
        return plan.Spell(start=self._time(begin), end=self._time(end), cranes=cranes)


def _steady_spells(stays: Rows, are_dedicated: bool) -> dict[int, list[_Spell]]:
    """Those of the calls with dedicated cranes, or without any."""
    fields = stays[
        ["begin", "work_end", "cranes", "first_crane", "end_crane", "skippable"]
    ].tolist()
    return {
        number: [(begin, end, ((1 << last) - (1 << first)) & ~skipped if cranes else 0)]
        for number, (begin, end, cranes, first, last, skipped) in enumerate(fields)
        if begin < end and (are_dedicated or not cranes)
    }


def shared_work(port: Port, stays: Rows) -> Rows:
    """The named pieces of work on all rails."""
    ends, counts = stays["spell_end"], stays["spell_cranes"]
    calls, spells = np.nonzero((counts > 0) & (np.arange(MAX_SPELLS) < stays["spells"][:, None]))
    demands, pieces = np.zeros(len(calls), DEMAND), []
    demands["call"], demands["position"] = calls, stays["position"][calls]
    demands["begin"] = np.where(spells > 0, ends[calls, spells - 1], stays["begin"][calls])
    demands["end"], demands["cranes"] = ends[calls, spells], counts[calls, spells]
    for number, lane in enumerate(port.lanes):
        own = demands[stays["lane"][calls] == number]
        rail = port.cranes[lane["first_crane"] :][: lane["cranes"]]
        low, owners = own["position"][:, None], own["call"][:, None]
        reaches = (rail["low"] < low + port.calls["hull"][owners]) & (low < rail["high"])
        is_large_enough = port.calls["length"][owners] <= rail["max_length"]
        own["usable"] = (reaches & is_large_enough) @ (1 << np.arange(len(rail)))
        outages = port.outages[lane["first_outage"] : lane["end_outage"]]
        pieces.append(name_cranes(len(rail), outages, own, int(port.rules["shortest_job"])))
    return np.concatenate(pieces, dtype=PIECE)
