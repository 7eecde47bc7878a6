"""MOCS, the baseline of Zhang 2025: Yang and Deb's multi-objective cuckoo search."""

import math
from collections.abc import Iterator

import numpy as np

from quayline_worker.methods.archive import Floats
from quayline_worker.methods.search import Algorithm, Search
from quayline_worker.methods.zhang import encoding

STEP, LEVY_EXPONENT, ABANDONED = 0.1, 1.5, 0.25


def evolve(search: Search) -> Iterator[None]:
    colony = encoding.Colony(search)
    while True:
        nests = colony.nests.genomes
        colony.lay(nests + STEP * levy(search.random, nests.shape) * colony.differences(len(nests)))
        # The worst nests are found out, and built anew a random way off.
        worst = colony.worst(ABANDONED)
        colony.lay(
            worst + search.random.random((len(worst), 1, 1)) * colony.differences(len(worst))
        )
        yield


def levy(random: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    """Steps that are mostly short and now and then very long, by Mantegna's method."""
    beta = LEVY_EXPONENT
    sigma = (
        math.gamma(1 + beta)
        * math.sin(math.pi * beta / 2)
        / (math.gamma((1 + beta) / 2) * beta * 2 ** ((beta - 1) / 2))
    ) ** (1 / beta)
    return np.asarray(random.normal(0, sigma, shape) / abs(random.normal(size=shape)) ** (1 / beta))


ALGORITHM = Algorithm(encoding.decode, encoding.first_come, evolve, has_end=False)
