"""MOHCO: multi-objective hydrologic cycle optimisation, the baseline of Zhong 2022."""

from collections.abc import Iterator

from quayline_worker.methods import zhong
from quayline_worker.methods.population import dominating
from quayline_worker.methods.search import Algorithm, Search


def evolve(search: Search) -> Iterator[None]:
    cycle = zhong.Cycle(search)
    for _ in range(zhong.GENERATIONS):
        cycle.flow(move_optimal=lambda genomes: cycle.random_genomes(len(genomes)))
        seeped = cycle.infiltrate()
        is_better = dominating(seeped.scores, cycle.drops.scores)
        cycle.drops[is_better] = seeped[is_better]
        cycle.evaporate_and_precipitate()
        yield


ALGORITHM = Algorithm(zhong.decode, zhong.first_come, evolve)
