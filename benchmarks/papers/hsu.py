"""Hsu 2020. His Z is the cost beyond that of every call at its best."""

from dataclasses import replace
from functools import partial
from statistics import fmean

from benchmarks.papers.running import Instances, Runs, example_problem, gap, new_search, show
from benchmarks.runs import checked_point
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline_worker import generators
from quayline_worker.methods.hsu import encoding, mpso, pso

ORDERS = ("FCFS", "pso", "mpso")
# The paper does not say how step 10 mends an overlap. `mpso` and `pso` take the first reading.
STEP_10 = {"moves or waits": 1, "only waits": 0}
SIZES = (15, 20, 25, 30)
# His Table 4, for ships 1 to 15: the hours of berthing and of leaving, and the position in metres.
TABLE_4 = (
    *((147.3, 175.3, 376), (140.1, 158.09, 602), (26.1, 50.61, 398), (89.5, 101.02, 344)),
    *((126.4, 146.7, 418), (77.6, 92.96, 639), (33.3, 49, 565), (128.8, 142.48, 151)),
    *((49, 65.29, 574), (158.09, 173.85, 267), (142.9, 162.16, 68), (38.05, 65.97, 240)),
    *((14.6, 38.05, 134), (53.8, 74.52, 398), (112.5, 136.1, 269)),
)


def example(runs: Runs = 10) -> None:
    """Tables 3 and 4: the example of 15 calls."""
    problem, rows = example_problem("shifting-15"), []
    for reading, sidesteps in STEP_10.items():
        for order in ORDERS:
            plans = [_plan(order, problem, seed, sidesteps) for seed in range(runs)]
            values = [_z(problem, plan) for plan in plans]
            waiting = 1000 * checked_point(problem, plans[0], ("waiting",))["waiting"]
            figures = (waiting, values[0] - waiting, values[0], fmean(values))
            rows.append([reading, order, *(f"{figure:,.0f}" for figure in figures)])
    show("Table 3", ["Step 10", "Order", "Waiting", "Handling", "Z, seed 0", "Z, mean"], rows)
    rows = []
    for stay, his in zip(_plan("mpso", problem, 0, 1).calls, TABLE_4, strict=True):
        hours = (round(problem.minute(time) / 60, 2) for time in (stay.berth_at, stay.unberth_at))
        ours = (*hours, stay.position_m)
        rows.append([stay.call, *(f"{a:g} ({b:g})" for a, b in zip(ours, his, strict=True))])
    header = ["Call", "Berths (h)", "Leaves (h)", "Position (m)"]
    show("Table 4: mpso with seed 0 (his figure)", header, rows)


def sizes(instances: Instances = 10) -> None:
    """Table 6: one run on each generated problem."""
    rows = []
    for reading, sidesteps in STEP_10.items():
        for size in SIZES:
            problems = [generators.shifting(size, seed) for seed in range(instances)]
            first_come, plain, multiple = (
                [_z(problem, _plan(order, problem, 0, sidesteps)) for problem in problems]
                for order in ORDERS
            )
            leads = [round(one - other) for one, other in zip(plain, multiple, strict=True)]
            rows.append(
                [
                    reading,
                    size,
                    *(
                        f"{fmean(z):,.0f} ({gap(sum(z), sum(multiple))})"
                        for z in (first_come, plain)
                    ),
                    f"{fmean(multiple):,.0f}",
                    f"{sum(lead > 0 for lead in leads)}, {sum(lead < 0 for lead in leads)}",
                ]
            )
    show("Table 6: mean Z", ["Step 10", "Calls", *ORDERS, "mpso wins, loses"], rows)


def _plan(order: str, problem: Problem, seed: int, sidesteps: int) -> Plan:
    algorithm = (pso if order == "pso" else mpso).ALGORITHM
    algorithm = replace(algorithm, decode=partial(encoding.decode, sidesteps=sidesteps))
    search = new_search(algorithm, problem, ("cost",), seed)
    if order == "FCFS":
        return search.plan(encoding.first_come(search.instance, search.instance.most_cranes))
    list(algorithm.evolve(search))
    return search.outcome().plans[0]


def _z(problem: Problem, plan: Plan) -> float:
    quickest_hours = sum(
        call.moves / problem.crane_rate(call) / problem.crane_range(call)[1]
        for call in problem.calls
    )
    least = problem.terminal.rates.berth_hour * quickest_hours
    return checked_point(problem, plan, ("cost",))["cost"] - least
