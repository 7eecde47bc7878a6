"""One thread's walk through the plans: a state, and the episode of annealing it is in."""

import math
from dataclasses import dataclass

import numpy as np

from quayline_worker.engine.aims import Aim, Goals
from quayline_worker.engine.core.layout import NOWHERE, Rows
from quayline_worker.engine.kernels.annealing import anneal
from quayline_worker.engine.kernels.state import new_state
from quayline_worker.engine.moves import adapt, new_moves

# The first part of an episode finds the temperature at which this share of moves goes uphill.
UPHILL_SHARE = 0.06
WARM_PART = 0.15
COOLING = 15.0
# The last part is all but greedy.
QUENCH_PART = 0.03
_COLDEST, _HOTTEST = 1e-7, 50.0


@dataclass
class Episode:
    """Ends after `length` moves or when the run's progress reaches `until`, whichever is first.

    `heat` scales the thread's temperature. Only an episode at full heat calibrates it.
    """

    length: float
    since: float
    until: float
    heat: float = 1.0
    cooling: float = COOLING
    done: int = 0

    def part(self, progress: float) -> float:
        return max(self.done / self.length, (progress - self.since) / (self.until - self.since))


class Walker:
    def __init__(self, goals: Goals, capacity: int, generator: np.random.Generator) -> None:
        self.goals, self.generator = goals, generator
        self.state = new_state(goals.port, goals.tariffs, new_moves(), capacity, generator)
        self.calls = len(goals.port.calls)
        self.temperature = 0.3
        self.iterations = 0

    def front(self) -> tuple[Rows, Rows]:
        """The slots of the archive that are in use, and their objective values."""
        slots = self.state.archive.is_used.nonzero()[0]
        return slots, self.state.archive.values[slots, :-1]

    def aim(self, aim: Aim, makespan: float = math.inf) -> None:
        self.goals.point(self.state, aim, makespan)

    def start_from(self, stays: Rows) -> None:
        """Make these stays the current plan, and insert the calls that they leave out."""
        state, calls = self.state, self.goals.port.calls
        state.stays[: self.calls] = stays
        missing = (stays["place"] == NOWHERE).nonzero()[0]
        wanted = calls["earliest"]
        if state.tariff["change"] > 0:
            wanted = np.maximum(wanted, calls["previous_start"])
        keys = calls["eta_min"], wanted, ~calls["is_alongside"], ~calls["time_is_fixed"]
        state.picks["call"][: len(missing)] = missing[np.lexsort([key[missing] for key in keys])]
        state.tally["picked"], state.tally["is_stale"] = len(missing), True
        anneal(state, 0, 1.0, 1.0)

    def walk(self, episode: Episode, progress: float, moves: int) -> None:
        """Make some moves at the temperature that the episode has come to."""
        part, tally = episode.part(progress), self.state.tally
        cooled = max(0.0, part - WARM_PART) / (1 - WARM_PART)
        temperature = episode.heat * self.temperature / episode.cooling**cooled
        if part > 1 - QUENCH_PART:
            temperature = _COLDEST
        tally["uphill"] = 0
        anneal(self.state, moves, temperature, temperature)
        episode.done += moves
        self.iterations += moves
        if part < WARM_PART and episode.heat == 1:
            expected = UPHILL_SHARE * moves
            error = (expected - tally["uphill"]) / (expected + 10)
            self.temperature *= math.exp(0.3 * max(-1.0, error))
            self.temperature = min(max(self.temperature, _COLDEST), _HOTTEST)
        adapt(self.state.moves)
