"""Rethinking the order of whole queues, on a model that is far quicker to search than a plan.

In a queue that never empties, the order of a few large ships decides the result. Removing and
inserting a few calls can hardly change that order, since all the calls behind must move too.
"""

import math

import numpy as np

from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import unplaced_stays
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
    used = state.tally["periods_used"]
    at_their_limit = (state.gang_peaks[:used] >= periods["gangs"][:used]).sum()
    gangs_matter = state.settings["pays_for_gangs"] or at_their_limit > _MOST_AT_LIMIT * used
    if state.tally["faults"] or gangs_matter or state.tariff["change"] > _MOST_PRICE_OF_CHANGE:
        return False
    waits = state.stays["start"][: annealer.calls] - annealer.goals.port.calls["earliest"]
    return bool(waits.mean() > _LEAST_WAIT_IN_STAYS * state.settings["typical_stay"])


def _mean_excess(annealer: Annealer) -> float:
    """What a call of the current plan loses to the others, in typical stays."""
    state = annealer.state
    return max(0.0, float(state.tally["price"] - state.notes["floor"].sum())) / annealer.calls


class Sketch:
    """The annealer's current plan as queues. Every call must have a place."""

    def __init__(self, annealer: Annealer) -> None:
        state, self._annealer = annealer.state, annealer
        self._queues = new_queues(
            annealer.goals.port,
            state.tariff,
            state.rng,
            state.stays[: annealer.calls],
            int(state.settings["typical_stay"]),
        )
        self._queues.tally["pad_share"] = state.settings["pad_share"]
        # The longer the queues, the more any change of order costs or gains.
        self._temperature = _HEAT * math.sqrt(_mean_excess(annealer))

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
        annealer.rebuild(unplaced_stays(annealer.calls), order, pads)
        state.settings["follows_sketch"] = False
