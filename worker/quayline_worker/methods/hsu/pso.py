"""Plain particle swarm optimisation, the baseline of Hsu 2020 (section 4.1, Table 1)."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.methods.hsu import encoding
from quayline_worker.methods.search import Algorithm, Search

INERTIA, OWN_PULL, SWARM_PULL, TOP_SPEED = 0.5, 2.0, 2.0, 2.0


def evolve(search: Search) -> Iterator[None]:
    random = search.random
    shape = (encoding.PARTICLES, search.instance.size, 1)
    velocities = random.uniform(-TOP_SPEED, TOP_SPEED, shape)
    swarm = search.evaluate(encoding.rank_order(random.random(shape)))
    positions = swarm.genomes / search.instance.size
    weights = search.draw_weights(swarm)
    own_best, own_fitness = positions.copy(), swarm.scores @ weights
    for _ in range(encoding.ITERATIONS):
        velocities = np.clip(
            INERTIA * velocities
            + OWN_PULL * random.random(shape) * (own_best - positions)
            + SWARM_PULL * random.random(shape) * (own_best[own_fitness.argmin()] - positions),
            -TOP_SPEED,
            TOP_SPEED,
        )
        positions += velocities
        fitness = search.evaluate(encoding.rank_order(positions)).scores @ weights
        is_better = fitness < own_fitness
        own_best[is_better], own_fitness[is_better] = positions[is_better], fitness[is_better]
        yield


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
