"""The genetic algorithm of Jiao 2018 (section 5.3, Table 2)."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.methods.archive import Floats
from quayline_worker.methods.jiao import encoding
from quayline_worker.methods.search import Algorithm, Search

POPULATION, GENERATIONS = 200, 150
CROSSOVER_RATE, MUTATION_RATE = 0.9, 0.1


def evolve(search: Search) -> Iterator[None]:
    breeder, patience = encoding.Breeder(search), encoding.Patience()
    population = breeder.random_population(POPULATION)
    weights = search.draw_weights(population)
    for _ in range(GENERATIONS):
        odds = _roulette(population.scores @ weights)
        parents, mates = population.genomes[
            search.random.choice(POPULATION, (2, POPULATION), p=odds)
        ]
        everyone = population + breeder.breed(parents, mates, CROSSOVER_RATE, MUTATION_RATE)
        population = everyone[np.argsort(everyone.scores @ weights, kind="stable")[:POPULATION]]
        yield
        if patience.runs_out(population.scores[0] @ weights):
            return


def _roulette(costs: Floats) -> Floats:
    """Fitness is the reciprocal of the objective, here shifted so that it stays positive."""
    fitness = 1 / (1 + costs - min(0, costs.min()))
    return np.asarray(fitness / fitness.sum())


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
