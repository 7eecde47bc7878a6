"""The non-dominated plans found so far."""

import math

from quayline_worker.engine.core.layout import NOWHERE, Rows
from quayline_worker.engine.kernels.state import Archive
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference

_TOLERANCE = 1e-9
_EVICTION_SAMPLE = 6


@helper
def _is_as_good(values: Rows, other: Rows) -> bool:
    """Whether `values` is nowhere worse. The last value counts only if the rest are equal."""
    is_equal = True
    for goal in range(len(values)):
        slack = _TOLERANCE * (1 + abs(other[goal]))
        if values[goal] > other[goal] + slack and (is_equal or goal < len(values) - 1):
            return False
        is_equal &= values[goal] >= other[goal] - slack
    return True


@helper
def offer(archive: Archive, values: Rows, stays: Rows) -> None:
    slot = NOWHERE
    for index in range(len(archive.is_used)):
        if archive.is_used[index]:
            if _is_as_good(archive.values[index], values):
                return
            archive.is_used[index] = not _is_as_good(values, archive.values[index])
        if slot == NOWHERE and not archive.is_used[index]:
            slot = index
    if slot == NOWHERE:
        slot = _most_crowded(archive, values)
    archive.is_used[slot] = True
    for goal in range(len(values)):
        archive.values[slot, goal] = values[goal]
    plan = archive.plans[slot]
    for number in range(len(plan)):
        plan[number] = stays[number]


@helper
def _most_crowded(archive: Archive, newcomer: Rows) -> int:
    """Of a sample of a full archive, the plan nearest another. Never the best on a goal."""
    size, goals, values = len(archive.is_used), len(newcomer) - 1, archive.values
    for goal in range(goals):
        low = high = newcomer[goal]
        for index in range(size):
            low, high = min(low, values[index, goal]), max(high, values[index, goal])
        archive.bounds[0, goal], archive.bounds[1, goal] = low, max(high - low, _TOLERANCE)
    crowded, least = 0, math.inf
    for _ in range(_EVICTION_SAMPLE):
        index = archive.cursor[0] = (archive.cursor[0] + 1) % size
        nearest = _distance(archive, values[index], newcomer)
        for other in range(size):
            if other != index:
                nearest = min(nearest, _distance(archive, values[index], values[other]))
        for goal in range(goals):
            if values[index, goal] <= archive.bounds[0, goal]:
                nearest += 1e3
        if nearest < least:
            crowded, least = index, nearest
    return crowded


@helper
def _distance(archive: Archive, values: Rows, other: Rows) -> float:
    total = 0.0
    for goal in range(len(values) - 1):
        total += abs(values[goal] - other[goal]) / archive.bounds[1, goal]
    return total


@kernel
def merge(into: Archive, other: Archive) -> None:
    target = by_reference(into)
    for index in range(len(other.is_used)):
        if other.is_used[index]:
            offer(target, other.values[index], other.plans[index])
