"""AEMOHCO (Zhong 2022): the hydrologic cycle, with the two improvements of section 3.2."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from quayline_worker.methods.archive import Floats
from quayline_worker.methods.population import Population, dominating
from quayline_worker.methods.search import Algorithm, Search
from quayline_worker.methods.zhong import encoding

WORSE_KEPT = 0.5
# The paper has three sizes of vessel. We call the longest third large.
LARGE_QUANTILE = 2 / 3


def evolve(search: Search) -> Iterator[None]:
    cycle = encoding.Cycle(search)
    hulls = search.instance.port.calls["hull"]
    is_large = hulls >= np.quantile(hulls, LARGE_QUANTILE)

    def rearrange_large_vessels(genomes: Floats) -> Floats:
        """Equation 15: a Pareto-optimal drop keeps all but its large vessels' cranes."""
        rearranged, drawn = genomes.copy(), cycle.random_genomes(len(genomes))
        rearranged[:, is_large, encoding.CRANES] = drawn[:, is_large, encoding.CRANES]
        return rearranged

    for _ in range(encoding.GENERATIONS):
        cycle.flow(move_optimal=rearrange_large_vessels)
        keep_half_of_the_worse(cycle.drops, cycle.infiltrate(), search.random)
        cycle.evaporate_and_precipitate()
        yield


def keep_half_of_the_worse(drops: Population, seeped: Population, random: Generator) -> None:
    """Equation 16."""
    is_better = dominating(seeped.scores, drops.scores)
    is_worse = dominating(drops.scores, seeped.scores)
    is_kept = is_better | (is_worse & (random.random(len(drops)) < WORSE_KEPT))
    drops[is_kept] = seeped[is_kept]


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
