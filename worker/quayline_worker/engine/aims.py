"""Turning objectives into the one direction that an episode of annealing follows."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured
from numpy.typing import NDArray

from quayline.planning.problem import Problem
from quayline_worker.engine.core.layout import FLEXIBLE, Port, Rows, rows
from quayline_worker.engine.core.prices import (
    MAKESPAN,
    ROBUSTNESS,
    SPREAD,
    SUM,
    TARIFF,
    kinds_of,
    tariff_for,
)
from quayline_worker.engine.kernels.state import State, typical_stay

Vector = NDArray[np.float64]

# Between plans that are equal on the objectives: less time in port, then tidier crane work.
_TIE_BREAK = {
    "port_hour": 1.0,
    "gang_shift": 2e-2,
    "short_job": 2e-2,
    "spell": 1e-2,
    "crane_hour": 1e-4,
    "off_position_m": 1e-5,
}
_TIE_BREAK_WEIGHT = 2e-4
_DEADLINE_WEIGHT = 1e5
_SHIFT_HOURS = 8
# A gang is paid for a whole shift, so most savings of work leave the order as it is. This share of
# its price is therefore charged by the crane hour instead, which shows them.
_HOURLY_SHARE = 0.5
# The best plan of a few calls may need a short job. In a larger one they gain next to nothing.
_SHORT_JOB_CHANCE, FEW_CALLS = 0.1, 15
_SHED_CHANCE = 0.9
# Buffers, low crane counts and few changes can be had just by letting calls wait.
_EASY = ("cranes", "gang_shifts", "changes", "robustness", "robustness_spread")


@dataclass(frozen=True)
class Aim:
    """A weight for each objective and, optionally, values that it should not exceed."""

    weights: Vector
    limits: Vector | None = None
    strictness: float = 0.0


class Goals:
    """A run's objectives as tariffs, with the size of a typical call's part in each."""

    def __init__(self, problem: Problem, port: Port, objectives: tuple[str, ...]) -> None:
        self.port = port
        self.kinds = kinds_of(objectives)
        self.step_hours = problem.terminal.rules.time_step_min / 60
        self.stay_hours = typical_stay(port) * self.step_hours
        self.tariffs: Rows = rows(TARIFF, [*({} for _ in objectives), _TIE_BREAK])
        for index, name in enumerate(objectives):
            self.tariffs[index] = tariff_for(problem, name)
        self._rates = structured_to_unstructured(self.tariffs)
        costs = port.calendar.shifts["gang_cost"]
        self._gang_rates = self.tariffs["gang_cost"] * (costs.mean() if len(costs) else 0)
        self._gang_rates += self.tariffs["gang_shift"] * bool(len(costs))
        self.pays_for_gangs = self._gang_rates[:-1] > 0
        self.units = np.array([self._unit(index) for index in range(len(objectives))])
        self._needs_cover = np.isin(self.kinds, (ROBUSTNESS, SPREAD)).any()
        self._more_cranes_are_faster = _speeds_rise(port)
        self.is_easy = np.isin(objectives, _EASY)
        self.hardest_first = np.argsort(self.is_easy, kind="stable")

    def _unit(self, index: int) -> float:
        if self.kinds[index] == MAKESPAN:
            return self.stay_hours
        if self.kinds[index] != SUM:
            return 1 / len(self.port.calls)
        rates, calls = self.tariffs[index], self.port.calls
        delay = rates["port_hour"] + rates["waiting_hour"] + rates["late_hour"] + rates["loss"]
        hourly = delay * calls["priority"].mean() + rates["berth_hour"]
        crane_hour = rates["crane_hour"] + self._gang_rates[index] / _SHIFT_HOURS
        hourly += crane_hour * calls["max_cranes"].mean()
        once = rates["late_call"] + 100 * rates["off_position_m"] + rates["crane"] + rates["change"]
        return float(hourly * self.stay_hours + once) or 1.0

    @property
    def tie_break_weight(self) -> float:
        return _TIE_BREAK_WEIGHT / self.stay_hours

    def weight_of(self, aim: Aim, kind: int) -> float:
        return float((aim.weights * self.units)[self.kinds == kind].sum())

    def point(self, state: State, aim: Aim, makespan: float) -> None:
        """Set a thread's tariff and goals. Prices come out in units of a typical call's."""
        weights = aim.weights / (aim.weights @ self.units)
        aim = replace(aim, weights=weights)
        tariff, settings, goals = state.tariff, state.settings, state.goals[:-1]
        blend = np.append(weights, self.tie_break_weight)
        tariff.setfield(blend @ self._rates, (float, self._rates.shape[1]))
        tariff["crane_hour"] += _HOURLY_SHARE * (weights @ self._gang_rates[:-1]) / _SHIFT_HOURS
        tariff["gang_shift"] *= 1 - _HOURLY_SHARE
        tariff["gang_cost"] *= 1 - _HOURLY_SHARE
        tariff["missed_deadline"] = _DEADLINE_WEIGHT
        # Only the last call counts for the makespan, so every call near the end is charged.
        if weight := self.weight_of(aim, MAKESPAN):
            tariff["overrun_hour"] = weight / self.stay_hours
            tariff["port_hour"] += 0.02 * weight / self.stay_hours
            tariff["finish_by"] = np.floor(makespan / self.step_hours + 1e-6) - 1
        goals["kind"], goals["weight"] = self.kinds, weights
        goals["limit"] = 0 if aim.limits is None else aim.limits
        goals["excess_weight"] = 0 if aim.limits is None else aim.strictness * weights
        robustness, spread = (self.weight_of(aim, k) for k in (ROBUSTNESS, SPREAD))
        settings["needs_cover"] = self._needs_cover
        settings["pad_share"] = min(1.0, 1.1 * robustness + spread / 2)
        settings["leniency"] = (robustness + 2 * spread) * (1 + aim.strictness)
        settings["pays_for_gangs"] = weights @ self.pays_for_gangs > 0
        crane_rates = self.tariffs["crane"] + self.tariffs["crane_hour"] + self._gang_rates
        pays_for_cranes = weights @ crane_rates[:-1]
        settings["shed_chance"] = _SHED_CHANCE
        has_short_jobs = self.port.rules["shortest_job"] > 1
        chance = _SHORT_JOB_CHANCE * min(1, FEW_CALLS / len(self.port.calls)) ** 3
        settings["short_job_chance"] = chance if has_short_jobs else 1
        settings["wants_speed"] = self._more_cranes_are_faster and not pays_for_cranes
        if self.port.rules["crane_mode"] == FLEXIBLE:
            most = self.port.calls["max_cranes"].max()
            settings["leniency"] += tariff["crane_hour"] * self.step_hours * most
        state.tally["best_energy"], state.tally["is_stale"] = math.inf, True


def _speeds_rise(port: Port) -> bool:
    """Whether each call, within its range of cranes, works no slower with one more."""
    counts = np.arange(port.speeds.shape[1] - 1)
    fewest, most = port.calls["min_cranes"][:, None], port.calls["max_cranes"][:, None]
    return bool((np.diff(port.speeds) >= 0)[(fewest <= counts) & (counts < most)].all())
