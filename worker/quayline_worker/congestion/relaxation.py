"""From a problem to its relaxation: where each call may lie, and what the port has to offer."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from quayline.planning.prepared import Prepared
from quayline.planning.problem import EPSILON, Problem
from quayline.planning.shifts import DAY_MIN
from quayline.planning.terminal import Quay
from quayline_worker.congestion import layout
from quayline_worker.congestion.layout import Relaxation
from quayline_worker.congestion.sharing import LEVELS
from quayline_worker.engine.core.layout import NOWHERE, Port, Rows, rows

# Prices change so often along a usual hull, and during a usual stay.
_CELLS_A_HULL, _SLOTS_A_STAY, _STRIDES_A_SLOT = 4, 8, 3
_MOST_CELLS_A_QUAY = 40
_LONGEST_LOOK_AHEAD_MIN = 28 * DAY_MIN
# These bound the memory. Calls beyond the horizon that they leave add little to the bound.
_MOST_PRICES, _MOST_STEPS = 1_000_000, 2_000_000


class Supply(NamedTuple):
    """What there is in each slot, in the units of what is used."""

    space: Rows
    cranes: Rows
    gangs: Rows
    # The least that the objective itself charges for a crane's working minute.
    crane_cost: Rows
    cells_a_hull: float


def rates_of(problem: Problem, objective: str) -> dict[str, float]:
    """What the objective charges. It is empty if the objective is no such sum over the calls."""
    rates = problem.terminal.rates
    return {
        "port_time": {"port": 1 / 60},
        "waiting": {"waiting": 1 / 60},
        "lateness": {"late": 1 / 60},
        "cost": {
            "waiting": rates.waiting_hour / 60,
            "late": rates.late_hour / 60,
            "late_call": rates.late_call,
            "berth": rates.berth_hour / 60,
            "crane": rates.crane_hour / 60,
        },
    }.get(objective, {})


def relax(prepared: Prepared, port: Port, objective: str) -> tuple[Relaxation, Supply]:
    problem, calls = prepared.problem, port.calls
    quays = problem.terminal.quays
    edges = [_cell_edges(prepared, quay, float(calls["hull"].mean())) for quay in quays]
    cells = sum(len(each) - 1 for each in edges)
    off_position = problem.terminal.rates.off_position_m if objective == "cost" else 0
    owners, spots = _spots(prepared, port, edges, off_position)
    moorings, choices = _choices(port, owners, spots)
    slot = max(1, round(float(np.median(choices["look_ahead"])) / 2 / _SLOTS_A_STAY))
    look_ahead = min(int(choices["look_ahead"].sum()), _LONGEST_LOOK_AHEAD_MIN // prepared.step)
    wanted = min(int(calls["earliest"].max()) + look_ahead, _MOST_STEPS // len(quays))
    slot = max(slot, min(4 * slot, wanted * cells // _MOST_PRICES))
    slots = min(wanted // slot + 1, _MOST_PRICES // cells + 1)
    sizes = {"horizon": slots * slot, "slot": slot, "stride": max(1, slot // _STRIDES_A_SLOT)}
    worked = np.array([_worked(prepared, quay.id, slots * slot) for quay in quays])
    relaxed = Relaxation(
        settings=rows(layout.SETTINGS, [sizes | rates_of(problem, objective)])[0],
        spots=spots,
        moorings=moorings,
        choices=choices,
        worked=worked,
        # One row and one column to spare, for a look-up on the last edge.
        space_prices=np.zeros((slots + 2, cells + 2)),
        crane_prices=np.zeros((len(quays), slots)),
        space_used=np.zeros((slots, cells)),
        cranes_used=np.zeros((len(quays), slots)),
        steps=np.zeros(look_ahead + 1, layout.STEP),
        ends=np.zeros(look_ahead + 1, layout.END),
        values=np.zeros(LEVELS),
        gains=np.zeros((look_ahead + 1, LEVELS)),
    )
    space = [_space(prepared, *each, slot, slots) for each in zip(quays, edges, strict=True)]
    gangs, gang_cost = _gangs(prepared, slot * prepared.step, slots)
    supply = Supply(
        space=np.hstack(space),
        cranes=_cranes(port, worked).reshape(len(quays), slots, slot).sum(axis=2),
        gangs=gangs,
        crane_cost=relaxed.settings["crane"] + gang_cost * (objective == "cost"),
        cells_a_hull=float((spots["high"] - spots["low"]).mean()),
    )
    return relaxed, supply


def _cell_edges(prepared: Prepared, quay: Quay, usual_hull_m: float) -> Rows:
    """In metres. Berths' ends are among them, as depths change there."""
    marks = np.unique([0, quay.length_m, *(m for b in quay.berths for m in (b.from_m, b.to_m))])
    if quay.is_discrete:
        return marks
    if len(marks) > _MOST_CELLS_A_QUAY:
        marks = marks[[0, -1]]
    cell_m = max(usual_hull_m / _CELLS_A_HULL, quay.length_m / _MOST_CELLS_A_QUAY)
    parts = [
        np.linspace(low, high, max(1, round((high - low) / cell_m)) + 1).round()
        for low, high in pairwise(marks)
    ]
    return np.unique(np.concatenate(parts))


def _spots(
    prepared: Prepared, port: Port, edges: list[Rows], off_position: float
) -> tuple[Rows, Rows]:
    """All calls' spots and whose they are, in order of call, quay and work."""
    counts = port.calls["end_place"] - port.calls["first_place"]
    owner_of = np.repeat(np.arange(len(port.calls)), counts)
    found, first_cell = [], 0
    for number, quay in enumerate(prepared.problem.terminal.quays):
        is_here = port.places["quay"] == number
        owners, spots = _quay_spots(
            port, quay, edges[number], port.places[is_here], owner_of[is_here]
        )
        spots["low"] += first_cell
        spots["high"] += first_cell
        spots["off_position_cost"] *= off_position
        first_cell += len(edges[number]) - 1
        found.append((owners, spots))
    owners, spots = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((spots["work"], spots["quay"], owners))
    return owners[order], spots[order]


def _quay_spots(
    port: Port, quay: Quay, edges: Rows, places: Rows, owners: Rows
) -> tuple[Rows, Rows]:
    """Rent is linear in the position until an end crosses an edge, so only those are tried."""
    calls = port.calls[owners]
    # Two pinned hulls may lie within each other's margins.
    is_bare = calls["position_is_pinned"] & (places["berth"] == NOWHERE)
    below = np.where(is_bare, 0, places["below"])[:, None]
    above = np.where(is_bare, calls["hull"], places["above"])[:, None]
    lowest, highest = places["min_position"][:, None], places["max_position"][:, None]
    marks = [] if quay.is_discrete else [edges + below, edges - above]
    at = np.sort(np.hstack([lowest, calls["preferred"][:, None], *marks]).clip(lowest, highest))
    row, column = np.nonzero(np.diff(at, prepend=-1))
    position, calls, is_first = at[row, column], calls[row], np.diff(row, prepend=-1) > 0
    # Each stands for all the positions up to its neighbours.
    before = np.where(is_first, position, np.roll(position, 1))
    after = np.where(np.roll(is_first, -1), position, np.roll(position, -1))
    off = np.abs(calls["preferred"].clip(before, after) - calls["preferred"])
    spots = np.zeros(len(row), layout.SPOT)
    spots["quay"] = places["quay"][row]
    spots["low"] = np.interp(position - below[row, 0], edges, np.arange(len(edges)))
    spots["high"] = np.interp(position + above[row, 0], edges, np.arange(len(edges)))
    spots["work"] = places["work"][row] * (1 + calls["slowdown"] * off) * (1 - 2 * EPSILON)
    spots["off_position_cost"] = calls["has_preferred"] * np.abs(position - calls["preferred"])
    for crane in quay.cranes:
        low, high = quay.reach(crane)
        is_large_enough = calls["length"] <= (crane.max_vessel_m or math.inf)
        spots["cranes"] += is_large_enough & (low < after + calls["hull"]) & (before < high)
    spots["cranes"] = np.minimum(spots["cranes"], calls["max_cranes"])
    is_workable = spots["cranes"] >= calls["min_cranes"]
    return owners[row][is_workable], spots[is_workable]


def _choices(port: Port, owners: Rows, spots: Rows) -> tuple[Rows, Rows]:
    (first,) = np.nonzero(np.diff(owners, prepend=-1) | np.diff(spots["quay"], prepend=-1))
    moorings = np.zeros(len(first), layout.MOORING)
    moorings["first"], moorings["end"] = first, np.append(first[1:], len(spots))
    moorings["quay"], moorings["least_work"] = spots["quay"][first], spots["work"][first]
    choices, numbers = np.zeros(len(port.calls), layout.CHOICE), np.arange(len(port.calls))
    choices["first_mooring"] = np.searchsorted(owners[first], numbers)
    choices["end_mooring"] = np.searchsorted(owners[first], numbers, side="right")
    work = np.zeros(len(choices))
    work[owners[first]] = moorings["least_work"]
    quickest = work / port.speeds[numbers, port.calls["max_cranes"]] + port.calls["mooring"]
    choices["look_ahead"] = 2 * np.ceil(quickest) + 2
    return moorings, choices


def _worked(prepared: Prepared, quay: str, horizon: int) -> Rows:
    """The working minutes before each step."""
    minutes = np.arange(horizon + 1) * prepared.step
    stretches = [each[:2] for each in prepared.calendar.stretches(quay, 0, int(minutes[-1]))]
    return _totals(minutes, stretches, [1] * len(stretches)).round().astype(np.int64)


def _totals(minutes: Rows, periods: list[tuple[int, int]], rates: list[int]) -> Rows:
    """The sum until each of the minutes, of a rate that holds in each of some periods in order."""
    spans = np.array([(-1, -1), *periods])
    amounts = np.diff(spans)[:, 0] * [0, *rates]
    after = amounts.cumsum()
    totals = np.column_stack([after - amounts, after]).ravel()
    return np.asarray(np.interp(minutes, spans.ravel(), totals))


def _space(prepared: Prepared, quay: Quay, edges: Rows, slot: int, slots: int) -> Rows:
    """The steps for which each cell is open in each slot."""
    visits = prepared.visits.values()
    # Closures do not apply to a call that is alongside.
    exempt = [
        (visit.call.pinned.position_m or 0, visit.hull_m)
        for visit in visits
        if visit.call.status == "alongside" and visit.call.pinned.quay == quay.id
    ]
    is_exempt = np.zeros(len(edges) - 1, bool)
    for position, hull in exempt:
        ends = (berth.to_m for berth in quay.berths if berth.from_m == position)
        high = max([position + hull, *(ends if quay.is_discrete else ())])
        is_exempt |= (edges[:-1] < high) & (position < edges[1:])
    shut, turns = np.zeros((slots, len(edges) - 1)), np.arange(slots + 1) * slot * prepared.step
    for closed in prepared.closures[quay.id]:
        minutes = np.diff(turns.clip(closed.start, closed.end))
        share = np.diff(edges.clip(closed.low_m, closed.high_m)) / np.diff(edges) * ~is_exempt
        met = minutes.nonzero()[0]
        # Closures may overlap, so they are not added up.
        shut[met] = np.maximum(shut[met], np.outer(minutes[met] / prepared.step, share))
    return slot - shut


def _cranes(port: Port, worked: Rows) -> Rows:
    """By quay, the working minutes of all its cranes in each step."""
    in_service = np.zeros((len(worked), worked.shape[1] - 1), np.int64)
    for lane in port.lanes:
        in_service[lane["quay"]] = lane["cranes"]
        for _, start, end in port.outages[lane["first_outage"] : lane["end_outage"]].tolist():
            in_service[lane["quay"], max(0, start) : end] -= 1
    return np.asarray(in_service * np.diff(worked))


def _gangs(prepared: Prepared, slot_min: int, slots: int) -> tuple[Rows, Rows]:
    """For each slot: the working minutes of all gangs, and the least that one of those costs."""
    stretches = list(prepared.calendar.stretches(None, 0, slots * slot_min))
    periods, gangs = [each[:2] for each in stretches], [each.gangs for each in stretches]
    minutes = np.diff(_totals(np.arange(slots + 1) * slot_min, periods, gangs))
    cost = np.full(slots, math.inf)
    for start, end, dated, _ in stretches:
        paid_for = sum(until - since for since, until in dated.working()) if dated else 1
        met = slice(start // slot_min, -(-end // slot_min))
        cost[met] = np.minimum(cost[met], dated.shift.gang_cost / paid_for if dated else 0)
    return minutes, np.where(cost < math.inf, cost, 0)
