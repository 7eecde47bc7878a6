"""First come, first served: the plan that a terminal gets without optimising.

In order of arrival, each call berths as soon as it can, with the cranes that finish it soonest,
and disturbs none before it. Calls whose time is fixed are placed first.
"""

import numpy as np

from quayline.planning.problem import Problem
from quayline_worker.engine.aims import Aim, Goals
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import Port, Rows, unplaced_stays
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.faults import faults

_WAITING_OVER_PORT_TIME = np.array([1.0, 1e-3])
_MOVES_FOR_FIXED_CALLS = 3000


def first_come_first_served(problem: Problem, port: Port) -> Rows:
    """The stays, which may have faults: arrival order knows nothing of deadlines."""
    if port.calls["may_idle"][port.calls["time_is_fixed"]].any():
        # Else the first ship alongside would take all the cranes, and leave the others idle.
        calls = port.calls.copy()
        calls["may_idle"] &= ~calls["time_is_fixed"]
        stays = _fixed_calls_first(problem, port._replace(calls=calls))
        if not faults(problem, port, stays):
            return stays
    return _fixed_calls_first(problem, port)


def _fixed_calls_first(problem: Problem, port: Port) -> Rows:
    stays = _in_arrival_order(problem, port, unplaced_stays(len(port.calls)))
    is_fixed = port.calls["time_is_fixed"]
    if is_fixed.any() and faults(problem, port, stays):
        # Greed may leave a fixed call no cranes, so those are first fitted among themselves.
        fixed_only = port._replace(calls=port.calls[is_fixed], speeds=port.speeds[is_fixed])
        annealer = _annealer(problem, fixed_only)
        annealer.start_from(unplaced_stays(annealer.calls))
        annealer.iterate(Episode(_MOVES_FOR_FIXED_CALLS, 0, 1), 0, _MOVES_FOR_FIXED_CALLS)
        stays = unplaced_stays(len(port.calls))
        stays[is_fixed] = annealer.state.best
        stays = _in_arrival_order(problem, port, stays)
    return stays


def _annealer(problem: Problem, port: Port) -> Annealer:
    # Every call's wait counts alike here, and a priority of 0 must not make it free.
    calls = port.calls.copy()
    calls["priority"] = 1
    goals = Goals(problem, port._replace(calls=calls), ("waiting", "port_time"))
    annealer = Annealer(goals, 1, np.random.default_rng(0))
    annealer.aim(Aim(_WAITING_OVER_PORT_TIME))
    return annealer


def _in_arrival_order(problem: Problem, port: Port, stays: Rows) -> Rows:
    annealer = _annealer(problem, port)
    annealer.state.settings["pushes"], annealer.state.settings["short_job_chance"] = False, 1
    annealer.start_from(stays)
    return annealer.state.stays[: annealer.calls]
