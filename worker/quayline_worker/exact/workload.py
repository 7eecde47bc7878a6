"""How long a call's work takes: the one place where the model does that arithmetic."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quayline.planning.call import Call
from quayline.planning.problem import EPSILON
from quayline_worker.exact.places import Place
from quayline_worker.exact.port import Port


class Workload:
    """Work is done once the `pace` of its steps adds up to its `need`."""

    def __init__(self, port: Port, call: Call, most_on_a_quay: int) -> None:
        self._call, self._port = call, port
        fewest, most = (0, 0) if call.moves == 0 else port.problem.crane_range(call)
        self.counts = range(fewest, min(most, most_on_a_quay) + 1)
        self.need_per_m = 0.0
        if call.moves:
            moves_a_step = port.problem.crane_rate(call) * port.step / 60
            self._need = (call.moves - EPSILON) / moves_a_step
            self.need_per_m = call.moves * port.rules.slowdown_per_m / moves_a_step
        elif table := call.handling_min_by_cranes:
            self._need = max(table.values()) * (1 - EPSILON) / port.step
        else:
            self._need = (call.handling_min or 0) / port.step

    def pace(self, count: int) -> float:
        if table := self._call.handling_min_by_cranes:
            return max(table.values()) / table[count]
        return float(count**self._port.rules.interference) if self._call.moves else 1.0

    def need(self, place: Place) -> float:
        """At the preferred position; each metre off adds `need_per_m`."""
        if (table := self._call.handling_min_by_berth) and place.berth:
            return table[place.berth.id] / self._port.step
        return self._need

    def steps(self, place: Place, count: int, metres_off: ArrayLike) -> NDArray[np.int64]:
        """The length of the work with a steady count, for each of the distances."""
        need = self.need(place) + self.need_per_m * np.asarray(metres_off)
        return np.asarray(np.ceil(need / self.pace(count)), np.int64)

    def full_cover(self, place: Place) -> float:
        """The buffer, in steps, that gives the call a cover of 1."""
        call, problem = self._call, self._port.problem
        if call.moves:
            usual = 120 * call.moves / (sum(problem.crane_range(call)) * problem.crane_rate(call))
        elif table := call.handling_min_by_cranes:
            usual = sum(table.values()) / len(table)
        else:
            usual = self.need(place) * self._port.step
        return call.risk * usual / self._port.step
