"""Which episodes a thread goes through: where each starts, what it aims at, and for how long."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from quayline_worker.engine.aims import Aim
from quayline_worker.engine.core.layout import unplaced_stays
from quayline_worker.engine.core.prices import MAKESPAN
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.filling import fill_in
from quayline_worker.engine.holding import choose_hold
from quayline_worker.engine.walker import Walker

# Gives the run's progress, from 0 to 1.
Progress = Callable[[], float]

# With several objectives, the ends of the front get this share of the run, or less
# where that is plenty.
_ENDS_SHARE = 0.35
_MOST_END_MOVES_A_CALL = 2500
_OTHER_OBJECTIVES_WEIGHT = 0.01

_MOVES_A_CALL = 450
_MELTING_MOVES_A_CALL = 60
_MOST_REHEAT = 4.0
_HOLD_CHANCE = 0.6
_HOLD_HEAT = 0.8
_MILD_EPISODES = 2
_MILD_HEAT = 0.2, 0.7
_POLISH_FROM = 0.8
_POLISH_HEAT = 0.12, 0.45

_MOST_CALLS_AS_A_WHOLE = 300
_WINDOWS_FROM = 0.3
_WINDOW_CALLS = 40
_WINDOW_MOVES = 6000
_WINDOW_HEAT = 0.4, 0.99


def itinerary(walker: Walker, thread: int, threads: int, progress: Progress) -> Iterator[Episode]:
    """Episodes without end. Each leaves the walker ready to begin it."""
    units = walker.goals.units
    if len(units) == 1:
        yield from _Pursuit(walker, Aim(1 / units), progress).until(math.nextafter(1, 2))
    ends = _ends_to_find(walker, thread, threads)
    efforts = np.cumsum([effort for _, effort in ends], dtype=float)
    for (aim, _), until in zip(ends, _ENDS_SHARE * efforts / efforts[-1], strict=True):
        last_move = walker.iterations + _MOST_END_MOVES_A_CALL * walker.calls
        for episode in _Pursuit(walker, aim, progress).until(until):
            if walker.iterations >= last_move:
                break
            yield episode
    yield from fill_in(walker, progress)


def _ends_to_find(walker: Walker, thread: int, threads: int) -> list[tuple[Aim, int]]:
    """The ends of the front that this thread looks for, each with its share of effort. A thread
    that has only easy ones goes on to help with the hardest."""
    goals, count = walker.goals, len(walker.goals.units)
    if thread >= count:
        return [(Aim(walker.generator.dirichlet(np.ones(count)) / goals.units), 1)]
    own = goals.hardest_first[thread : None if thread == threads - 1 else thread + 1]
    if goals.is_easy[own].all() and not goals.is_easy.all():
        own = np.append(own, goals.hardest_first[0])
    weights = np.maximum(np.eye(count), _OTHER_OBJECTIVES_WEIGHT) / goals.units
    return [(Aim(weights[goal]), 1 if goals.is_easy[goal] else 4) for goal in own]


@dataclass
class _Pursuit:
    """The search for the best plan in one direction."""

    walker: Walker
    aim: Aim
    progress: Progress

    def until(self, end: float) -> Iterator[Episode]:
        walker, began = self.walker, self.progress()
        walker.aim(self.aim, self._makespan_to_beat())
        walker.start_from(unplaced_stays(walker.calls))
        if walker.calls > _MOST_CALLS_AS_A_WHOLE:
            self._start_from_best()
            yield self._episode(1.0, began + _WINDOWS_FROM * (end - began))
            yield from self._from_best(_WINDOW_HEAT, end, _WINDOW_CALLS)
        else:
            yield from self._lineages(began + _POLISH_FROM * (end - began))
            yield from self._from_best(_POLISH_HEAT, end)

    def _lineages(self, end: float) -> Iterator[Episode]:
        """A hot episode rethinks which calls should wait longest, and mild ones show what that is
        worth. The lineage's best parts are then spliced with those of the best plan so far."""
        walker, held = self.walker, list[int]()
        self._start_from_best()
        yield self._episode(1.0, end)
        while self.progress() < end:
            for _ in range(_MILD_EPISODES):
                if self.progress() < end:
                    walker.start_from(walker.state.elite)
                    yield self._episode(walker.generator.uniform(*_MILD_HEAT), end)
            if self.progress() < end:
                yield from self._shake_up(held, end)

    def _shake_up(self, held: list[int], end: float) -> Iterator[Episode]:
        """Hold a large call back, or else melt the whole plan."""
        walker, generator = self.walker, self.walker.generator
        self._start_from_best()
        hold = choose_hold(walker.state, held, generator)
        if hold and (not held or generator.random() < _HOLD_CHANCE):
            held.append(hold.call)
            walker.hold_back(hold)
            heat = _HOLD_HEAT
        else:
            heat = _MOST_REHEAT ** generator.uniform(0.01, 1)
            length = _MELTING_MOVES_A_CALL * walker.calls
            yield Episode(length, self.progress(), end, heat, cools=False)
        # The plan as it was before must not be remembered.
        walker.forget_elite()
        yield self._episode(heat, end)

    def _from_best(
        self, heat: tuple[float, float], end: float, width: int | None = None
    ) -> Iterator[Episode]:
        """Threads that work on different windows of one plan add up their gains by splicing."""
        while self.progress() < end:
            self._start_from_best()
            yield self._episode(self.walker.generator.uniform(*heat), end, width)

    def _episode(self, heat: float, end: float, width: int | None = None) -> Episode:
        walker, since = self.walker, self.progress()
        if walker.goals.weight_of(self.aim, MAKESPAN) > 0.5:
            # The time to beat soon goes out of date.
            end = min(end, since + 0.1)
            walker.aim(self.aim, self._makespan_to_beat())
            walker.start_from(walker.state.stays[: walker.calls])
        length = _WINDOW_MOVES if width else _MOVES_A_CALL * walker.calls * min(heat, 1)
        return Episode(length, since, end, heat, width=width)

    def _start_from_best(self) -> None:
        slots, values = self.walker.front()
        state = self.walker.state
        if len(slots):
            self.walker.start_from(state.archive.plans[slots[np.argmin(values @ self.aim.weights)]])
        else:
            self.walker.start_from(state.elite)

    def _makespan_to_beat(self) -> float:
        goals, values = self.walker.goals, self.walker.front()[1]
        is_makespan = goals.kinds == MAKESPAN
        if not (len(values) and is_makespan.any()):
            return math.inf
        best = values[np.argmin(values @ self.aim.weights), is_makespan].item()
        return float(best - goals.stay_hours * self.walker.generator.random() ** 3)
