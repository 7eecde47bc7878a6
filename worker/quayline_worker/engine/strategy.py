"""Which episodes a thread goes through: where each starts, what it aims at, and for how long."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass

import numpy as np

from quayline_worker.engine.aims import FEW_CALLS, Aim
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import FLEXIBLE, unplaced_stays
from quayline_worker.engine.core.prices import MAKESPAN
from quayline_worker.engine.dispatching import Dispatcher, is_worth_dispatching
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.filling import fill_in
from quayline_worker.engine.sketching import is_worth_sketching, sketch_and_mend

# Gives the run's progress, from 0 to 1.
Progress = Callable[[], float]

# With several objectives, the ends of the front get this share of the run, or less
# where that is plenty.
_ENDS_SHARE, _ENDS_SHARE_IF_DISPATCHING = 0.35, 0.25
_MOST_END_MOVES_A_CALL = 700
_OTHER_OBJECTIVES_WEIGHT = 0.01

_MOVES_A_CALL = 450
_MILD_EPISODES = 2
_MILD_HEAT = 0.2, 0.7
_POLISH_FROM = 0.8
_POLISH_HEAT = 0.12, 0.45

_WARM_UP_SHARE, _WARM_UP_MOVES_A_CALL = 0.03, 60
_FIRST_SKETCH_SHARES = 0.15, 0.3
_SKETCH_MOVES_A_CALL = 43
_SKETCH_GROWTH, _LARGE_SKETCH_GROWTH = 1.5, 6
_LEAST_DOUBT = 0.4
_MENDING_MOVES_A_CALL = 30
# Annealing keeps this share of the restarts, for what the sketches' model cannot see.
_ANNEALING_SHARE = 0.3
_NEW_START_CHANCE, _HEAT_AFTER_A_SKETCH = 0.6, 0.8
_DISPATCH_MOVES_A_CALL = 150

_MOST_CALLS_AS_A_WHOLE = 300
_WINDOWS_FROM = 0.75
_WINDOW_CALLS = 40
_WINDOW_MOVES = 6000
_WINDOW_HEAT = 0.4, 0.99


def episodes(
    annealer: Annealer, thread: int, threads: int, progress: Progress
) -> Iterator[Episode]:
    """Episodes without end. Each leaves the annealer ready to begin it."""
    units = annealer.goals.units
    if len(units) == 1:
        yield from _Descent(annealer, Aim(1 / units), progress).until(math.nextafter(1, 2))
    ends = _ends_to_find(annealer, thread, threads)
    efforts = np.cumsum([effort for _, effort in ends], dtype=float)
    share = _ENDS_SHARE_IF_DISPATCHING if is_worth_dispatching(annealer.goals) else _ENDS_SHARE
    for (aim, _), until in zip(ends, share * efforts / efforts[-1], strict=True):
        last_move = annealer.iterations + _MOST_END_MOVES_A_CALL * annealer.calls
        for episode in _Descent(annealer, aim, progress).until(until):
            if annealer.iterations >= last_move:
                break
            yield episode
    yield from fill_in(annealer, (thread + 0.5) / threads, progress)


def _ends_to_find(annealer: Annealer, thread: int, threads: int) -> list[tuple[Aim, int]]:
    """The ends of the front that this thread looks for, each with its share of effort. A thread
    that has only easy ones goes on to help with the hardest."""
    goals, count = annealer.goals, len(annealer.goals.units)
    if thread >= count:
        return [(Aim(annealer.generator.dirichlet(np.ones(count)) / goals.units), 1)]
    own = goals.hardest_first[thread : None if thread == threads - 1 else thread + 1]
    if goals.is_easy[own].all() and not goals.is_easy.all():
        own = np.append(own, goals.hardest_first[0])
    weights = np.maximum(np.eye(count), _OTHER_OBJECTIVES_WEIGHT) / goals.units
    return [(Aim(weights[goal]), 1 if goals.is_easy[goal] else 4) for goal in own]


@dataclass
class _Descent:
    """The search for the best plan in one direction."""

    annealer: Annealer
    aim: Aim
    progress: Progress

    def until(self, end: float) -> Iterator[Episode]:
        annealer, began = self.annealer, self.progress()
        annealer.aim(self.aim, self._makespan_to_beat())
        annealer.start_from(unplaced_stays(annealer.calls))
        if annealer.calls > _MOST_CALLS_AS_A_WHOLE:
            yield from self._restarts(began + _WINDOWS_FROM * (end - began))
            yield from self._from_best(_WINDOW_HEAT, end, _WINDOW_CALLS)
        else:
            yield from self._restarts(began + _POLISH_FROM * (end - began))
            yield from self._from_best(_POLISH_HEAT, end)

    def _restarts(self, end: float) -> Iterator[Episode]:
        """A restart rethinks which calls should wait longest, and its best parts are then spliced
        with those of the best plan so far. Sketches do that best, ever wider ones. For flexible
        cranes they only give annealing somewhere new to start."""
        annealer, began = self.annealer, self.annealer.iterations
        length = float(_SKETCH_MOVES_A_CALL * annealer.calls)
        self._start_from_best()
        may_sketch = is_worth_sketching(annealer) and (yield from self._first_sketches(length, end))
        if annealer.goals.port.rules["crane_mode"] == FLEXIBLE:
            # Annealing alone can change the order of a few calls.
            needs_new_starts = may_sketch and annealer.calls > FEW_CALLS
            yield from self._flexible_restarts(length if needs_new_starts else 0, end)
            return
        # A large problem has time for too few sketches to gain by their variety.
        is_large = annealer.calls > _MOST_CALLS_AS_A_WHOLE
        annealed, last_sketch = _MOVES_A_CALL * annealer.calls, 0.0
        # A sketch in much less time than the one before would only be narrower.
        while (since := self.progress()) + last_sketch / 2 < end:
            self._start_from_best()
            moves = annealer.iterations
            is_due = annealed > _ANNEALING_SHARE * (moves - began)
            if may_sketch and is_due and is_worth_sketching(annealer):
                length *= _LARGE_SKETCH_GROWTH if is_large else _SKETCH_GROWTH
                doubt = 0.0 if is_large else annealer.generator.uniform(_LEAST_DOUBT, 1)
                yield from self._sketch(length, end, doubt)
                last_sketch = self.progress() - since
            else:
                yield from self._anneal(1.0, end)
                annealed += annealer.iterations - moves

    def _flexible_restarts(self, sketch_length: float, end: float) -> Iterator[Episode]:
        goals, sketches = self.annealer.goals, False
        # A front is dispatched between its ends.
        dispatches = len(goals.units) == 1 and is_worth_dispatching(goals)
        dispatcher = Dispatcher(self.annealer)
        while self.progress() < end:
            self._start_from_best()
            if dispatches:
                length = _DISPATCH_MOVES_A_CALL * self.annealer.calls
                yield from dispatcher.episodes(length, self.progress, end)
                self._start_from_best()
            is_new = sketches and (yield from self._sketch(sketch_length, end, doubt=1.0))
            yield from self._anneal(_HEAT_AFTER_A_SKETCH if is_new else 1.0, end)
            sketches = sketch_length > 0 and self.annealer.generator.random() < _NEW_START_CHANCE

    def _first_sketches(self, length: float, end: float) -> Generator[Episode, None, bool]:
        """Find the temperature, and a fair plan that shows how long the queues really are.

        False if the run is too short for a sketch.
        """
        since, moves = self.progress(), _WARM_UP_MOVES_A_CALL * self.annealer.calls
        yield Episode(moves, since, since + _WARM_UP_SHARE * (end - since), cools=False)
        is_through = False
        for share in _FIRST_SKETCH_SHARES:
            self._start_from_best()
            is_through |= yield from self._sketch(length, since + share * (end - since))
        return is_through

    def _sketch(
        self, length: float, end: float, doubt: float = 0.0
    ) -> Generator[Episode, None, bool]:
        lengths = length, _MENDING_MOVES_A_CALL * self.annealer.calls
        return sketch_and_mend(self.annealer, lengths, self.progress, end, doubt)

    def _anneal(self, heat: float, end: float) -> Iterator[Episode]:
        """At this heat, and then more mildly to show what the outcome is worth."""
        annealer = self.annealer
        annealer.forget_best()
        yield self._episode(heat, end)
        for _ in range(_MILD_EPISODES):
            if self.progress() < end:
                annealer.start_from(annealer.state.best)
                yield self._episode(annealer.generator.uniform(*_MILD_HEAT), end)

    def _from_best(
        self, heat: tuple[float, float], end: float, width: int | None = None
    ) -> Iterator[Episode]:
        """Threads that work on different windows of one plan add up their gains by splicing."""
        while self.progress() < end:
            self._start_from_best()
            yield self._episode(self.annealer.generator.uniform(*heat), end, width)

    def _episode(self, heat: float, end: float, width: int | None = None) -> Episode:
        annealer, since = self.annealer, self.progress()
        if annealer.goals.weight_of(self.aim, MAKESPAN) > 0.5:
            # The time to beat soon goes out of date.
            end = min(end, since + 0.1)
            annealer.aim(self.aim, self._makespan_to_beat())
            annealer.start_from(annealer.state.stays[: annealer.calls])
        length = _WINDOW_MOVES if width else _MOVES_A_CALL * annealer.calls * min(heat, 1)
        window = annealer.choose_window(width) if width else None
        return Episode(length, since, end, heat, window=window)

    def _start_from_best(self) -> None:
        slots, values = self.annealer.front()
        state = self.annealer.state
        if len(slots):
            self.annealer.start_from(
                state.archive.plans[slots[np.argmin(values @ self.aim.weights)]]
            )
        else:
            self.annealer.start_from(state.best)

    def _makespan_to_beat(self) -> float:
        goals, values = self.annealer.goals, self.annealer.front()[1]
        is_makespan = goals.kinds == MAKESPAN
        if not (len(values) and is_makespan.any()):
            return math.inf
        best = values[np.argmin(values @ self.aim.weights), is_makespan].item()
        return float(best - goals.stay_hours * self.annealer.generator.random() ** 3)
