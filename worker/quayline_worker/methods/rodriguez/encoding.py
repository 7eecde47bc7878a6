"""What the methods of Rodriguez-Molins 2014 share (section 6): genes of vessel, cranes and
buffer, in order of dispatch, with their decoder and operators."""

import numpy as np

from quayline_worker.engine.core.rng import between, happens
from quayline_worker.jit import kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods.archive import Floats, Genomes, Ints
from quayline_worker.methods.decoding.insertion import place_all_earliest
from quayline_worker.methods.decoding.instance import Instance
from quayline_worker.methods.decoding.plan import EITHER_END, PartialPlan, follow_order
from quayline_worker.methods.decoding.scoring import score_plan
from quayline_worker.methods.operators import (
    CALL,
    GenePool,
    cross_all,
    gene_pool,
    redraw,
    swap,
    two_rows,
)
from quayline_worker.methods.population import Population, spreads
from quayline_worker.methods.search import Search

CRANES, BUFFER = 1, 2
POPULATION, GENERATIONS, CROSSOVER_RATE, MUTATION_RATE = 100, 500, 0.9, 0.1
# The paper does not give the percentage that starts in order of arrival.
FIRST_COME = POPULATION // 10


def first_come(instance: Instance, cranes: Ints) -> Ints:
    calls = instance.plan.arrivals
    return np.column_stack([calls, cranes[calls], np.zeros_like(calls)])


@kernel
def decode(whole_plan: PartialPlan, genomes: Genomes, scores: Floats) -> None:
    """Section 6.1: each as early as it can, nearest an end of the quay, and then its buffer."""
    plan = by_reference(whole_plan)
    for member in range(len(genomes)):
        for genes in genomes[member]:
            request = plan.requests[genes[CALL]]
            request.cranes, request.buffer, request.target = (
                genes[CRANES],
                genes[BUFFER],
                EITHER_END,
            )
        follow_order(plan, genomes[member, :, CALL])
        place_all_earliest(plan)
        score_plan(plan, scores[member])


@kernel
def mutate(pool: GenePool, genomes: Genomes, rate: float) -> None:
    """Section 6.5: the genes of a stretch are shuffled, and get new cranes and buffers."""
    for genome in genomes:
        if happens(pool.rng, rate):
            first, last = two_rows(pool.rng, genome)
            for row in range(first, last + 1):
                swap(genome, row, between(pool.rng, row, last))
                redraw(pool, genome[row])


class Breeder:
    def __init__(self, search: Search) -> None:
        self._search, self._instance = search, search.instance
        instance, buffers = search.instance, search.instance.full_buffers()
        cranes = instance.fewest_cranes, instance.most_cranes
        self.pool = gene_pool(search.rng, cranes, (0 * buffers, buffers))
        self._shortest, self._longest = instance.handling_range()
        self._worst_waiting = max(1, _waiting_one_at_a_time(instance))

    def first_population(self) -> Population:
        """Section 6.2: no buffers, and some in order of arrival with all their cranes."""
        genomes = self.pool.random_genomes(POPULATION, self._search.random)
        genomes[:FIRST_COME] = first_come(self._instance, self._instance.most_cranes)
        genomes[:, :, BUFFER] = 0
        return self._search.evaluate(genomes)

    def breed(self, parents: Population) -> Population:
        """Two children of the first and second parent, of the third and fourth, and so on."""
        mates = parents.genomes[np.arange(len(parents)) ^ 1]
        children = np.empty_like(mates)
        cross_all(self.pool, parents.genomes, mates, CROSSOVER_RATE, children)
        mutate(self.pool, children, MUTATION_RATE)
        return self._search.evaluate(children)

    def evolve(self, population: Population) -> Population:
        """Section 6.3: random pairs breed, and the fittest two of each family of four go on."""
        random = self._search.random
        parents = population[random.permutation(POPULATION)]
        everyone = parents + self.breed(parents)
        pairs = np.arange(POPULATION).reshape(-1, 2)
        families = np.hstack([pairs, pairs + POPULATION])
        # Equation 16. The paper gives no weights, so each family draws its own.
        weights = random.dirichlet(np.ones(everyone.scores.shape[1]), (len(families), 1))
        fitness = (self.normalised(everyone)[families] * weights).sum(axis=2)
        winners = np.take_along_axis(families, fitness.argsort(axis=1)[:, :2], axis=1)
        return everyone[winners.ravel()]

    def normalised(self, population: Population) -> Floats:
        """Equations 12 to 15. An objective that the paper lacks is scaled by its range."""
        scores = population.scores
        scaled = scores / spreads(scores)
        for column, name in enumerate(self._search.objectives):
            if name == "port_time":
                scaled[:, column] = self._service_time(population.genomes, scores[:, column])
            elif name in ("robustness", "robustness_spread"):
                scaled[:, column] = scores[:, column]
        return scaled

    def _service_time(self, genomes: Genomes, port_hours: Floats) -> Floats:
        port, handling = (
            self._instance.port,
            self._instance.handling(_by_call(genomes)[:, :, CRANES]),
        )
        waiting = port_hours * 60 / port.rules["step_min"] - handling @ port.calls["priority"]
        slowness = (handling - self._shortest) / np.maximum(1, self._longest - self._shortest)
        return np.asarray((waiting / self._worst_waiting + slowness.mean(axis=1)) / 2)

    def gene_space(self, genomes: Genomes) -> Floats:
        """Each call's turn, cranes and buffer, each over its range."""
        points = _by_call(genomes) / np.maximum(1, self.pool.high - self.pool.low)
        points[:, :, CALL] = genomes[:, :, CALL].argsort(axis=1) / self._instance.size
        return np.asarray(points.reshape(len(genomes), -1))


def _by_call(genomes: Genomes) -> Ints:
    return np.take_along_axis(genomes, genomes[:, :, [CALL]].argsort(axis=1), axis=1)


def _waiting_one_at_a_time(instance: Instance) -> int:
    """The paper's W_F (Figure 5): first come, first served, alone and with two cranes."""
    handling = instance.handling(np.clip(2, instance.fewest_cranes, instance.most_cranes))
    waiting = free_at = 0
    for call in instance.earliest.argsort():
        waiting += max(0, free_at - instance.earliest[call])
        free_at = max(free_at, instance.earliest[call]) + handling[call]
    return waiting
