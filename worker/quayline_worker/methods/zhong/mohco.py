"""MOHCO: multi-objective hydrologic cycle optimisation, the baseline of Zhong 2022."""

from collections.abc import Iterator

from quayline_worker.methods.population import dominating
from quayline_worker.methods.search import Algorithm, Search
from quayline_worker.methods.zhong import encoding


def evolve(search: Search) -> Iterator[None]:
    cycle = encoding.Cycle(search)
    for _ in range(encoding.GENERATIONS):
        cycle.flow(move_optimal=lambda genomes: cycle.random_genomes(len(genomes)))
        seeped = cycle.infiltrate()
        is_better = dominating(seeped.scores, cycle.drops.scores)
        cycle.drops[is_better] = seeped[is_better]
        cycle.evaporate_and_precipitate()
        yield


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
