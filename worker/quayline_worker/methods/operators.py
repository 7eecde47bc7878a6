"""Operators for genomes whose rows are the calls in order of service."""

from typing import NamedTuple

import numpy as np

from quayline_worker.engine.core.layout import Row
from quayline_worker.engine.core.rng import between, uniform
from quayline_worker.jit import helper
from quayline_worker.methods.archive import Genome, Genomes, Ints

CALL = 0
Cuts = tuple[int, int]


class GenePool(NamedTuple):
    """The least and the greatest value of each gene, by call, and the rng to draw them with."""

    low: Ints
    high: Ints
    rng: Row
    is_kept: Ints  # scratch for `cross`

    def random_genomes(self, count: int, random: np.random.Generator) -> Genomes:
        genomes = random.integers(self.low, self.high, (count, *self.low.shape), endpoint=True)
        orders = random.random((count, len(self.low), 1)).argsort(axis=1)
        return np.take_along_axis(genomes, orders, axis=1)


def gene_pool(rng: Row, *ranges: tuple[Ints, Ints]) -> GenePool:
    """For genomes with the call in the first column, and a gene for each range after it."""
    calls = np.arange(len(ranges[0][0]))
    low, high = (np.column_stack([calls, *ends]) for ends in zip(*ranges, strict=True))
    return GenePool(low, high, rng, np.zeros_like(calls))


@helper
def any_row(rng: Row, genome: Genome) -> int:
    return int(uniform(rng) * len(genome))


@helper
def two_rows(rng: Row, genome: Genome) -> Cuts:
    """Two rows in rising order, different unless there is only one."""
    one = any_row(rng, genome)
    other = (one + 1 + int(uniform(rng) * (len(genome) - 1))) % len(genome)
    return min(one, other), max(one, other)


@helper
def swap(genome: Genome, one: int, other: int) -> None:
    for gene in range(genome.shape[1]):
        genome[one, gene], genome[other, gene] = genome[other, gene], genome[one, gene]


@helper
def swap_two(rng: Row, genome: Genome) -> None:
    one, other = two_rows(rng, genome)
    swap(genome, one, other)


@helper
def redraw(pool: GenePool, genes: Ints) -> None:
    """New random genes for the call of one row."""
    call = genes[CALL]
    for gene in range(CALL + 1, len(genes)):
        genes[gene] = between(pool.rng, pool.low[call, gene], pool.high[call, gene])


@helper
def cross(pool: GenePool, parent: Genome, mate: Genome, child: Genome, cuts: Cuts) -> None:
    """Position crossover. The parent's rows between the cuts stay in place, and the
    other calls fill in around them in the mate's order, with the mate's genes."""
    low, high = cuts
    for row in range(len(parent)):
        pool.is_kept[parent[row, CALL]] = low <= row < high
    taken = -1
    for row in range(len(parent)):
        if low <= row < high:
            source = parent[row]
        else:
            taken += 1
            while pool.is_kept[mate[taken, CALL]]:
                taken += 1
            source = mate[taken]
        for gene in range(len(source)):
            child[row, gene] = source[gene]
