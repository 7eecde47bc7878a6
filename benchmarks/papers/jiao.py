"""Jiao 2018: runs of the published length, judged by the total time in port."""

from itertools import product

import numpy as np

from benchmarks.papers.running import Instances, Runs, best_plan, gap, optimum, show
from quayline.planning.measures import crane_min, sails_at
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline.planning.stays import read_plan
from quayline_worker import generators

METHODS = ("ga", "hpso", "hsa")
# Shares of jumbos, mediums and feeders: P1 to P4.
MIXES = ((1, 3, 6), (3, 3, 4), (5, 2, 3), (7, 2, 1))
WINDOW_HOURS = (0, 6, 12)


def small(instances: Instances = 5, runs: Runs = 3) -> None:
    """Table 4: the best of some runs against the proved optimum."""
    rows = []
    for size in (5, 6):
        problems = [generators.tidal(size, seed) for seed in range(instances)]
        optima = np.array([optimum(problem, "port_time") for problem in problems])
        found = [_values(method, problems, runs) for method in METHODS]
        cells = (f"{np.isclose(f, optima).sum()} ({gap(f.sum(), optima.sum())})" for f in found)
        rows.append([size, *cells])
    show(f"Table 4: optima reached of {instances}, and mean gap", ["Calls", *METHODS], rows)


def large(instances: Instances = 3, runs: Runs = 1) -> None:
    """Table 5: the best of some runs, against HSA's."""
    rows = []
    for size in (20, 30, 40):
        problems = [generators.tidal(size, seed) for seed in range(instances)]
        *others, hsa = (_values(method, problems, runs) for method in METHODS)
        gaps = (f"{values.mean():.1f} ({gap((values / hsa).mean(), 1)})" for values in others)
        rows.append([size, *gaps, f"{hsa.mean():.1f}", (hsa <= np.min(others, axis=0)).sum()])
    show("Table 5: mean port_time", ["Calls", *METHODS, f"hsa best, of {instances}"], rows)


def tides(instances: Instances = 3) -> None:
    """Tables 6 to 9: one run of HSA on the same 30 calls under each tide."""
    rows = []
    for mix, window in product(MIXES, WINDOW_HOURS):
        problems = [generators.tidal(30, seed, window, mix) for seed in range(instances)]
        solved = [(problem, *best_plan("hsa", problem, "port_time")) for problem in problems]
        means = np.mean([[value, *figures(p, plan)] for p, value, plan in solved], axis=0)
        rows.append([":".join(map(str, mix)), window, *(f"{each:.1f}" for each in means)])
    header = ["Mix", "Window (h)", "port_time", "Wait before", "Handling", "Wait after"]
    show("Tables 6 to 9: a jumbo's hours", [*header, "Quay used (%)", "Cranes used (%)"], rows)


def _values(method: str, problems: list[Problem], runs: int) -> np.ndarray:
    return np.array([best_plan(method, problem, "port_time", runs)[0] for problem in problems])


def figures(problem: Problem, plan: Plan) -> list[float]:
    """The paper does not define utilisation. Ours runs from the start to the last unberthing."""
    prepared, (quay,) = Prepared(problem), problem.terminal.quays
    transit, stays = problem.terminal.channel.transit_min, read_plan(prepared, plan)
    jumbo_minutes = [
        (
            stay.start - transit - problem.minute(stay.visit.call.eta),
            stay.end - stay.start,
            sails_at(prepared, stay) - stay.end,
        )
        for stay in stays
        if stay.visit.call.draft_m == generators.TIDAL_CLASSES[0].draft_m
    ]
    span = max(stay.end for stay in stays)
    metres = sum(stay.visit.call.hull_m * (stay.end - stay.start) for stay in stays) / span
    cranes = sum(crane_min(prepared, stay) for stay in stays) / span
    used = (100 * metres / quay.length_m, 100 * cranes / len(quay.cranes))
    return [*np.mean(jumbo_minutes, axis=0) / 60, *used]
