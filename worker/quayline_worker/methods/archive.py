"""The Pareto archive: the valid genomes that no other has dominated."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quayline.planning.plan import MAX_PLANS
from quayline_worker.jit import helper, kernel

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
# A genome has a row for each call and a column for each kind of gene, whole or real.
Genome = NDArray[Any]
Genomes = NDArray[Any]

# Scores are objective values, signed so that less is better. A genome without a valid plan
# scores at least this on each, and more the further it is from one.
INVALID = 1e40


class Archive(NamedTuple):
    genomes: Genomes
    scores: Floats
    size: Ints
    # All zero, for `crowding_distance`: the archive is one front.
    ranks: Ints


def new_archive(like: Genomes, objectives: int) -> Archive:
    rows = MAX_PLANS + 1
    return Archive(
        np.zeros((rows, *like.shape[1:]), like.dtype),
        np.zeros((rows, objectives)),
        np.zeros(1, np.int64),
        np.zeros(rows, np.int64),
    )


@helper
def copy_genome(source: Genome, target: Genome) -> None:
    for row in range(source.shape[0]):
        for gene in range(source.shape[1]):
            target[row, gene] = source[row, gene]


@helper
def copy_score(source: Floats, target: Floats) -> None:
    for objective in range(len(source)):
        target[objective] = source[objective]


@helper
def is_no_worse(score: Floats, other: Floats) -> bool:
    worse = False
    for objective in range(len(score)):
        worse |= score[objective] > other[objective]
    return not worse


@helper
def dominates(score: Floats, other: Floats) -> bool:
    return is_no_worse(score, other) and not is_no_worse(other, score)


@helper
def crowding_distance(scores: Floats, ranks: Ints, member: int) -> float:
    """NSGA-II's measure of the room around a member, among those of its rank."""
    distance = 0.0
    for objective in range(scores.shape[1]):
        least = most = own = scores[member, objective]
        below, above = -np.inf, np.inf
        for other in range(len(scores)):
            if other == member or ranks[other] != ranks[member]:
                continue
            value = scores[other, objective]
            least, most = min(least, value), max(most, value)
            if value < own or (value == own and other < member):
                below = max(below, value)
            else:
                above = min(above, value)
        if most > least:
            distance += (above - below) / (most - least)
    return distance


@kernel
def crowding_distances(scores: Floats, ranks: Ints) -> Floats:
    distances = np.empty(len(scores))
    for member in range(len(scores)):
        distances[member] = crowding_distance(scores, ranks, member)
    return distances


@helper
def _remove(archive: Archive, member: int) -> None:
    archive.size[0] -= 1
    copy_genome(archive.genomes[archive.size[0]], archive.genomes[member])
    copy_score(archive.scores[archive.size[0]], archive.scores[member])


@helper
def _most_crowded(archive: Archive) -> int:
    chosen, least = 0, np.inf
    for member in range(len(archive.scores)):
        distance = crowding_distance(archive.scores, archive.ranks, member)
        if distance < least:
            chosen, least = member, distance
    return chosen


@helper
def admit(archive: Archive, genome: Genome, score: Floats) -> None:
    if score[0] >= INVALID:
        return
    for member in range(archive.size[0] - 1, -1, -1):
        if is_no_worse(archive.scores[member], score):
            return
        if is_no_worse(score, archive.scores[member]):
            _remove(archive, member)
    copy_genome(genome, archive.genomes[archive.size[0]])
    copy_score(score, archive.scores[archive.size[0]])
    archive.size[0] += 1
    if archive.size[0] > MAX_PLANS:
        _remove(archive, _most_crowded(archive))


@kernel
def admit_all(archive: Archive, genomes: Genomes, scores: Floats) -> None:
    for member in range(len(genomes)):
        admit(archive, genomes[member], scores[member])
