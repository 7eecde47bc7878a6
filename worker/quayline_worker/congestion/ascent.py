"""Subgradient ascent: raise the prices of what is short, and lower those of what is spare."""

import math
from collections.abc import Callable

import numpy as np

from quayline_worker.congestion.layout import Relaxation
from quayline_worker.congestion.pricing import choose_stays
from quayline_worker.congestion.relaxation import Supply
from quayline_worker.engine.core.layout import Port, Rows

_FIRST_PACE, _LAST_PACE = 0.8, 0.04
# Calls flock to whatever is cheapest, so one round's demand is capped and blended with the last.
_MOST_EXCESS, _NEWS_SHARE = 3, 0.3
_MOST_ITERATIONS = 400
# Sums of floats must not come out a hair above an optimum.
_ROUNDING = 1e-9


class _Market:
    """One resource's prices. `unit` is a usual price, and `usual` what a slot usually offers."""

    def __init__(self, supply: Rows, unit: float, usual: float | Rows) -> None:
        self._supply, self._unit, self._usual = supply, unit, usual
        self.prices, self._excess = np.zeros(supply.shape), np.zeros(supply.shape)

    def worth(self) -> float:
        return float((self.prices * self._supply).sum())

    def adjust(self, used: Rows, pace: float) -> None:
        excess = ((used - self._supply) / self._usual).clip(-1, _MOST_EXCESS)
        self._excess += _NEWS_SHARE * (excess - self._excess)
        # A long queue needs prices many times the usual, so steps grow with them.
        self.prices += pace * self._excess * (self._unit + self.prices)
        np.maximum(self.prices, 0, out=self.prices)


def ascend(
    port: Port, relaxed: Relaxation, supply: Supply, effort: float, should_stop: Callable[[], bool]
) -> float:
    """The highest bound that any of the prices gave."""
    settings, step_min = relaxed.settings, int(port.rules["step_min"])
    slot, usual_stay_min = int(settings["slot"]), relaxed.choices["look_ahead"].mean() * step_min
    by_the_minute = settings["port"] + settings["waiting"] + settings["late"] + settings["berth"]
    delay = (by_the_minute + settings["late_call"] / usual_stay_min) * port.calls["priority"].mean()
    for_a_crane = delay / max(1.0, port.calls["max_cranes"].mean())
    rails = np.maximum(1, supply.cranes.max(axis=1, keepdims=True))
    all_cranes = supply.cranes.sum(axis=0)
    space = _Market(supply.space, delay * step_min / supply.cells_a_hull, slot)
    cranes = _Market(supply.cranes, for_a_crane, rails)
    gangs = _Market(np.minimum(supply.gangs, all_cranes), for_a_crane, rails.sum())
    best, progress, iterations = -math.inf, 0.0, 0
    while progress < 1 and not should_stop():
        relaxed.space_prices[1:-1, 1:-1] = slot * space.prices.cumsum(axis=0).cumsum(axis=1)
        relaxed.crane_prices[:] = supply.crane_cost + cranes.prices + gangs.prices
        relaxed.space_used[:] = relaxed.cranes_used[:] = 0
        choose_stays(port, relaxed)
        paid = (1 - _ROUNDING) * float(relaxed.choices["cost"].sum())
        best = max(best, paid - space.worth() - cranes.worth() - gangs.worth())
        iterations += 1
        settings["tried"] += space.prices.size
        progress = max(settings["tried"] / effort, iterations / _MOST_ITERATIONS)
        pace = _FIRST_PACE * (_LAST_PACE / _FIRST_PACE) ** progress
        space.adjust(relaxed.space_used, pace)
        cranes.adjust(relaxed.cranes_used, pace)
        gangs.adjust(relaxed.cranes_used.sum(axis=0) * (supply.gangs < all_cranes), pace)
    return best
