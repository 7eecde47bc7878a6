"""Zhong 2022: equal generations, judged by IGD and the number of points."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Annotated, Any

import numpy as np
import typer
from pymoo.algorithms.moo.cmopso import CMOPSO
from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.algorithms.moo.mopso_cd import MOPSO_CD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM

from benchmarks.command import note
from benchmarks.papers import rivals as pymoo_rivals
from benchmarks.papers.running import Runs, as_run, example_problem, new_search, show
from quayline_worker.compare.comparison import Comparison
from quayline_worker.compare.runs import Run
from quayline_worker.methods.search import Search
from quayline_worker.methods.zhong import aemohco, mohco
from quayline_worker.methods.zhong.encoding import GENERATIONS, POPULATION, Cycle

OBJECTIVES = ("cranes", "port_time")
PROBLEMS = ("shanghai-11", "shanghai-18")
COUNTED_AT = (50, 100, 500, 1000)
OWN = {"aemohco": aemohco.evolve, "mohco": mohco.evolve}
Generations = Annotated[int, typer.Option(min=1)]


def _mating(crossover: float, mutation: float) -> dict[str, Any]:
    operators = {"crossover": SBX(prob=crossover), "mutation": PM(prob=mutation)}
    return {"pop_size": POPULATION, "eliminate_duplicates": False, **operators}


_WEIGHTS = np.linspace([0, 1], [1, 0], POPULATION)
# With the settings of section 4.2.1. pymoo has no MORBCO. Its MOPSO thins its archive by crowding
# rather than a grid, and has one inertia: the mean of the paper's two.
RIVALS: dict[str, Callable[[], Any]] = {
    "SPEA2": lambda: SPEA2(survival=SPEA2Survival(normalize=True), **_mating(0.1, 0.2)),
    "MOPSO": lambda: MOPSO_CD(POPULATION, w=0.7, c1=1, c2=2, archive_size=POPULATION),
    "NSGA-II": lambda: NSGA2(**_mating(0.1, 0.5)),
    "MOEA/D": lambda: ParallelMOEAD(_WEIGHTS, prob_neighbor_mating=0.15),
    "CMOPSO": lambda: CMOPSO(POPULATION, elite_size=10),
}


def variants(runs: Runs = 5, generations: Generations = GENERATIONS) -> None:
    """Tables 4 and 5: AEMOHCO against MOHCO."""
    for name in PROBLEMS:
        results = {m: [_run(m, name, seed, generations) for seed in range(runs)] for m in OWN}
        _show_ranking(name, [run for each in results.values() for run, _ in each])
        counted = [generation for generation in COUNTED_AT if generation <= generations]
        rows = [
            [method, *(f"{np.mean([sizes[g - 1] for _, sizes in each]):.1f}" for g in counted)]
            for method, each in results.items()
        ]
        show(f"{name}: points found", ["Generation", *map(str, counted)], rows)


def rivals(runs: Runs = 1, generations: Generations = GENERATIONS) -> None:
    """Table 3: AEMOHCO against five of its six rivals."""
    for name in PROBLEMS:
        turns = [(method, seed) for method in ("aemohco", *RIVALS) for seed in range(runs)]
        _show_ranking(name, [_run(method, name, seed, generations)[0] for method, seed in turns])


def _run(method: str, name: str, seed: int, generations: int) -> tuple[Run, list[int]]:
    """With the size of its front after each generation."""
    note(f"{name}: {method}, seed {seed}")
    problem = example_problem(name)
    search = new_search(aemohco.ALGORITHM, problem, OBJECTIVES, seed)
    sizes = [search.archive.size[0] for _ in islice(_evolve(method, search), generations)]
    return as_run(method, problem, OBJECTIVES, seed, search.outcome()), sizes


def _evolve(method: str, search: Search) -> Iterator[None]:
    if method in OWN:
        return OWN[method](search)
    cycle = Cycle(search)
    return pymoo_rivals.generations(RIVALS[method](), search, cycle.low, cycle.high)


def _show_ranking(name: str, runs: list[Run]) -> None:
    """Distances are in thousandths of the objectives' ranges."""
    comparison = Comparison(name, OBJECTIVES, runs, rank_by="igd")
    by_label = {indicator.label: indicator for indicator in comparison.indicators}
    scales = {"IGD": 1000, "GD": 1000, "Spacing": 1000, "Plans": 1}
    rows = [
        [
            method,
            *(
                f"{scale * np.mean(comparison.sample(method, by_label[label])):.2f}"
                for label, scale in scales.items()
            ),
            f"{np.mean([run.iterations for run in comparison.solved[method]]):,.0f}",
        ]
        for method in comparison.scores
    ]
    show(f"{name}: distances in thousandths of a range", ["Method", *scales, "Decodes"], rows)
    if len(runs) > len(rows):
        show(f"{name}: IGD", *comparison.tests_table())
