"""The genetic algorithm of Jiao 2018 (section 5.3, Table 2)."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.methods import jiao
from quayline_worker.methods.archive import Floats
from quayline_worker.methods.search import Algorithm, Search
from quayline_worker.methods.weighing import draw_weights

POPULATION, GENERATIONS = 200, 150
CROSSOVER_RATE, MUTATION_RATE = 0.9, 0.1


def evolve(search: Search) -> Iterator[None]:
    breeder, patience = jiao.Breeder(search), jiao.Patience()
    population = breeder.random_population(POPULATION)
    weights = draw_weights(search, population)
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


ALGORITHM = Algorithm(jiao.decode, jiao.first_come, evolve)
