"""NSGA-II, as Rodriguez-Molins 2014 runs it: Algorithm 1 without the local search."""

from collections.abc import Iterator

from quayline_worker.methods import rodriguez
from quayline_worker.methods.search import Algorithm, Search


def evolve(search: Search) -> Iterator[None]:
    breeder = rodriguez.Breeder(search)
    parents = breeder.first_population()
    offspring = breeder.evolve(parents)
    for _ in range(rodriguez.GENERATIONS):
        parents = (parents + offspring).best(rodriguez.POPULATION)
        offspring = breeder.evolve(parents)
        yield


ALGORITHM = Algorithm(rodriguez.decode, rodriguez.first_come, evolve)
