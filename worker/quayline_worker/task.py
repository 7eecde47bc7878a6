"""What every method is given, and what it gives back."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from quayline.planning.errors import InputError
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem


@dataclass(frozen=True)
class Limit:
    """When to stop: after wall time spent searching, or repeatably after so many iterations.

    A paper's method that reaches its published end sooner starts again if `restarts`, or else ends.
    """

    seconds: float | None = None
    iterations: int | None = None
    restarts: bool = True

    def __post_init__(self) -> None:
        given = [value for value in (self.seconds, self.iterations) if value is not None]
        if len(given) != 1:
            raise InputError("give either seconds or iterations")
        if not 0 < given[0] < math.inf:
            raise InputError("seconds or iterations must be above zero")


PUBLISHED_LENGTH = Limit(iterations=10**12, restarts=False)


@dataclass(frozen=True)
class Progress:
    """`stage` is "compiling" or "searching". `points` are the front so far, unchecked figures
    for the chosen objectives: enough to draw it growing, with no plan to show."""

    stage: str
    share: float
    seconds: float
    iterations: int
    points: Sequence[dict[str, float]] = ()


class Monitor:
    """A method's clock, and its line to whoever watches or stops it."""

    def __init__(
        self,
        limit: Limit,
        on_progress: Callable[[Progress], None] | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> None:
        self.limit = limit
        self._on_progress = on_progress
        self._should_stop = should_stop
        self.start_clock()

    def start_clock(self) -> None:
        """Call once the kernels are loaded: compiling is not searching."""
        self._began, self._ended = time.perf_counter(), math.inf

    def stop_clock(self) -> None:
        """Nor is writing the plans."""
        self._ended = time.perf_counter()

    @property
    def seconds(self) -> float:
        return min(time.perf_counter(), self._ended) - self._began

    def share(self, iterations: int) -> float:
        """How much of the limit is used, from 0 to 1."""
        if self.limit.seconds is not None:
            return min(1.0, self.seconds / self.limit.seconds)
        return min(1.0, iterations / (self.limit.iterations or 1))

    def is_stopped(self) -> bool:
        return self._should_stop is not None and self._should_stop()

    def is_over(self, iterations: int) -> bool:
        return self.share(iterations) >= 1 or self.is_stopped()

    def report(self, iterations: int, points: Sequence[dict[str, float]]) -> None:
        if self._on_progress:
            share = self.share(iterations)
            self._on_progress(Progress("searching", share, self.seconds, iterations, points))

    def report_compiling(self) -> None:
        if self._on_progress:
            self._on_progress(Progress("compiling", 0.0, 0.0, 0))


@dataclass(frozen=True)
class Task:
    problem: Problem
    objectives: tuple[str, ...]
    monitor: Monitor
    seed: int = 0
    threads: int = 1
    # Plans to start from. They may break rules, and may lack calls or hold others.
    start_from: Sequence[Plan] = ()


@dataclass(frozen=True)
class Outcome:
    """A method's plans, not yet checked or measured, and any bounds that it proved."""

    plans: Sequence[Plan]
    iterations: int = 0
    bounds: dict[str, float] = field(default_factory=dict)
