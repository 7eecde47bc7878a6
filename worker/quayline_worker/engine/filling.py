"""Filling in a front between its ends."""

import math
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np

from quayline_worker.engine.aims import Aim, Vector
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import NOWHERE, Rows
from quayline_worker.engine.core.prices import MAKESPAN
from quayline_worker.engine.dispatching import Dispatcher, is_worth_dispatching
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.sketching import is_worth_sketching, sketch_and_mend

_EPISODE_GROWTH = 0.2
_MOST_HEAT = 0.6
_ANY_DIRECTION_CHANCE = 0.15
_LIMITS_CHANCE = 0.6
_STRICTNESS = 6.0
# Sketches get this share of the moves: more while they gain so much, in typical stays.
_SKETCH_SHARE, _GAIN = (0.04, 0.6), 0.05
_SKETCH_MOVES_A_CALL = 21
# When dispatching, a gang counts for this, times the front's mean slope and a power of the factor.
_LEAST_WAGE, _WAGE_FACTOR = 0.08, 2.5
_DISPATCH_UNTIL, _MOST_FAILURES = 0.97, 4
_RIVALS = 3
_NEIGHBOURS = 4
# Between two episodes come up to so many rebuilds, if all of late have added to the front.
_REBUILDS = 10
_LEAST_SUCCESS = 0.01
_MEMORY = 0.9
# Larger plans are rebuilt less often, since a rebuild costs more.
_CALLS_REBUILT = 200


class _WageStep(NamedTuple):
    power: float
    effort: float
    heat: float = 1.0


# A few long searches do better than many short ones. Cooler ones close the gaps between them.
_WAGE_STEPS = (
    _WageStep(0, 1),
    _WageStep(1, 2),
    _WageStep(2, 5.5),
    _WageStep(3, 1.2, heat=0.5),
    _WageStep(3, 7),
    _WageStep(2.2, 1.2, heat=0.5),
)


def fill_in(annealer: Annealer, turn: float, progress: Callable[[], float]) -> Iterator[Episode]:
    """Rebuilds and short episodes by turns, without end. Threads differ in `turn`, from 0 to 1."""
    if is_worth_dispatching(annealer.goals) and len(annealer.front()[0]):
        yield from _raise_wages(annealer, turn, progress)
    visits: Counter[bytes] = Counter()
    success, sketch_share, next_sketch = 0.5, _SKETCH_SHARE[1] / 2, -1.0
    while True:
        chance = max(0.0, 1 - progress()) * min(1, _CALLS_REBUILT / annealer.calls)
        for _ in range(
            annealer.generator.binomial(_REBUILDS, chance * max(success, _LEAST_SUCCESS))
        ):
            success += (1 - _MEMORY) * (_rebuild(annealer) - success)
        _start_on_front(annealer, visits)
        began = annealer.iterations
        if began > next_sketch and is_worth_sketching(annealer):
            gains = yield from _sketch(annealer, progress)
            sketch_share = float(np.clip(sketch_share * (2 if gains else 0.5), *_SKETCH_SHARE))
            next_sketch = began + (annealer.iterations - began) / sketch_share
        else:
            heat = _MOST_HEAT * 10 ** -annealer.generator.random()
            yield Episode(_length(annealer), progress(), math.inf, heat)


def _raise_wages(
    annealer: Annealer, turn: float, progress: Callable[[], float]
) -> Iterator[Episode]:
    """Cross the front by dispatching for ever dearer gangs.

    The fastest plans have the best order of berthing, which each step hands on to the next.
    """
    goals, dispatcher, since = annealer.goals, Dispatcher(annealer), progress()
    spans = np.maximum(np.ptp(annealer.front()[1], axis=0), goals.units)
    efforts, failures = np.cumsum([step.effort for step in _WAGE_STEPS]), 0
    for step, share in zip(_WAGE_STEPS, efforts / efforts[-1], strict=True):
        wage, (slots, values) = _LEAST_WAGE * _WAGE_FACTOR ** (step.power + turn), annealer.front()
        weights = np.where(goals.pays_for_gangs, wage, 1) / spans
        on_front = annealer.state.archive.plans[slots[np.argmin(values @ weights)]]
        annealer.aim(Aim(weights))
        # The rules that the dispatcher has learnt fit only its own plan. Others need full heat.
        annealer.start_from(on_front if step.heat == 1 else annealer.state.best)
        end = since + share * (_DISPATCH_UNTIL - since)
        yield from dispatcher.episodes(math.inf, progress, end, step.heat)
        failures += np.array_equal(values, annealer.front()[1])
        if failures == _MOST_FAILURES:
            return


def _length(annealer: Annealer) -> float:
    """Many brief episodes cover the whole front early; longer ones then refine it."""
    length = 10 + _EPISODE_GROWTH * math.sqrt(annealer.iterations * annealer.calls)
    return length * annealer.generator.uniform(0.3, 1.7)


def _sketch(annealer: Annealer, progress: Callable[[], float]) -> Generator[Episode, None, bool]:
    """True if that gives a plan well beyond the front."""
    weights = annealer.state.goals["weight"][:-1].copy()
    before, length = (annealer.front()[1] @ weights).min(), _length(annealer)
    lengths = _SKETCH_MOVES_A_CALL * annealer.calls + 3 * length, length
    yield from sketch_and_mend(annealer, lengths, progress, 1)
    return bool(annealer.values() @ weights < before - _GAIN)


def _rebuild(annealer: Annealer) -> bool:
    """Rebuild the tail of a plan, in its own order, for other weights and buffers. This crosses
    the front in one stride, where moves of a few calls would take thousands.

    True if that adds a plan to the front.
    """
    generator, goals = annealer.generator, annealer.goals
    slots, values = annealer.front()
    if not len(slots):
        return False
    best = values[:, goals.hardest_first[int(generator.random() < 0.2)]].argmin()
    slot = slots[best if generator.random() < 0.5 else generator.integers(len(slots))]
    stays = annealer.state.archive.plans[slot].copy()
    starts = stays["start"].copy()
    is_rebuilt = starts >= _quantile(starts, generator.random() ** 2)
    stays["place"][is_rebuilt & ~goals.port.calls["time_is_fixed"]] = NOWHERE
    annealer.aim(Aim(10 ** generator.uniform(-1.5, 0, len(goals.units)) / goals.units))
    annealer.rebuild(stays, starts, _pad_shares(annealer, stays))
    return not np.array_equal(values, annealer.front()[1])


def _quantile(values: Rows, share: float) -> float:
    """A tenth of the time of `np.quantile`, which matters beside a rebuild of a small plan."""
    return float(np.sort(values)[int(share * len(values))])


def _pad_shares(annealer: Annealer, stays: Rows) -> Vector:
    """The same share for all, or full buffers where they are short and hold up few calls."""
    generator = annealer.generator
    if not annealer.state.settings["needs_cover"]:
        return np.zeros(annealer.calls)
    if generator.random() < 0.5:
        return np.full(annealer.calls, min(1.0, 1.2 * generator.random()))
    behind = annealer.calls - stays["start"].argsort().argsort()
    expense = (stays["work_end"] - stays["begin"]) * behind ** generator.random()
    return np.asarray(expense <= _quantile(expense, generator.random()), float)


def _start_on_front(annealer: Annealer, visits: Counter[bytes]) -> None:
    """From a plan with few others near it, or that few episodes have started from yet."""
    generator = annealer.generator
    slots, values = annealer.front()
    if not len(slots):
        annealer.start_from(annealer.state.best)
        return
    spans = np.maximum(np.ptp(values, axis=0), 1e-3 * annealer.goals.units)
    rivals = generator.integers(len(slots), size=_RIVALS)
    extents = _local_extents(values, spans, rivals)
    times = np.array([1 + visits[values[rival].tobytes()] for rival in rivals])
    winner = ((extents / spans).sum(axis=1) / times**2).argmax()
    index, extent = rivals[winner], extents[winner]
    visits[values[index].tobytes()] += 1
    if len(slots) == 1 or generator.random() < _ANY_DIRECTION_CHANCE:
        extent = annealer.goals.units * 10 ** generator.uniform(-1, 1, len(extent))
    _aim_past(annealer, values[index], extent)
    annealer.start_from(annealer.state.archive.plans[slots[index]])


def _aim_past(annealer: Annealer, point: Vector, extent: Vector) -> None:
    """Aim roughly along the front's normal, or at one objective within limits on the rest.

    Weights alone would never find the plans in the front's hollows.
    """
    generator, goals = annealer.generator, annealer.goals
    weights = np.exp(generator.normal(0, 0.4, len(point))) / extent
    aim, furthest = Aim(weights), point
    if generator.random() < _LIMITS_CHANCE:
        limits = point + extent * generator.uniform(-0.6, 0.6, len(point)) * generator.integers(2)
        limits[generator.integers(len(point))] = math.inf
        aim = Aim(np.where(limits < math.inf, 0.5, 1.0) * weights, limits, _STRICTNESS)
        furthest = np.where(limits < math.inf, limits + goals.step_hours, point)
    annealer.aim(aim, furthest[goals.kinds == MAKESPAN].min(initial=math.inf))


def _local_extents(values: Vector, spans: Vector, chosen: Rows) -> Vector:
    """How far the plans nearest each chosen one stretch in each objective. The inverse of that
    is the front's normal there."""
    distances = np.abs((values - values[chosen, None]) / spans).sum(axis=2)
    nearest = np.argsort(distances, kind="stable")[:, : _NEIGHBOURS + 1]
    return np.asarray(np.maximum(np.ptp(values[nearest], axis=1), 1e-3 * spans))
