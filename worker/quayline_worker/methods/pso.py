"""Plain particle swarm optimisation, the baseline of Hsu 2020 (section 4.1, Table 1)."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.methods import hsu
from quayline_worker.methods.search import Algorithm, Search
from quayline_worker.methods.weighing import draw_weights

INERTIA, OWN_PULL, SWARM_PULL, TOP_SPEED = 0.5, 2.0, 2.0, 2.0


def evolve(search: Search) -> Iterator[None]:
    random = search.random
    shape = (hsu.PARTICLES, search.site.size, 1)
    velocities = random.uniform(-TOP_SPEED, TOP_SPEED, shape)
    swarm = search.evaluate(hsu.rank_order(random.random(shape)))
    positions = swarm.genomes / search.site.size
    weights = draw_weights(search, swarm)
    own_best, own_fitness = positions.copy(), swarm.scores @ weights
    for _ in range(hsu.ITERATIONS):
        velocities = np.clip(
            INERTIA * velocities
            + OWN_PULL * random.random(shape) * (own_best - positions)
            + SWARM_PULL * random.random(shape) * (own_best[own_fitness.argmin()] - positions),
            -TOP_SPEED,
            TOP_SPEED,
        )
        positions += velocities
        fitness = search.evaluate(hsu.rank_order(positions)).scores @ weights
        is_better = fitness < own_fitness
        own_best[is_better], own_fitness[is_better] = positions[is_better], fitness[is_better]
        yield


ALGORITHM = Algorithm(hsu.decode, hsu.first_come, evolve)
