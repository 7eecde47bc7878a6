"""One thread's simulated annealing: its state, its temperature and where it looks."""

import math

import numpy as np

from quayline_worker.engine.aims import Aim, Goals, Vector
from quayline_worker.engine.core.layout import NOWHERE, Rows
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.kernels.annealing import anneal
from quayline_worker.engine.kernels.state import new_state
from quayline_worker.engine.operators import adapt, new_operators

# A thread's temperature is the one at which this share of its moves goes uphill.
_UPHILL_SHARE = 0.06
_FIRST_TEMPERATURE, _COLDEST, _HOTTEST = 0.3, 1e-7, 50.0
# The attention that a call gets is its own excess price and the mean of so many calls
# around it, plus this share of the mean.
_NEARBY = 21
_EVEN_ATTENTION = 0.3


class Annealer:
    def __init__(self, goals: Goals, capacity: int, generator: np.random.Generator) -> None:
        self.goals, self.generator = goals, generator
        self.state = new_state(goals.port, goals.tariffs, new_operators(), capacity, generator)
        self.calls = len(goals.port.calls)
        self.temperature = _FIRST_TEMPERATURE
        self.iterations = 0

    def front(self) -> tuple[Rows, Rows]:
        """The slots of the archive that are in use, and their objective values."""
        slots = self.state.archive.is_used.nonzero()[0]
        return slots, self.state.archive.values[slots, :-1]

    def values(self) -> Vector:
        """The objective values of the current plan."""
        return np.array(self.state.goals["current"][:-1])

    def aim(self, aim: Aim, makespan: float = math.inf) -> None:
        self.goals.point(self.state, aim, makespan)

    def forget_best(self) -> None:
        self.state.best[:] = self.state.stays[: self.calls]
        self.state.tally["best_energy"] = self.state.tally["energy"]

    def start_from(self, stays: Rows) -> None:
        """Make these stays the current plan, and insert the calls that they leave out."""
        calls = self.goals.port.calls
        wanted = calls["earliest"]
        if self.state.tariff["change"] > 0:
            wanted = np.maximum(wanted, calls["previous_start"])
        self.rebuild(stays, wanted, np.full(self.calls, self.state.settings["pad_share"]))

    def smoothed(self, stays: Rows) -> Rows:
        """The same plan, with the same objective values, less its needless changes of crane."""
        self.state.settings["smooths"] = True
        self.start_from(stays)
        self.state.settings["smooths"] = False
        return self.state.stays[: self.calls].copy()

    def rebuild(self, stays: Rows, order: Rows, pad_shares: Vector) -> None:
        """As `start_from`, given each call's rank and the share of a full buffer to give it."""
        state, calls = self.state, self.goals.port.calls
        state.stays[: self.calls] = stays
        missing = (stays["place"] == NOWHERE).nonzero()[0]
        keys = calls["eta_min"], order, ~calls["is_alongside"], ~calls["time_is_fixed"]
        missing = missing[np.lexsort([key[missing] for key in keys])]
        picks = state.picks[: len(missing)]
        picks["call"], picks["key"] = missing, pad_shares[missing]
        state.tally["picked"], state.tally["is_stale"] = len(missing), True
        anneal(state, 0, 1.0, 1.0)

    def iterate(self, episode: Episode, progress: float, moves: int) -> None:
        """Make some moves at the temperature that the episode has come to."""
        self._begin_moves_at(np.arange(self.calls) if episode.window is None else episode.window)
        hurry, calibrates = episode.hurry(progress, self.calls), episode.calibrates(progress)
        first = self.temperature * hurry * episode.warmth(progress)
        episode.done += moves
        self.state.tally["uphill"] = 0
        anneal(self.state, moves, first, self.temperature * hurry * episode.warmth(progress))
        self.iterations += moves
        if calibrates:
            self._calibrate(_UPHILL_SHARE * hurry * moves)
        adapt(self.state.operators)

    def drift(self, calls: Rows, moves: int, temperature: float) -> None:
        """Make moves at these calls."""
        self._begin_moves_at(calls)
        anneal(self.state, moves, temperature, temperature)

    def _calibrate(self, expected_uphill: float) -> None:
        error = (expected_uphill - self.state.tally["uphill"]) / (expected_uphill + 10)
        warmer = self.temperature * math.exp(0.3 * max(-1.0, error))
        self.temperature = min(max(warmer, _COLDEST), _HOTTEST)

    def choose_window(self, width: int) -> Rows:
        """So many calls that berth one after another, mostly where the plan is dearest."""
        in_order, weights = self.attention()
        middle = np.searchsorted(weights, self.generator.random() * weights[-1])
        return in_order[max(0, min(middle - width // 2, self.calls - width)) :][:width]

    def attention(self) -> tuple[Rows, Vector]:
        """The calls by start, and the running total of the attention that they deserve."""
        stays = self.state.stays[: self.calls]
        in_order = np.argsort(stays["start"], kind="stable")
        excess = (stays["price"] - self.state.notes["floor"][: self.calls])[in_order].clip(0, 100)
        nearby = np.convolve(excess, np.ones(_NEARBY) / _NEARBY)[_NEARBY // 2 :]
        local = excess + nearby[: self.calls]
        return in_order, np.cumsum(local + _EVEN_ATTENTION * local.mean() + 1e-9)

    def _begin_moves_at(self, calls: Rows) -> None:
        self.state.seeds[: len(calls)], self.state.settings["seeds"] = calls, len(calls)
