"""NSGA-II, as Rodriguez-Molins 2014 runs it: Algorithm 1 without the local search."""

from collections.abc import Iterator

from quayline_worker.methods.rodriguez import encoding
from quayline_worker.methods.search import Algorithm, Search


def evolve(search: Search) -> Iterator[None]:
    breeder = encoding.Breeder(search)
    parents = breeder.first_population()
    offspring = breeder.evolve(parents)
    for _ in range(encoding.GENERATIONS):
        parents = (parents + offspring).best(encoding.POPULATION)
        offspring = breeder.evolve(parents)
        yield


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve)
