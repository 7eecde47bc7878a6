"""SPEA2+, as Rodriguez-Molins 2014 runs it. To SPEA2 it adds neighbourhood crossover, mating
of the whole archive, and a second archive that keeps the genes diverse."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.jit import helper, kernel
from quayline_worker.methods.archive import Floats, Ints
from quayline_worker.methods.population import Population, dominating, spreads
from quayline_worker.methods.rodriguez import encoding
from quayline_worker.methods.search import Algorithm, Search

ARCHIVE_SIZE = encoding.POPULATION
SHUFFLE_WIDTH = ARCHIVE_SIZE / 10


def evolve(search: Search) -> Iterator[None]:
    breeder = encoding.Breeder(search)
    everyone = breeder.first_population()
    for generation in range(encoding.GENERATIONS):
        score_distances = distances(everyone.scores / spreads(everyone.scores))
        fitness = strength_fitness(everyone.scores, score_distances)
        by_score = select(fitness, score_distances)
        by_genes = select(fitness, distances(breeder.gene_space(everyone.genomes)))
        mates = _beside_neighbours(everyone[by_score], generation, search.random)
        everyone = everyone[np.union1d(by_score, by_genes)] + breeder.evolve_pairs(mates)
        yield


@kernel
def distances(points: Floats) -> Floats:
    """Between each two rows; infinite from a row to itself."""
    table = np.empty((len(points), len(points)))
    for one in range(len(points)):
        table[one, one] = np.inf
        for other in range(one):
            squares = 0.0
            for axis in range(points.shape[1]):
                gap = points[one, axis] - points[other, axis]
                squares += gap * gap
            table[one, other] = table[other, one] = np.sqrt(squares)
    return table


def strength_fitness(scores: Floats, distance: Floats) -> Floats:
    """The strengths of a member's dominators, plus its density. Below 1 if it has none."""
    beats = dominating(scores[:, None], scores)
    kth = int(np.sqrt(len(scores))) - 1
    density = 1 / (np.partition(distance, kth, axis=1)[:, kth] + 2)
    return np.asarray(beats.sum(axis=1) @ beats + density)


def select(fitness: Floats, distance: Floats) -> Ints:
    """All that nothing dominates: filled up with the fittest others, or thinned out."""
    chosen = np.argsort(fitness, kind="stable")[: max(ARCHIVE_SIZE, (fitness < 1).sum())]
    return np.asarray(chosen[_thin_out(distance[np.ix_(chosen, chosen)]) == 1])


@kernel
def _thin_out(distance: Floats) -> Ints:
    """Drops whichever is nearest to another, again and again; the second nearest breaks ties."""
    is_kept, nearest = np.ones(len(distance), np.int64), np.empty((len(distance), 2))
    for member in range(len(distance)):
        nearest[member, 0], nearest[member, 1] = _two_least(distance[member])
    for _ in range(len(distance) - ARCHIVE_SIZE):
        dropped, least = 0, (np.inf, np.inf)
        for member in range(len(distance)):
            if is_kept[member] and (nearest[member, 0], nearest[member, 1]) < least:
                dropped, least = member, (nearest[member, 0], nearest[member, 1])
        is_kept[dropped] = 0
        for member in range(len(distance)):
            was_near = distance[member, dropped] <= nearest[member, 1]
            distance[member, dropped] = np.inf
            if was_near:
                nearest[member, 0], nearest[member, 1] = _two_least(distance[member])
    return is_kept


@helper
def _two_least(values: Floats) -> tuple[float, float]:
    least = second = np.inf
    for value in values:
        if value < second:
            least, second = min(least, value), max(least, value)
    return least, second


def _beside_neighbours(
    archive: Population, generation: int, random: np.random.Generator
) -> Population:
    """Sorted by each objective in turn, and shuffled a little so that the pairs vary."""
    objective = generation % archive.scores.shape[1]
    order = np.argsort(archive.scores[:, objective], kind="stable")
    places = np.arange(len(order)) + random.uniform(0, SHUFFLE_WIDTH, len(order))
    return archive[order[np.argsort(places)]]


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
