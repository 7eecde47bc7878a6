"""What the methods of Rodriguez-Molins 2014 share (section 6): genes of vessel, cranes and
buffer, in order of dispatch, with their decoder and operators."""

import numpy as np

from quayline_worker.engine.core.layout import NOWHERE
from quayline_worker.engine.core.rng import between, happens
from quayline_worker.jit import kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods.archive import Floats, Genomes, Ints
from quayline_worker.methods.decoding.insertion import (
    begin_plan,
    place_all_earliest,
    place_with_free_cranes,
)
from quayline_worker.methods.decoding.instance import Instance
from quayline_worker.methods.decoding.plan import EITHER_END, PartialPlan, follow_order
from quayline_worker.methods.decoding.scoring import score_plan
from quayline_worker.methods.operators import (
    CALL,
    GenePool,
    cross,
    gene_pool,
    redraw,
    swap,
    two_rows,
)
from quayline_worker.methods.population import Population, spreads
from quayline_worker.methods.search import Search

CRANES, BUFFER = 1, 2
POPULATION, GENERATIONS, CROSSOVER_RATE, MUTATION_RATE = 100, 500, 0.9, 0.1
# The paper does not give the percentage that starts as well as first come, first served.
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
def _first_come_cranes(whole_plan: PartialPlan) -> Ints:
    """The cranes that each call gets if it berths as soon as it can, in order of arrival."""
    plan = by_reference(whole_plan)
    for number, request in enumerate(plan.requests):
        request.cranes, request.buffer = plan.port.calls[number].max_cranes, 0
        request.target = EITHER_END
    follow_order(plan, plan.arrivals)
    begin_plan(plan)
    for number in plan.order[plan.state.fixed_calls :]:
        place_with_free_cranes(plan, number)
    return np.array([request.cranes for request in plan.requests])


@kernel
def cross_pairs(pool: GenePool, parents: Genomes, children: Genomes, rate: float) -> None:
    """Section 6.4: a pair is mated or not as one, and its two children have the same cuts."""
    for one in range(0, len(parents), 2):
        if happens(pool.rng, rate):
            cuts = two_rows(pool.rng, parents[one])
            cross(pool, parents[one], parents[one + 1], children[one], cuts)
            cross(pool, parents[one + 1], parents[one], children[one + 1], cuts)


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
        """Section 6.2: no buffers, and some at least as quick as first come, first served."""
        quick = self._as_quick_as_first_come()
        genomes = self.pool.random_genomes(POPULATION - len(quick), self._search.random)
        genomes[:, :, BUFFER] = 0
        return quick + self._search.evaluate(genomes)

    def _as_quick_as_first_come(self) -> Population:
        """The last few steps of a short walk from that plan, each no slower than the one before."""
        instance, random = self._instance, self._search.random
        most = instance.most_cranes
        genome = first_come(instance, np.minimum(_first_come_cranes(instance.plan), most))
        found, slowest = self._search.evaluate(genome[None]), _sailings(instance)
        for _ in range(POPULATION):
            genome, row = found.genomes[-1].copy(), random.integers(instance.size)
            if row and random.random() < 0.5:
                genome[[row - 1, row]] = genome[[row, row - 1]]
            else:
                call = genome[row, CALL]
                genome[row, CRANES] = random.integers(instance.fewest_cranes[call], most[call] + 1)
            tried = self._search.evaluate(genome[None])
            is_new = (found.genomes != genome).any(axis=(1, 2)).all()
            if is_new and _sailings(instance) <= slowest:
                found, slowest = found + tried, _sailings(instance)
        return found[np.arange(len(found))[-FIRST_COME:]]

    def evolve(self, population: Population) -> Population:
        """Section 6.3, with the pairs drawn at random."""
        return self.evolve_pairs(population[self._search.random.permutation(POPULATION)])

    def evolve_pairs(self, parents: Population) -> Population:
        """The first and second breed, the third and fourth, and so on. The fittest two of each
        family of four go on."""
        random, children = self._search.random, parents.genomes.copy()
        cross_pairs(self.pool, parents.genomes, children, CROSSOVER_RATE)
        mutate(self.pool, children, MUTATION_RATE)
        everyone = parents + self._search.evaluate(children)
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


def _sailings(instance: Instance) -> float:
    """The port time of the plan decoded last, but for a constant; infinite if a call is missing."""
    stays = instance.plan.stays[:-1]
    is_whole = (stays["place"] != NOWHERE).all()
    return float(stays["sail"] @ instance.port.calls["priority"]) if is_whole else np.inf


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
