"""One stretch of annealing, and how its temperature falls."""

import math
from dataclasses import dataclass
from typing import Protocol

from quayline_worker.engine.core.layout import Rows

# An episode holds its heat at first, then cools steadily, and ends all but greedy.
_WARM_PART = 0.15
_COOLING = 15.0
_QUENCH_PART = 0.03
_UNHURRIED_MOVES_A_CALL = 500


class Mover(Protocol):
    def iterate(self, episode: "Episode", progress: float, moves: int) -> None: ...


@dataclass
class Episode:
    """Ends after `length` moves or when the run's progress reaches `until`, whichever is first.

    `heat` scales the thread's temperature. With a `window`, moves begin only at those calls.
    With a `model`, a sketch or rules of dispatch, they are made on that instead of the plan.
    """

    length: float
    since: float
    until: float
    heat: float = 1.0
    cools: bool = True
    window: Rows | None = None
    model: Mover | None = None
    done: int = 0

    def part(self, progress: float) -> float:
        """How much of it is over, from 0 to 1."""
        if progress >= self.until:
            return 1.0
        by_progress = (progress - self.since) / (self.until - self.since)
        return min(1.0, max(self.done / self.length, by_progress))

    def calibrates(self, progress: float) -> bool:
        is_warm = not self.cools or self.part(progress) < _WARM_PART
        return self.heat == 1 and is_warm and not self.model

    def warmth(self, progress: float) -> float:
        if not self.cools:
            return self.heat
        part = self.part(progress)
        cooled = max(0.0, part - _WARM_PART) / (1 - _WARM_PART)
        warmth = self.heat / max(2.0, _COOLING * self.heat) ** cooled
        return float(warmth / 10 if part > 1 - _QUENCH_PART else warmth)

    def hurry(self, progress: float, calls: int) -> float:
        """Below 1 if the run leaves too few moves to recover from full heat."""
        if self.heat < 1 or not self.cools:
            return 1.0
        share = self.moves_in_all(progress) / (_UNHURRIED_MOVES_A_CALL * calls)
        return min(1.0, max(0.05, math.sqrt(share)))

    def moves_in_all(self, progress: float) -> float:
        """How many it will have made by its end, at the pace so far."""
        return min(self.length, (self.done + 20) / max(self.part(progress), 1e-9))
