"""Which episodes a thread goes through: where each starts, what it aims at, and for how long."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from quayline_worker.engine.aims import Aim
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import Rows, unplaced_stays
from quayline_worker.engine.core.prices import MAKESPAN
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.filling import fill_in
from quayline_worker.engine.holding import choose_hold
from quayline_worker.engine.sketching import Sketch, is_worth_sketching, with_those_waiting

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

_WARM_UP_SHARE = 0.08
_WARM_UP_HEAT = 0.6
_SKETCH_SHARE = 0.5
_SKETCH_MOVES_A_CALL = 500
_SKETCH_GROWTH = 1.5
_MENDING_HEAT = 0.3
_MENDING_MOVES_A_CALL = 45
_PERIOD_CALLS = 10, 26
_PERIOD_HEAT = 0.5, 1.0
_PERIOD_MOVES_A_CALL = 80
_PERIODS_MOVES_A_CALL = 1000
_WORSE_KIND_CHANCE = 0.2

_MOST_CALLS_AS_A_WHOLE = 300
_WINDOWS_FROM = 0.3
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
    for (aim, _), until in zip(ends, _ENDS_SHARE * efforts / efforts[-1], strict=True):
        last_move = annealer.iterations + _MOST_END_MOVES_A_CALL * annealer.calls
        for episode in _Descent(annealer, aim, progress).until(until):
            if annealer.iterations >= last_move:
                break
            yield episode
    yield from fill_in(annealer, progress)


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
            self._start_from_best()
            yield self._episode(1.0, began + _WINDOWS_FROM * (end - began))
            yield from self._from_best(_WINDOW_HEAT, end, _WINDOW_CALLS)
        else:
            yield from self._restarts(began + _POLISH_FROM * (end - began))
            yield from self._from_best(_POLISH_HEAT, end)

    def _restarts(self, end: float) -> Iterator[Episode]:
        """A restart rethinks which calls should wait longest, and smaller episodes show what that
        is worth. Its best parts are then spliced with those of the best plan so far."""
        annealer, held = self.annealer, list[int]()
        self._start_from_best()
        if is_worth_sketching(annealer):
            yield from self._warm_up(end)
        else:
            yield self._episode(1.0, end)
            yield from self._mild_episodes(end)
        # The energy that each kind of restart last reached. One not yet tried gets its turn first.
        sketched = perturbed = -math.inf
        length = float(_SKETCH_MOVES_A_CALL * annealer.calls)
        while self.progress() < end:
            self._start_from_best()
            sketches = sketched <= perturbed
            if sketched > -math.inf and annealer.generator.random() < _WORSE_KIND_CHANCE:
                sketches = not sketches
            if sketches and is_worth_sketching(annealer):
                yield from self._sketch(length, end)
                sketched, length = annealer.state.tally["best_energy"], length * _SKETCH_GROWTH
                yield from self._sketch_busy_periods(end)
            else:
                yield from self._perturb(held, end)
                yield from self._mild_episodes(end)
                perturbed = annealer.state.tally["best_energy"]

    def _warm_up(self, end: float) -> Iterator[Episode]:
        """Find the temperature, and a fair plan that shows how long the queues really are."""
        since, length = self.progress(), _MELTING_MOVES_A_CALL * self.annealer.calls
        span = _WARM_UP_SHARE * (end - since)
        yield Episode(length, since, since + span / 4, cools=False)
        yield self._episode(_WARM_UP_HEAT, since + span)

    def _mild_episodes(self, end: float) -> Iterator[Episode]:
        for _ in range(_MILD_EPISODES):
            if self.progress() < end:
                self.annealer.start_from(self.annealer.state.best)
                yield self._episode(self.annealer.generator.uniform(*_MILD_HEAT), end)

    def _sketch(self, length: float, end: float, window: Rows | None = None) -> Iterator[Episode]:
        """Anneal the order of the queues, follow it, and mend what that model does not see."""
        annealer, since = self.annealer, self.progress()
        heat, until, calls = 1.0, since + _SKETCH_SHARE * (end - since), annealer.calls
        if window is not None:
            heat, until, calls = annealer.generator.uniform(*_PERIOD_HEAT), end, len(window)
        sketch = Sketch(annealer, window)
        yield Episode(length, since, until, heat, sketch=sketch)
        sketch.carry_out()
        annealer.forget_best()
        length = _MENDING_MOVES_A_CALL * calls
        yield Episode(length, self.progress(), end, _MENDING_HEAT, window=window)

    def _sketch_busy_periods(self, end: float) -> Iterator[Episode]:
        """One period of the best plan at a time, so that the hardest gets many tries."""
        annealer = self.annealer
        last_move = annealer.iterations + _PERIODS_MOVES_A_CALL * annealer.calls
        while self.progress() < end and annealer.iterations < last_move:
            self._start_from_best()
            if not is_worth_sketching(annealer):
                return
            width = int(annealer.generator.integers(*_PERIOD_CALLS))
            window = with_those_waiting(annealer, annealer.choose_window(width))
            yield from self._sketch(_PERIOD_MOVES_A_CALL * len(window), end, window)

    def _perturb(self, held: list[int], end: float) -> Iterator[Episode]:
        """Hold a large call back, or else melt the whole plan."""
        annealer, generator = self.annealer, self.annealer.generator
        hold = choose_hold(annealer.state, held, generator)
        if hold and (not held or generator.random() < _HOLD_CHANCE):
            held.append(hold.call)
            annealer.hold_back(hold)
            heat = _HOLD_HEAT
        else:
            heat = _MOST_REHEAT ** generator.uniform(0.01, 1)
            length = _MELTING_MOVES_A_CALL * annealer.calls
            yield Episode(length, self.progress(), end, heat, cools=False)
        # The plan as it was before must not be remembered.
        annealer.forget_best()
        yield self._episode(heat, end)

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
