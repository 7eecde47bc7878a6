"""The engine's run: threads that anneal side by side and pool their fronts every epoch."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from quayline.planning.objectives import natural
from quayline.planning.plan import MAX_PLANS, Plan
from quayline_worker.engine.aims import Aim, Goals
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.calming import calmed, may_have_short_jobs
from quayline_worker.engine.core.layout import Port, Rows
from quayline_worker.engine.core.plans import PlanWriter
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.faults import faults, no_plan
from quayline_worker.engine.kernels.archive import merge
from quayline_worker.engine.strategy import episodes
from quayline_worker.fronts import best_spread
from quayline_worker.task import Outcome, Task

_EPOCH_SECONDS = 0.2
_CHUNK_SECONDS = 0.025
_CHUNKS_A_RUN = 150
_EPOCH_MOVES = 5000
_CHUNK_MOVES = 200
_CALM_FROM = 0.9
_MOVES_A_CALL_FOR_A_TRY = 10
# Large problems keep fewer plans, to bound memory and the time spent checking them.
_MOST_STAYS_KEPT = 200_000
_MOST_STAYS_GIVEN = 60_000


class _Thread:
    """An annealer and its episodes. It counts progress in its own moves, or by the clock."""

    def __init__(self, annealer: Annealer, number: int, task: Task, share: float) -> None:
        """It plans for this share of a limit in seconds."""
        self.annealer, self._monitor, self._share = annealer, task.monitor, share
        total = task.monitor.limit.iterations
        self._quota = None if total is None else max(1, (total + number) // task.threads)
        self._episodes = episodes(annealer, number, task.threads, self.progress)
        self._episode: Episode | None = None
        # Moves a second, on the plan and on a model of it
        self._paces = [3000.0, 3000.0]

    def progress(self) -> float:
        if self._quota is None:
            return min(1.0, self._monitor.share(0) / self._share)
        return self.annealer.iterations / self._quota

    def run_epoch(self, until_seconds: float) -> None:
        if self._quota is None:
            self._run_by_the_clock(until_seconds)
            return
        last = min(self.annealer.iterations + _EPOCH_MOVES, self._quota)
        while (left := last - self.annealer.iterations) > 0:
            most = min(left, _CHUNK_MOVES, 1 + self._quota / _CHUNKS_A_RUN)
            self._iterate(self._current_episode(), most)

    def _run_by_the_clock(self, until: float) -> None:
        """Chunks are long, since threads wait for each other whenever they are in Python, but
        short while the temperature is being found, and at the end of the epoch."""
        longest = min(_CHUNK_SECONDS, (self._monitor.limit.seconds or 0.0) / _CHUNKS_A_RUN)
        while (began := self._monitor.seconds) < until:
            episode = self._current_episode()
            calibrates, kind = episode.calibrates(self.progress()), bool(episode.model)
            seconds = min(longest, until - began, _CHUNK_SECONDS / 4 if calibrates else math.inf)
            began = self._monitor.seconds
            moves = self._iterate(episode, 1 + self._paces[kind] * seconds)
            pace = moves / max(1e-6, self._monitor.seconds - began)
            self._paces[kind] += 0.2 * (min(pace, 3 * self._paces[kind]) - self._paces[kind])

    def _current_episode(self) -> Episode:
        if self._episode is None or self._episode.part(self.progress()) >= 1:
            self._episode = next(self._episodes)
        return self._episode

    def _iterate(self, episode: Episode, most: float) -> int:
        moves = math.ceil(min(most, episode.length - episode.done))
        (episode.model or self.annealer).iterate(episode, self.progress(), moves)
        return moves


def search(task: Task, port: Port, first_plans: Sequence[Rows]) -> Outcome:
    """Search from `first_plans`, of which there is at least one. They may leave calls unplaced."""
    goals, calls = Goals(task.problem, port, task.objectives), len(port.calls)
    capacity = 1 if len(task.objectives) == 1 else min(256, _MOST_STAYS_KEPT // calls)
    generators = np.random.default_rng(task.seed % 2**64).spawn(task.threads)
    annealers = [Annealer(goals, capacity, generator) for generator in generators]
    for annealer in annealers:
        annealer.aim(Aim(1 / goals.units))
        for stays in first_plans:
            annealer.start_from(stays)
    calms, first_values = may_have_short_jobs(port), annealers[0].front()[1]
    share = _CALM_FROM if calms and task.monitor.limit.seconds else 1.0
    threads = [_Thread(annealer, number, task, share) for number, annealer in enumerate(annealers)]
    _run(task, threads, share)
    slots, values = annealers[0].front()
    if not len(slots):
        found = min(
            (faults(task.problem, port, annealer.state.best) for annealer in annealers), key=len
        )
        raise no_plan("No valid plan was found. In the nearest one,", found)
    kept = best_spread(values, min(MAX_PLANS, _MOST_STAYS_GIVEN // calls))
    annealer = annealers[0]
    first, *others = annealer.state.archive.plans[slots[kept]]
    first, writer = annealer.smoothed(first), PlanWriter(task.problem, port)
    written: Iterable[Plan] = map(writer.write, map(annealer.smoothed, others))
    if calms:
        # The other plans are final, and calming takes whatever time they leave.
        written = list(written)
        first = calmed(annealer, first, _tries(task, calls), first_values)
        _report(task, annealers)
    task.monitor.stop_clock()
    plans = [writer.write(first), *written]
    return Outcome(plans, sum(annealer.iterations for annealer in annealers))


def _tries(task: Task, calls: int) -> Iterable[object]:
    """For calming: as many as the time allows, or in proportion to the iterations."""
    if (iterations := task.monitor.limit.iterations) is not None:
        return range(iterations // (_MOVES_A_CALL_FOR_A_TRY * calls))
    return iter(lambda: task.monitor.is_over(0), True)


def _run(task: Task, threads: list[_Thread], share: float) -> None:
    """Search for this share of the limit, or for all of it while there is no valid plan."""
    monitor, annealers = task.monitor, [thread.annealer for thread in threads]
    with ThreadPoolExecutor(len(threads)) as pool:
        while True:
            _pool_fronts(annealers)
            iterations, has_plans = _report(task, annealers), len(annealers[0].front()[0]) > 0
            has_had_share = monitor.share(iterations) >= share - 1e-9
            if monitor.is_over(iterations) or (has_plans and has_had_share):
                return
            seconds = monitor.limit.seconds or 0.0
            until = min(seconds, monitor.seconds + min(_EPOCH_SECONDS, seconds / 20))
            until = min(until, share * seconds) if has_plans else until
            others = [pool.submit(thread.run_epoch, until) for thread in threads[1:]]
            threads[0].run_epoch(until)
            for epoch in others:
                epoch.result()


def _report(task: Task, annealers: list[Annealer]) -> int:
    """Tell the monitor of the first thread's front. Gives the iterations of all."""
    iterations = sum(annealer.iterations for annealer in annealers)
    points = annealers[0].front()[1].tolist()
    task.monitor.report(iterations, [natural(point, task.objectives) for point in points])
    return iterations


def _pool_fronts(annealers: list[Annealer]) -> None:
    first, *others = (annealer.state.archive for annealer in annealers)
    for other in others:
        merge(first, other)
    for other in others:
        merge(other, first)
