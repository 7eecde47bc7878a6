"""Filling in a front between its ends."""

import math

import numpy as np

from quayline_worker.engine.aims import Aim, Vector
from quayline_worker.engine.core.layout import NOWHERE, Rows
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.kernels.records import MAKESPAN
from quayline_worker.engine.walker import Walker

_MOVES_A_CALL = 15
_SHARE_OF_MOVES_SO_FAR = 0.02
_MOST_HEAT = 0.6
_ANY_DIRECTION_CHANCE = 0.15
_LIMITS_CHANCE = 0.6
_STRICTNESS = 6.0
_SKETCHES = 3
# Larger plans are sketched less often, since a sketch costs more.
_CALLS_SKETCHED = 200
_NEIGHBOURS = 4


def sketch(walker: Walker, progress: float) -> None:
    """Rebuild the tails of some plans, in their own order, for other weights and buffers.

    This crosses the front in one stride, where moves of a few calls would take thousands.
    """
    generator, goals = walker.generator, walker.goals
    chance = max(0.0, 1 - progress) * min(1, _CALLS_SKETCHED / walker.calls)
    for _ in range(generator.binomial(_SKETCHES, chance)):
        slots, values = walker.front()
        if not len(slots):
            return
        best = values[:, generator.choice(goals.hardest_first[:2], p=[0.8, 0.2])].argmin()
        slot = slots[best] if generator.random() < 0.5 else generator.choice(slots)
        stays = walker.state.archive.plans[slot].copy()
        starts = stays["start"].copy()
        is_rebuilt = starts >= np.quantile(starts, generator.random() ** 2)
        stays["place"][is_rebuilt & ~goals.port.calls["time_is_fixed"]] = NOWHERE
        walker.aim(Aim(10 ** generator.uniform(-1.5, 0, len(goals.units)) / goals.units))
        walker.rebuild(stays, starts, _pad_shares(walker, stays))


def _pad_shares(walker: Walker, stays: Rows) -> Vector:
    """The same share for all, or full buffers where they are short and hold up few calls."""
    generator = walker.generator
    if not walker.state.settings["needs_cover"]:
        return np.zeros(walker.calls)
    if generator.random() < 0.5:
        return np.full(walker.calls, min(1.0, 1.2 * generator.random()))
    behind = walker.calls - stays["start"].argsort().argsort()
    expense = (stays["work_end"] - stays["begin"]) * behind ** generator.random()
    return np.asarray(expense <= np.quantile(expense, generator.random()), float)


def fill_in(walker: Walker, progress: float) -> Episode:
    """A short episode from a plan of the front, most often one with few others near it."""
    generator = walker.generator
    slots, values = walker.front()
    if len(slots):
        spans = np.maximum(np.ptp(values, axis=0), 1e-3 * walker.goals.units)
        rivals = generator.integers(len(slots), size=2)
        index, extent = max(
            ((rival, _local_extent(values, spans, rival)) for rival in rivals),
            key=lambda rival: (rival[1] / spans).sum(),
        )
        if len(slots) == 1 or generator.random() < _ANY_DIRECTION_CHANCE:
            extent = walker.goals.units * 10 ** generator.uniform(-1, 1, len(extent))
        _aim_past(walker, values[index], extent)
        walker.start_from(walker.state.archive.plans[slots[index]])
    else:
        walker.start_from(walker.state.elite)
    # Many brief episodes sketch the whole front early; longer ones then refine it.
    length = min(_MOVES_A_CALL * walker.calls, 10 + walker.iterations * _SHARE_OF_MOVES_SO_FAR)
    heat = _MOST_HEAT * 10 ** -generator.random()
    return Episode(length * generator.uniform(0.3, 1.7), progress, math.inf, heat)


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


def _local_extent(values: Vector, spans: Vector, index: int) -> Vector:
    """How far the nearest plans stretch in each objective; its inverse is the front's normal."""
    distances = np.abs((values - values[index]) / spans).sum(axis=1)
    nearest = np.argsort(distances, kind="stable")[: _NEIGHBOURS + 1]
    return np.asarray(np.maximum(np.ptp(values[nearest], axis=0), 1e-3 * spans))
