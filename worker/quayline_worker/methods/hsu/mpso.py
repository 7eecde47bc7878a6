"""MPSO (Hsu 2020, Algorithm 1): groups of particles, each searching around its best."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.engine.core.layout import Row
from quayline_worker.engine.core.rng import between, happens
from quayline_worker.jit import helper, kernel
from quayline_worker.methods.archive import Floats, Genome, Genomes, Ints
from quayline_worker.methods.hsu import encoding
from quayline_worker.methods.hsu.encoding import RANK
from quayline_worker.methods.operators import swap, swap_two, two_rows
from quayline_worker.methods.population import Population
from quayline_worker.methods.search import Algorithm, Search

MUTATION_RATE, THOROS_BELOW_SIMILARITY = 0.5, 0.5
# The paper gives neither. These fit its run times, about ten times those of its PSO.
GROUPS, LOCAL_ITERATIONS = 8, 4
# From here one more exchange would land on the target.
NEAREST_DISTANCE = 2


def evolve(search: Search) -> Iterator[None]:
    swarm = search.evaluate(_random_positions(search, encoding.PARTICLES))
    weights = search.draw_weights(swarm)
    for _ in range(encoding.ITERATIONS):
        # Dealt out by fitness: particle k is in group k % GROUPS, and the first ones lead.
        swarm = swarm[np.argsort(swarm.scores @ weights, kind="stable")]
        for _ in range(LOCAL_ITERATIONS):
            _search_around_leaders(search, swarm, weights)
        yield


def _search_around_leaders(search: Search, swarm: Population, weights: Floats) -> None:
    """Lines 8 to 33, with all the groups moving at once."""
    followers = np.arange(GROUPS, len(swarm))
    stuck = _fly_if_better(search, swarm, followers, followers % GROUPS, weights)
    best = np.full(len(stuck), (swarm.scores @ weights).argmin())
    stuck = _fly_if_better(search, swarm, stuck, best, weights)
    swarm[stuck] = search.evaluate(_random_positions(search, len(stuck)))

    _promote_the_best(swarm, weights)
    mutants = followers[search.random.random(len(followers)) < MUTATION_RATE]
    positions = swarm.genomes[mutants]
    _mutate(search.rng, positions, swarm.genomes[mutants % GROUPS])
    swarm[mutants] = search.evaluate(positions)
    _promote_the_best(swarm, weights)


def _fly_if_better(
    search: Search, swarm: Population, particles: Ints, targets: Ints, weights: Floats
) -> Ints:
    """Returns the particles that the flight did not improve."""
    positions = swarm.genomes[particles]
    _fly(search.rng, positions, swarm.genomes[targets], np.empty(search.instance.size, np.int64))
    flown = search.evaluate(positions)
    is_better = flown.scores @ weights < swarm.scores[particles] @ weights
    swarm[particles[is_better]] = flown[is_better]
    return np.asarray(particles[~is_better])


def _promote_the_best(swarm: Population, weights: Floats) -> None:
    """Each group's best takes its lead, where it is safe from flights and mutations."""
    groups = np.arange(GROUPS)
    best = (swarm.scores @ weights).reshape(-1, GROUPS).argmin(axis=0) * GROUPS + groups
    swarm[groups], swarm[best] = swarm[best], swarm[groups]


def _random_positions(search: Search, count: int) -> Genomes:
    return encoding.rank_order(search.random.random((count, search.instance.size, 1)))


@helper
def distance(position: Genome, target: Genome) -> int:
    """Equation 26: in how many ranks the two differ."""
    differing = 0
    for call in range(len(position)):
        differing += position[call, RANK] != target[call, RANK]
    return differing


@kernel
def move(position: Genome, target: Genome, velocity: Ints) -> None:
    """Equation 31: where the velocity is 1, take the target's rank, by an exchange."""
    for call in range(len(position)):
        if velocity[call] and distance(position, target) > NEAREST_DISTANCE:
            holder = 0
            while position[holder, RANK] != target[call, RANK]:
                holder += 1
            swap(position, call, holder)


@kernel
def _fly(rng: Row, positions: Genomes, targets: Genomes, velocity: Ints) -> None:
    for particle in range(len(positions)):
        position, target = positions[particle], targets[particle]
        far = distance(position, target) - NEAREST_DISTANCE
        if far <= 0:
            swap_two(rng, position)
            continue
        # Equations 29 and 30: the further away, the faster.
        for call in range(len(position)):
            velocity[call] = happens(rng, far / len(position))
        move(position, target, velocity)


@kernel
def _mutate(rng: Row, positions: Genomes, leaders: Genomes) -> None:
    """Equation 32: a particle unlike its leader gets the Thoros mutation, any other a swap."""
    for particle in range(len(positions)):
        position = positions[particle]
        similarity = 1 - distance(position, leaders[particle]) / len(position)
        first, last = two_rows(rng, position)
        swap(position, first, last)
        if similarity < THOROS_BELOW_SIMILARITY and last - first > 1:
            # With the first exchange, this rotates three ranks.
            swap(position, between(rng, first + 1, last - 1), last)


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
