"""Filling in a front between its ends."""

import math
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from quayline_worker.engine.aims import Aim, Vector
from quayline_worker.engine.core.layout import NOWHERE, Rows
from quayline_worker.engine.core.prices import MAKESPAN
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.walker import Walker

_EPISODE_GROWTH = 0.2
_MOST_HEAT = 0.6
_ANY_DIRECTION_CHANCE = 0.15
_LIMITS_CHANCE = 0.6
_STRICTNESS = 6.0
_RIVALS = 3
_NEIGHBOURS = 4
# Between two episodes come up to so many sketches, if all of late have added to the front.
_SKETCHES = 10
_LEAST_SUCCESS = 0.01
_MEMORY = 0.9
# Larger plans are sketched less often, since a sketch costs more.
_CALLS_SKETCHED = 200


def fill_in(walker: Walker, progress: Callable[[], float]) -> Iterator[Episode]:
    """Sketches and short episodes by turns, without end."""
    visits: Counter[bytes] = Counter()
    success = 0.5
    while True:
        chance = max(0.0, 1 - progress()) * min(1, _CALLS_SKETCHED / walker.calls)
        for _ in range(walker.generator.binomial(_SKETCHES, chance * max(success, _LEAST_SUCCESS))):
            success += (1 - _MEMORY) * (_sketch(walker) - success)
        _start_on_front(walker, visits)
        # Many brief episodes cover the whole front early; longer ones then refine it.
        length = 10 + _EPISODE_GROWTH * math.sqrt(walker.iterations * walker.calls)
        heat = _MOST_HEAT * 10 ** -walker.generator.random()
        yield Episode(length * walker.generator.uniform(0.3, 1.7), progress(), math.inf, heat)


def _sketch(walker: Walker) -> bool:
    """Rebuild the tail of a plan, in its own order, for other weights and buffers. This crosses
    the front in one stride, where moves of a few calls would take thousands.

    True if that adds a plan to the front.
    """
    generator, goals = walker.generator, walker.goals
    slots, values = walker.front()
    if not len(slots):
        return False
    best = values[:, goals.hardest_first[int(generator.random() < 0.2)]].argmin()
    slot = slots[best if generator.random() < 0.5 else generator.integers(len(slots))]
    stays = walker.state.archive.plans[slot].copy()
    starts = stays["start"].copy()
    is_rebuilt = starts >= _quantile(starts, generator.random() ** 2)
    stays["place"][is_rebuilt & ~goals.port.calls["time_is_fixed"]] = NOWHERE
    walker.aim(Aim(10 ** generator.uniform(-1.5, 0, len(goals.units)) / goals.units))
    walker.rebuild(stays, starts, _pad_shares(walker, stays))
    return not np.array_equal(values, walker.front()[1])


def _quantile(values: Rows, share: float) -> float:
    """A tenth of the time of `np.quantile`, which matters beside a sketch of a small plan."""
    return float(np.sort(values)[int(share * len(values))])


def _pad_shares(walker: Walker, stays: Rows) -> Vector:
    """The same share for all, or full buffers where they are short and hold up few calls."""
    generator = walker.generator
    if not walker.state.settings["needs_cover"]:
        return np.zeros(walker.calls)
    if generator.random() < 0.5:
        return np.full(walker.calls, min(1.0, 1.2 * generator.random()))
    behind = walker.calls - stays["start"].argsort().argsort()
    expense = (stays["work_end"] - stays["begin"]) * behind ** generator.random()
    return np.asarray(expense <= _quantile(expense, generator.random()), float)


def _start_on_front(walker: Walker, visits: Counter[bytes]) -> None:
    """From a plan with few others near it, or that few episodes have started from yet."""
    generator = walker.generator
    slots, values = walker.front()
    if not len(slots):
        walker.start_from(walker.state.elite)
        return
    spans = np.maximum(np.ptp(values, axis=0), 1e-3 * walker.goals.units)
    rivals = generator.integers(len(slots), size=_RIVALS)
    extents = _local_extents(values, spans, rivals)
    times = np.array([1 + visits[values[rival].tobytes()] for rival in rivals])
    winner = ((extents / spans).sum(axis=1) / times**2).argmax()
    index, extent = rivals[winner], extents[winner]
    visits[values[index].tobytes()] += 1
    if len(slots) == 1 or generator.random() < _ANY_DIRECTION_CHANCE:
        extent = walker.goals.units * 10 ** generator.uniform(-1, 1, len(extent))
    _aim_past(walker, values[index], extent)
    walker.start_from(walker.state.archive.plans[slots[index]])


def _aim_past(walker: Walker, point: Vector, extent: Vector) -> None:
    """Aim roughly along the front's normal, or at one objective within limits on the rest.

    Weights alone would never find the plans in the front's hollows.
    """
    generator, goals = walker.generator, walker.goals
    weights = np.exp(generator.normal(0, 0.4, len(point))) / extent
    aim, furthest = Aim(weights), point
    if generator.random() < _LIMITS_CHANCE:
        limits = point + extent * generator.uniform(-0.6, 0.6, len(point)) * generator.integers(2)
        limits[generator.integers(len(point))] = math.inf
        aim = Aim(np.where(limits < math.inf, 0.5, 1.0) * weights, limits, _STRICTNESS)
        furthest = np.where(limits < math.inf, limits + goals.step_hours, point)
    walker.aim(aim, furthest[goals.kinds == MAKESPAN].min(initial=math.inf))


def _local_extents(values: Vector, spans: Vector, chosen: Rows) -> Vector:
    """How far the plans nearest each chosen one stretch in each objective. The inverse of that
    is the front's normal there."""
    distances = np.abs((values - values[chosen, None]) / spans).sum(axis=2)
    nearest = np.argsort(distances, kind="stable")[:, : _NEIGHBOURS + 1]
    return np.asarray(np.maximum(np.ptp(values[nearest], axis=1), 1e-3 * spans))
