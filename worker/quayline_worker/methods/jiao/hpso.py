"""Hybrid PSO (Jiao 2018, section 5.4): a particle moves by crossover with its own best and
with the swarm's best, and by mutation."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.methods.jiao import encoding
from quayline_worker.methods.search import Algorithm, Search

PARTICLES, GENERATIONS = 200, 150
# Table 2 gives it no rates, and section 5.4 has every particle cross and mutate with each best.
CROSSOVER_RATE = MUTATION_RATE = 1.0


def evolve(search: Search) -> Iterator[None]:
    breeder, patience = encoding.Breeder(search), encoding.Patience()
    swarm = breeder.random_population(PARTICLES)
    weights = search.draw_weights(swarm)
    own_best = swarm[np.arange(PARTICLES)]
    for _ in range(GENERATIONS):
        leader = np.full(PARTICLES, (own_best.scores @ weights).argmin())
        for guides in (own_best.genomes, own_best.genomes[leader]):
            swarm = breeder.breed(swarm.genomes, guides, CROSSOVER_RATE, MUTATION_RATE)
            is_better = swarm.scores @ weights < own_best.scores @ weights
            own_best[is_better] = swarm[is_better]
        yield
        if patience.runs_out((own_best.scores @ weights).min()):
            return


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
