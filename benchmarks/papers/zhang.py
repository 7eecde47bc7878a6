"""Zhang 2025. Our copy has lost its run lengths, so the methods get equal decodes."""

from itertools import product

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival

from benchmarks.papers import rivals
from benchmarks.papers.running import (
    Calls,
    Decodes,
    Instances,
    as_run,
    new_search,
    optimum,
    run_method,
    show,
)
from quayline.planning.problem import Problem
from quayline_worker import generators
from quayline_worker.compare.indicators import Yardstick
from quayline_worker.compare.runs import Points
from quayline_worker.methods.zhang import mocs
from quayline_worker.methods.zhang.encoding import NESTS, Colony
from quayline_worker.task import Limit

OBJECTIVES = ("dissatisfaction", "cost")
METHODS = ("NSGA-II", "SPEA2", "mocs", "imocs")


def ranking(instances: Instances = 3, decodes: Decodes = 20_000) -> None:
    """IMOCS against MOCS, and pymoo's NSGA-II and SPEA2 on the same genes and first population."""
    figures = {size: [] for size in (30, 40, 50)}
    for size, seed in product(figures, range(instances)):
        fronts = [front(method, generators.service(size, seed), decodes) for method in METHODS]
        yardstick = Yardstick(fronts)
        figures[size].append([(yardstick.hypervolume(f), yardstick.igd(f)) for f in fronts])
    figures["All"] = [each for of_size in figures.values() for each in of_size]
    rows = [
        [size, *(f"{volume:.2f} ({igd:.2f})" for volume, igd in np.mean(each, axis=0))]
        for size, each in figures.items()
    ]
    show("Hypervolume (IGD)", ["Calls", *METHODS], rows)


def against_exact(instances: Instances = 3, calls: Calls = 10, decodes: Decodes = 20_000) -> None:
    """The ends of IMOCS's front against each objective's proved optimum. The paper goes up to 20
    calls, but at 15 our exact method no longer proves them all."""
    rows = []
    for seed in range(instances):
        problem = generators.service(calls, seed)
        ends = zip(OBJECTIVES, front("imocs", problem, decodes).min(axis=0), strict=True)
        rows.append([seed, *(f"{end:,.1f} ({optimum(problem, name):,.1f})" for name, end in ends)])
    show("The best of imocs (the optimum)", ["Problem", *OBJECTIVES], rows)


def front(method: str, problem: Problem, decodes: int) -> Points:
    if method in ("mocs", "imocs"):
        outcome = run_method(method, problem, OBJECTIVES, limit=Limit(iterations=decodes))
    else:
        search = new_search(mocs.ALGORITHM, problem, OBJECTIVES, 0)
        colony = Colony(search)
        first = colony.nests.genomes.reshape(NESTS, -1)
        settings = {"pop_size": NESTS, "sampling": first, "eliminate_duplicates": False}
        spea2 = SPEA2(survival=SPEA2Survival(normalize=True), **settings)
        rival = spea2 if method == "SPEA2" else NSGA2(**settings)
        generations = rivals.generations(rival, search, colony.low, colony.high)
        while search.iterations < decodes:
            next(generations)
        outcome = search.outcome()
    return as_run(method, problem, OBJECTIVES, 0, outcome).points
