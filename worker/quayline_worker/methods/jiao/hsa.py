"""Hybrid simulated annealing (Jiao 2018, section 5.5): genetic operators make the neighbours."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.engine.core.rng import happens
from quayline_worker.jit import helper, kernel
from quayline_worker.methods.archive import Archive, Floats, Genomes, admit, copy_genome, copy_score
from quayline_worker.methods.decoding.plan import PartialPlan
from quayline_worker.methods.jiao import encoding
from quayline_worker.methods.operators import GenePool, cross, two_rows
from quayline_worker.methods.search import Algorithm, Search

HOTTEST, COLDEST, COOLING, CHAIN_LENGTH = 1000.0, 0.001, 0.9, 200
# The paper does not say what a lone solution is crossed with, nor how often: its best so far.
CROSSOVER_RATE = 0.1

CURRENT, BEST, NEW = 0, 1, 2


def evolve(search: Search) -> Iterator[None]:
    breeder, patience = encoding.Breeder(search), encoding.Patience()
    # More than one, only to learn the scale of each objective.
    sample = breeder.random_population(10)
    weights = search.draw_weights(sample)
    trio = sample[np.zeros(3, np.int64)]
    temperature, began = HOTTEST, search.share
    while temperature > COLDEST:
        chain = np.full(CHAIN_LENGTH, temperature)
        for part in search.slices(CHAIN_LENGTH):
            _anneal(
                search.instance.plan,
                breeder.pool,
                search.archive,
                (trio.genomes, trio.scores),
                weights,
                chain[part],
            )
        # Faster than published only if the search would otherwise end while still hot.
        used = (search.share - began) / (1 - began) if began < 1 else 1
        temperature = min(temperature * COOLING, HOTTEST * (COLDEST / HOTTEST) ** used)
        yield
        if patience.runs_out(trio.scores[BEST] @ weights):
            return


@kernel
def _anneal(
    plan: PartialPlan,
    pool: GenePool,
    archive: Archive,
    trio: tuple[Genomes, Floats],
    weights: Floats,
    temperatures: Floats,
) -> None:
    genomes, scores = trio
    neighbour = genomes[NEW]
    for temperature in temperatures:
        if happens(pool.rng, CROSSOVER_RATE):
            cross(pool, genomes[BEST], genomes[CURRENT], neighbour, two_rows(pool.rng, neighbour))
        else:
            copy_genome(genomes[CURRENT], neighbour)
        encoding.mutate(pool, neighbour)
        encoding.decode(plan, genomes[NEW:], scores[NEW:])
        admit(archive, neighbour, scores[NEW])
        if happens(pool.rng, np.exp(-_loss(scores[NEW], scores[CURRENT], weights) / temperature)):
            copy_genome(neighbour, genomes[CURRENT])
            copy_score(scores[NEW], scores[CURRENT])
        if _loss(scores[NEW], scores[BEST], weights) < 0:
            copy_genome(neighbour, genomes[BEST])
            copy_score(scores[NEW], scores[BEST])


@helper
def _loss(score: Floats, other: Floats, weights: Floats) -> float:
    loss = 0.0
    for objective in range(len(score)):
        loss += weights[objective] * (score[objective] - other[objective])
    return loss


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
