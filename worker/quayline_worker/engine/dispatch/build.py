"""From a plan to rules of dispatch that would give much the same."""

import math

import numpy as np

from quayline_worker.engine.core.layout import NOWHERE, Port, Row, Rows
from quayline_worker.engine.dispatch.layout import JOB, ORDER, RAIL, TALLY, Dispatch, Plan

_MOST_MOVED, _MOST_KEPT = 8, 12
_FIRST_TEMPERATURE = 0.03
# Left to itself, a dispatcher moves a crane whenever one comes free.
_SHORT_JOB_IN_WAGES = 0.04


def new_dispatch(port: Port, tariff: Row, rng: Row, stays: Rows, gangs: Rows) -> Dispatch:
    """`gangs` is the plan's order for each shift."""
    calls, tally = len(stays), np.zeros(1, TALLY)[0]
    tally["energy"] = math.inf
    tally["temperature"] = _FIRST_TEMPERATURE
    orders = np.zeros(len(gangs), ORDER)
    orders["gangs"], orders["outlook"] = gangs, math.inf
    # Work that runs over must find gangs.
    last = gangs.nonzero()[0].max(initial=0)
    orders["gangs"][last + 1 :] = max(gangs[last], port.calls["min_cranes"].max())
    tariff = np.array([tariff])[0]
    wages = tariff["gang_shift"] + tariff["gang_cost"] * port.calendar.shifts["gang_cost"]
    tariff["short_job"] += _SHORT_JOB_IN_WAGES * wages.sum() / len(gangs)
    plan = Plan(_jobs(port, stays, _crane_step_price(port, wages, stays)), stays.copy(), orders)
    return Dispatch(
        port=port,
        tariff=tariff,
        rng=rng,
        tally=tally,
        current=Plan(*(rows.copy() for rows in plan)),
        candidate=plan,
        best_stays=np.zeros((_MOST_KEPT, calls), stays.dtype),
        best_energies=np.full(_MOST_KEPT, math.inf),
        sequence=np.lexsort((stays["clear"], stays["start"])),
        coming=np.zeros(calls, np.int64),
        by_priority=np.zeros(calls, np.int64),
        by_position=np.zeros(calls, np.int64),
        rails=np.zeros(len(port.lanes), RAIL),
        moved=np.zeros(_MOST_MOVED, np.int64),
    )


def _jobs(port: Port, stays: Rows, crane_step_price: float) -> Rows:
    jobs = np.zeros(len(stays), JOB)
    jobs["turn"], jobs["waits_for"], jobs["held_by"] = stays["start"], NOWHERE, NOWHERE
    # Smith's rule: the most urgency for the least work goes first.
    jobs["priority"] = np.log(1e-12 + stays["urgency"].clip(0) / (1 + stays["crane_steps"]))
    steps = stays["work_end"] - stays["begin"]
    mean = stays["crane_steps"] / np.maximum(1, steps)
    jobs["usual_cranes"] = np.ceil(mean).clip(port.calls["min_cranes"], port.calls["max_cranes"])
    jobs["urgency"] = urgency = stays["urgency"]
    jobs["base_price"] = stays["price"] - urgency * stays["work_end"]
    jobs["work_price"] = urgency * steps + crane_step_price * stays["crane_steps"]
    return jobs


def _crane_step_price(port: Port, wages: Rows, stays: Rows) -> float:
    """Work that is put off must be paid for later, and holds up the queue."""
    periods = port.calendar.periods
    waiting = stays["urgency"] @ (stays["start"] - port.calls["earliest"])
    steps = (periods["end"] - periods["first"]).sum()
    return float(wages.sum() / max(1, steps) + waiting / max(1, stays["crane_steps"].sum()))
