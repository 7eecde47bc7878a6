"""IMOCS, reconstructed from the outline of Zhang 2025: cuckoo search with an elite-guided
adaptive tangent flight, after Layeb, and an adaptive abandonment informed by other nests."""

from collections.abc import Iterator

import numpy as np

from quayline_worker.methods.archive import Floats
from quayline_worker.methods.search import Algorithm, Search
from quayline_worker.methods.zhang import encoding

# Each at the start and at the end of the search. The paper tries shares from 0.15 to 0.25.
STEP = (0.3, 0.05)
ABANDONED = (0.25, 0.15)
# Short of a right angle, where the tangent has no bound.
WIDEST_ANGLE = np.pi / 2.1


def evolve(search: Search) -> Iterator[None]:
    colony = encoding.Colony(search)
    while True:
        step, abandoned = (np.interp(search.share, (0, 1), ends) for ends in (STEP, ABANDONED))
        colony.lay(_tangent_flight(colony, step, search.random))
        colony.lay(_rebuild(colony, colony.worst(abandoned), search.random))
        yield


def _tangent_flight(colony: encoding.Colony, step: float, random: np.random.Generator) -> Floats:
    """Part of the way to an elite nest, and a tangent leap for about one call."""
    nests = colony.nests.genomes
    count, calls, _ = nests.shape
    guided = nests + random.random((count, calls, 1)) * (colony.elites(count) - nests)
    leaps = step * np.tan(random.uniform(-WIDEST_ANGLE, WIDEST_ANGLE, nests.shape))
    is_leaping = random.random((count, calls, 1)) < 1 / calls
    return np.asarray(guided + is_leaping * leaps * (colony.high - colony.low))


def _rebuild(colony: encoding.Colony, abandoned: Floats, random: np.random.Generator) -> Floats:
    """Each call's genes come from an elite nest or stay, shifted by how two other nests differ."""
    count, calls, _ = abandoned.shape
    informed = np.where(random.random((count, calls, 1)) < 0.5, colony.elites(count), abandoned)
    return np.asarray(informed + random.random((count, 1, 1)) * colony.differences(count))


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve, has_end=False)
