"""Rethinking the order of whole queues, on a model that is far quicker to search than a plan.

In a queue that never empties, the order of a few large ships decides the result. Removing and
inserting a few calls can hardly change that order, since all the calls behind must move too.
"""

import math

import numpy as np

from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import FLEXIBLE, NOWHERE, Rows
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.ordering.annealing import reorder
from quayline_worker.engine.ordering.queues import fill_sketch, new_queues

# Timing so many calls takes about as long as one destroy and repair, and counts as one iteration.
_TURNS_AN_ITERATION = 100
_HEAT = 0.7
_LEAST_WAIT_IN_STAYS = 0.02
_MOST_PRICE_OF_CHANGE = 0.1
_MOST_AT_LIMIT = 0.2


def is_worth_sketching(annealer: Annealer) -> bool:
    """Whether the current plan has queues, and the model sees what decides them."""
    state, periods = annealer.state, annealer.goals.port.calendar.periods
    if annealer.goals.port.rules["crane_mode"] == FLEXIBLE:
        return False
    used = state.tally["periods_used"]
    at_their_limit = (state.gang_peaks[:used] >= periods["gangs"][:used]).sum()
    gangs_matter = state.settings["pays_for_gangs"] or at_their_limit > _MOST_AT_LIMIT * used
    if state.tally["faults"] or gangs_matter or state.tariff["change"] > _MOST_PRICE_OF_CHANGE:
        return False
    waits = state.stays["start"][: annealer.calls] - annealer.goals.port.calls["earliest"]
    return bool(waits.mean() > _LEAST_WAIT_IN_STAYS * state.settings["typical_stay"])


def with_those_waiting(annealer: Annealer, window: Rows) -> Rows:
    """A window, and some of the calls that wait through its end: they may belong in it."""
    starts = annealer.state.stays["start"][: annealer.calls]
    last = starts[window].max()
    (waiting,) = ((annealer.goals.port.calls["earliest"] < last) & (starts > last)).nonzero()
    return np.append(window, annealer.generator.permutation(waiting)[: len(window) // 3])


def _mean_excess(annealer: Annealer, calls: Rows) -> float:
    """What a call of the current plan loses to the others, in typical stays."""
    state = annealer.state
    return max(0.0, float((state.stays["price"] - state.notes["floor"])[calls].mean()))


class Sketch:
    """The annealer's current plan as queues. Every call must have a place."""

    def __init__(self, annealer: Annealer, window: Rows | None = None) -> None:
        """With a `window`, moves begin only at those calls."""
        state, self._annealer = annealer.state, annealer
        seeds = np.arange(annealer.calls) if window is None else window
        self._since = 0 if window is None else state.stays["start"][window].min()
        self._queues = new_queues(
            annealer.goals.port,
            state.tariff,
            state.rng,
            state.stays[: annealer.calls],
            seeds,
            int(state.settings["typical_stay"]),
        )
        self._queues.tally["pad_share"] = state.settings["pad_share"]
        # The longer the queues, the more any change of order costs or gains.
        self._temperature = _HEAT * math.sqrt(_mean_excess(annealer, seeds))

    @property
    def price(self) -> float:
        return float(self._queues.tally["price"])

    def iterate(self, episode: Episode, progress: float, moves: int) -> None:
        first = self._temperature * episode.warmth(progress)
        episode.done += moves
        last = self._temperature * episode.warmth(progress)
        reorder(self._queues, moves * _TURNS_AN_ITERATION, first, last)
        self._annealer.iterations += moves

    def carry_out(self) -> None:
        """Give the annealer a plan that follows the sketch as far as the rules let it."""
        annealer, state = self._annealer, self._annealer.state
        fill_sketch(self._queues, state.sketch)
        turns = self._queues.slots["index"][: annealer.calls]
        order = state.sketch["start"] * len(self._queues.slots) + turns
        pads = np.full(annealer.calls, state.settings["pad_share"])
        state.settings["follows_sketch"] = True
        stays = state.stays[: annealer.calls].copy()
        is_redone = np.maximum(stays["start"], state.sketch["start"]) >= self._since
        since = state.sketch["start"][is_redone].min()
        stays["place"][is_redone | (stays["start"] >= since)] = NOWHERE
        annealer.rebuild(stays, order, pads)
        state.settings["follows_sketch"] = False
