"""Which episodes a thread goes through: where each starts, what it aims at, and for how long."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from quayline_worker.engine.aims import Aim, Vector
from quayline_worker.engine.core.layout import unplaced_stays
from quayline_worker.engine.kernels.state import MAKESPAN, ROBUSTNESS, SPREAD
from quayline_worker.engine.walker import COOLING, Episode, Walker

# Gives the run's progress, from 0 to 1.
Progress = Callable[[], float]

LONG_MOVES_A_CALL = 1500
SHORT_MOVES_A_CALL = 40
MOST_REHEAT = 4.0
POLISH_FROM = 0.9
FILL_FROM = 0.35
_OTHER_OBJECTIVES_WEIGHT = 0.01
_NEIGHBOURS = 4


def itinerary(walker: Walker, thread: int, threads: int, progress: Progress) -> Iterator[Episode]:
    units = walker.goals.units
    if len(units) == 1:
        aim = Aim(1 / units)
        yield from _anneal(walker, aim, progress, POLISH_FROM)
        yield from _anneal(walker, aim, progress, math.inf, heat=0.25)
    anchors = _anchors(walker, thread, threads)
    ends = np.cumsum([effort for _, effort in anchors], dtype=float)
    for (aim, _), end in zip(anchors, FILL_FROM * ends / ends[-1], strict=True):
        yield from _anneal(walker, aim, progress, end)
    while True:
        yield _fill_in(walker, progress())


def _anchors(walker: Walker, thread: int, threads: int) -> list[tuple[Aim, int]]:
    """The ends of the front that this thread looks for, each with its share of effort."""
    goals, count = walker.goals, len(walker.goals.units)
    if thread >= count:
        return [(Aim(walker.generator.dirichlet(np.ones(count)) / goals.units), 1)]
    # Buffers and crane counts can be had by waiting, so their ends are the easier ones.
    is_easy = np.isin(goals.kinds, (ROBUSTNESS, SPREAD)) | (goals.tariffs["crane"][:-1] > 0)
    order = np.argsort(is_easy, kind="stable")
    own = order[thread:] if thread == threads - 1 else order[thread : thread + 1]
    weights = np.maximum(np.eye(count), _OTHER_OBJECTIVES_WEIGHT) / goals.units
    return [(Aim(weights[goal]), 1 if is_easy[goal] else 4) for goal in own]


def _anneal(
    walker: Walker, aim: Aim, progress: Progress, until: float, heat: float = 1.0
) -> Iterator[Episode]:
    """Long episodes in one direction. The best parts of each are spliced into the next."""
    chases_makespan = walker.goals.weight_of(aim, MAKESPAN) > 0.5
    walker.aim(aim, _makespan_to_beat(walker, aim))
    if heat == 1:
        walker.start_from(unplaced_stays(walker.calls))
    _start_from_best(walker, aim)
    length = LONG_MOVES_A_CALL * walker.calls * heat
    reheat = 1.0
    while (since := progress()) < until:
        end = min(until, since + 0.1 if chases_makespan else 1.0)
        yield Episode(length, since, max(end, since + 1e-9), heat * reheat, COOLING * reheat)
        # Only a hot start rethinks which calls should be the ones to wait longest.
        reheat = MOST_REHEAT ** walker.generator.random() if heat == 1 else 1.0
        if chases_makespan:
            walker.aim(aim, _makespan_to_beat(walker, aim))
        if chases_makespan or heat < 1:
            _start_from_best(walker, aim)


def _start_from_best(walker: Walker, aim: Aim) -> None:
    slots, values = walker.front()
    if len(slots):
        walker.start_from(walker.state.archive.plans[slots[np.argmin(values @ aim.weights)]])
    else:
        walker.start_from(walker.state.elite)


def _makespan_to_beat(walker: Walker, aim: Aim) -> float:
    values, is_makespan = walker.front()[1], walker.goals.kinds == MAKESPAN
    if not (len(values) and is_makespan.any()):
        return math.inf
    best = values[np.argmin(values @ aim.weights), is_makespan].item()
    return float(best - walker.goals.stay_hours * walker.generator.random() ** 3)


def _fill_in(walker: Walker, progress: float) -> Episode:
    """A short episode from a plan of the front, most often one with few others near it."""
    generator, units = walker.generator, walker.goals.units
    slots, values = walker.front()
    length = SHORT_MOVES_A_CALL * walker.calls * generator.uniform(0.3, 1.7) + 200
    episode = Episode(length, progress, max(1.0, progress + 1e-9), heat=10 ** -generator.random())
    if not len(slots):
        walker.start_from(walker.state.elite)
        return episode
    spans = np.maximum(np.ptp(values, axis=0), 1e-3 * units)
    rivals = generator.integers(len(slots), size=2)
    extents = [_local_extent(values, spans, rival) for rival in rivals]
    winner = int((extents[1] / spans).sum() > (extents[0] / spans).sum())
    point, extent = values[rivals[winner]], extents[winner]
    if generator.random() < 0.15 or len(slots) == 1:
        extent = units * 10 ** generator.uniform(-1, 1, len(units))
    weights = np.exp(generator.normal(0, 0.4, len(units))) / extent
    aim = Aim(weights)
    if generator.random() < 0.6:
        # Better one objective within bounds on the rest: this finds the front's hollows too.
        limits = point + extent * generator.uniform(-0.6, 0.6, len(units)) * generator.integers(2)
        limits[generator.integers(len(units))] = math.inf
        aim = Aim(np.where(limits < math.inf, 0.5, 1.0) * weights, limits, strictness=6.0)
    makespans = point if aim.limits is None else np.minimum(point + extent, aim.limits)
    makespans = makespans[walker.goals.kinds == MAKESPAN]
    walker.aim(aim, makespans.min(initial=math.inf) - generator.random() * walker.goals.step_hours)
    walker.start_from(walker.state.archive.plans[slots[rivals[winner]]])
    return episode


def _local_extent(values: Vector, spans: Vector, index: int) -> Vector:
    """How far the nearest plans stretch in each objective; its inverse is the front's normal."""
    distances = np.abs((values - values[index]) / spans).sum(axis=1)
    nearest = np.argsort(distances, kind="stable")[: _NEIGHBOURS + 1]
    return np.asarray(np.maximum(np.ptp(values[nearest], axis=0), 1e-3 * spans))
