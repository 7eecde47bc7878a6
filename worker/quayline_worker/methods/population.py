"""Genomes with their scores, and the ways of ranking them on several objectives."""

from dataclasses import dataclass
from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray

from quayline_worker.methods.archive import INVALID, Floats, Genomes, Ints, crowding_distances


@dataclass(frozen=True)
class Population:
    genomes: Genomes
    scores: Floats

    def __len__(self) -> int:
        return len(self.scores)

    def __getitem__(self, members: NDArray[Any]) -> "Population":
        return Population(self.genomes[members], self.scores[members])

    def __setitem__(self, members: NDArray[Any], others: "Population") -> None:
        self.genomes[members] = others.genomes
        self.scores[members] = others.scores

    def __add__(self, others: "Population") -> "Population":
        return Population(
            np.concatenate([self.genomes, others.genomes]),
            np.concatenate([self.scores, others.scores]),
        )

    def best_first(self) -> Ints:
        """The members by Pareto rank, and within a rank the least crowded first."""
        ranks = np.asarray(moocore.pareto_rank(self.scores), np.int64)
        return np.lexsort((-crowding_distances(self.scores, ranks), ranks))

    def best(self, count: int) -> "Population":
        return self[self.best_first()[:count]]

    def least_crowded(self, count: int) -> "Population":
        distances = crowding_distances(self.scores, np.zeros(len(self), np.int64))
        return self[np.argsort(-distances, kind="stable")[:count]]


def spreads(scores: Floats) -> Floats:
    """The range of each objective among the valid scores; 1 where there is none."""
    valid = scores[scores[:, 0] < INVALID]
    ranges = np.ptp(valid, axis=0) if len(valid) else np.zeros(scores.shape[1])
    return np.where(ranges > 0, ranges, 1.0)


def dominating(scores: Floats, others: Floats) -> NDArray[np.bool_]:
    """Where a row of scores dominates the matching row of the others."""
    return np.asarray((scores <= others).all(axis=-1) & (scores < others).any(axis=-1))
