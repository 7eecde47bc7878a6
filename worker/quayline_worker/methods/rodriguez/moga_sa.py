"""MOGA+SA (Rodriguez-Molins 2014): NSGA-II, with AMOSA as a local search on the front."""

import math
from collections.abc import Iterator

import numpy as np

from quayline_worker.engine.core.layout import Row
from quayline_worker.engine.core.rng import happens
from quayline_worker.jit import helper, kernel
from quayline_worker.methods.archive import (
    Archive,
    Floats,
    Genomes,
    admit,
    copy_genome,
    copy_score,
    dominates,
)
from quayline_worker.methods.decoding.plan import PartialPlan
from quayline_worker.methods.operators import GenePool, any_row, redraw, swap_two
from quayline_worker.methods.population import Population, spreads
from quayline_worker.methods.rodriguez import encoding
from quayline_worker.methods.search import Algorithm, Search

HOTTEST, COLDEST, COOLING, CYCLE_LENGTH = 20.0, 0.001, 0.9, 2
# The paper does not give its k.
GENERATIONS_PER_LOCAL_SEARCH = 2

_CYCLES = math.ceil(math.log(COLDEST / HOTTEST, COOLING))
TEMPERATURES = np.repeat(HOTTEST * COOLING ** np.arange(_CYCLES), CYCLE_LENGTH)
CURRENT, NEW = 0, 1


def evolve(search: Search) -> Iterator[None]:
    """Algorithm 1."""
    breeder = encoding.Breeder(search)
    parents = breeder.first_population()
    offspring = breeder.evolve(parents)
    for generation in range(encoding.GENERATIONS):
        parents = (parents + offspring).best(encoding.POPULATION)
        offspring = breeder.evolve(parents)
        if generation % GENERATIONS_PER_LOCAL_SEARCH == 0 and len(search.front):
            found = _search_locally(search, breeder)
            offspring = offspring.least_crowded(encoding.POPULATION - len(found)) + found
        yield


def _search_locally(search: Search, breeder: encoding.Breeder) -> Population:
    """Anneals from a member of the front, and returns the members that this added."""
    before = search.front
    pair = before[np.full(2, search.random.integers(len(before)))]
    ranges = spreads(before.scores)
    for part in search.slices(len(TEMPERATURES)):
        _anneal(
            search.instance.plan,
            breeder.pool,
            search.archive,
            (pair.genomes, pair.scores),
            ranges,
            TEMPERATURES[part],
        )
    after = search.front
    was_known = (after.scores[:, None] == before.scores).all(axis=2).any(axis=1)
    return after[~was_known]


@kernel
def _anneal(
    plan: PartialPlan,
    pool: GenePool,
    archive: Archive,
    pair: tuple[Genomes, Floats],
    ranges: Floats,
    temperatures: Floats,
) -> None:
    genomes, scores = pair
    for temperature in temperatures:
        # Algorithm 2: two vessels change places, and one gets new cranes and a new buffer.
        neighbour = genomes[NEW]
        copy_genome(genomes[CURRENT], neighbour)
        swap_two(pool.rng, neighbour)
        redraw(pool, neighbour[any_row(pool.rng, neighbour)])
        encoding.decode(plan, genomes[NEW:], scores[NEW:])
        _move_on(pool.rng, archive, pair, ranges, temperature)


@helper
def _move_on(
    rng: Row, archive: Archive, pair: tuple[Genomes, Floats], ranges: Floats, temperature: float
) -> None:
    """AMOSA's choice of the next current solution, by how much the new one is dominated."""
    genomes, scores = pair
    genome, score = genomes[NEW], scores[NEW]
    dominators, total, least, nearest = 0, 0.0, np.inf, 0
    for member in range(archive.size[0]):
        if dominates(archive.scores[member], score):
            amount = _domination(archive.scores[member], score, ranges)
            dominators, total = dominators + 1, total + amount
            if amount < least:
                least, nearest = amount, member
    if dominates(scores[CURRENT], score):
        dominators, total = dominators + 1, total + _domination(scores[CURRENT], score, ranges)

    if dominators == 0:
        admit(archive, genome, score)
    elif dominates(score, scores[CURRENT]):
        if happens(rng, 1 / (1 + np.exp(-least))):
            genome, score = archive.genomes[nearest], archive.scores[nearest]
    elif not happens(rng, 1 / (1 + np.exp(total / dominators / temperature))):
        return
    copy_genome(genome, genomes[CURRENT])
    copy_score(score, scores[CURRENT])


@helper
def _domination(score: Floats, other: Floats, ranges: Floats) -> float:
    amount = 1.0
    for objective in range(len(score)):
        if score[objective] != other[objective]:
            amount *= abs(score[objective] - other[objective]) / ranges[objective]
    return amount


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
