"""Rethinking the order of whole queues, by a beam search on a simpler model.

In a queue that never empties, the order of a few large ships decides the result. Removing and
inserting a few calls can hardly change that order, since all the calls behind must move too.
"""

from collections.abc import Callable, Generator

import numpy as np

from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.beam.build import new_beam
from quayline_worker.engine.beam.layout import Beam
from quayline_worker.engine.beam.search import advance
from quayline_worker.engine.core.layout import NEVER, Rows, unplaced_stays
from quayline_worker.engine.episode import Episode

_LEAST_WAIT_IN_STAYS = 0.02
_MOST_PRICE_OF_CHANGE = 0.1
# Of all calls together. With more, even the coarsest rents would take too much memory.
_MOST_PLACES = 20_000

# So much of the beam's effort takes about as long as one destroy and repair.
_EFFORT_AN_ITERATION = 3500
_MOST_NODES_A_MOVE = 28
_SKETCH_SHARE, _SPARE_SHARE = 0.7, 0.05
_MENDING_HEAT = 0.5
# A level's width follows the attention that the next few calls get, to this power.
_CALLS_AHEAD, _FOCUS = 5, 0.7

# The ranges from which each sketch draws its own view of the port
_TRUST = 0.5, 1.3
_SUPPLY_ERROR, _STAYS_AN_ERROR = (-0.35, 0.15), (0.7, 2.0)
_SHORT_WAIT_IN_STAYS = 0.3
_GRAINS_A_HULL, _GRAINS_A_STAY = (0.5, 3.0), (3.0, 12.0)
_ORDER_CHANCE = 0.5
_REACH, _MOST_WASTE = 2.0, 0.25


def is_worth_sketching(annealer: Annealer) -> bool:
    """Whether the current plan has queues, and the model sees what decides them."""
    state = annealer.state
    if state.tally["faults"] or state.tariff["change"] > _MOST_PRICE_OF_CHANGE:
        return False
    if len(state.port.places) > _MOST_PLACES:
        return False
    waits = state.stays["start"][: annealer.calls] - annealer.goals.port.calls["earliest"]
    return bool(waits.mean() > _LEAST_WAIT_IN_STAYS * state.settings["typical_stay"])


def sketch_and_mend(
    annealer: Annealer,
    lengths: tuple[float, float],
    progress: Callable[[], float],
    end: float,
    doubt: float = 0.0,
) -> Generator[Episode, None, bool]:
    """Search the order of the queues, follow it, and mend what that model does not see.

    False if the search found no plan.
    """
    if progress() >= end or annealer.state.tally["faults"]:
        return False
    sketch, since = Sketch(annealer, lengths[0], doubt), progress()
    yield Episode(lengths[0], since, since + _SKETCH_SHARE * (end - since), model=sketch)
    if not sketch.carry_out():
        return False
    annealer.forget_best()
    yield Episode(lengths[1], progress(), end, _MENDING_HEAT)
    return True


class Sketch:
    """One beam search, for the annealer's aim. The current plan must place every call."""

    def __init__(self, annealer: Annealer, moves: float, doubt: float = 0.0) -> None:
        """With `doubt`, up to 1, it is worse on average but more often new."""
        state, generator = annealer.state, annealer.generator
        known, typical_stay = state.stays[: annealer.calls], int(state.settings["typical_stay"])
        self._annealer, width = annealer, int(_MOST_NODES_A_MOVE * moves / annealer.calls)
        self._beam = beam = new_beam(annealer.goals.port, state.tariff, known, typical_stay, width)
        for name in ("pad_share", "pays_for_gangs"):
            beam.tally[name] = state.settings[name]
        attention = np.diff(annealer.attention()[1], prepend=0)
        weights = np.convolve(attention, np.ones(_CALLS_AHEAD))[_CALLS_AHEAD - 1 :] ** _FOCUS
        beam.effort_ahead[:-1] = weights[::-1].cumsum()[::-1]
        _vary(beam, doubt, generator)

    @property
    def price(self) -> float:
        return float(self._prices().min())

    def _prices(self) -> Rows:
        beam = self._beam
        return beam.nodes["paid"][len(beam.calls) % 2 * len(beam.children) :][: beam.tally["nodes"]]

    def iterate(self, episode: Episode, progress: float, moves: int) -> None:
        """The beam is as wide as the episode allows, and ends it once it is through."""
        tally, in_all = self._beam.tally, episode.moves_in_all(progress) * (1 - _SPARE_SHARE)
        episode.done += moves
        self._annealer.iterations += moves
        advance(self._beam, episode.done * _EFFORT_AN_ITERATION, int(in_all * _EFFORT_AN_ITERATION))
        if tally["level"] == self._annealer.calls or not tally["nodes"]:
            episode.length = episode.done

    def carry_out(self) -> bool:
        """Give the annealer a plan that follows the sketch as far as the rules let it.

        False if the search found none.
        """
        annealer, state, beam = self._annealer, self._annealer.state, self._beam
        if beam.tally["level"] > 0:
            # A search that the clock has cut short may yet get through, one node wide.
            advance(beam, NEVER * NEVER, int(beam.tally["effort"]))
        if beam.tally["level"] < annealer.calls or not beam.tally["nodes"]:
            return False
        ranks = [int(self._prices().argmin())]
        for parents in beam.steps["parent"][:0:-1]:
            ranks.append(parents[ranks[-1]])
        steps = beam.steps[np.arange(annealer.calls), ranks[::-1]]
        options = beam.options[steps["option"]]
        for name in state.sketch.dtype.names or ():
            source = options if name in ("place", "cranes") else steps
            state.sketch[name][options["call"]] = source[name]
        state.settings["follows_sketch"] = True
        pads = np.full(annealer.calls, state.settings["pad_share"])
        annealer.rebuild(unplaced_stays(annealer.calls), options["call"].argsort(), pads)
        state.settings["follows_sketch"] = False
        return True


def _vary(beam: Beam, doubt: float, generator: np.random.Generator) -> None:
    """Let each sketch err in its own way, so that splicing can take the best of them all.

    Errors in supply add up along a queue, so the longer the queues, the smaller they must be.
    """
    tally, supply, stay = beam.tally, beam.market.trades["supply"], beam.tally["typical_stay"]
    wait = (beam.known["start"] - beam.port.calls["earliest"]).mean() / stay
    queues = max(1, wait / _SHORT_WAIT_IN_STAYS)
    tally["reach"], tally["most_waste"] = _REACH * queues, _MOST_WASTE / queues
    tally["trust"] = generator.uniform(*_TRUST)
    tally["time_bits"] = max(0, np.log2(stay / generator.uniform(*_GRAINS_A_STAY)))
    tally["grain"] = 1 + beam.port.calls["hull"].mean() / generator.uniform(*_GRAINS_A_HULL)
    if not beam.calls["is_particular"].any():
        tally["grain"], tally["heeds_order"] = NEVER, generator.random() < _ORDER_CHANCE
    span = generator.uniform(*_STAYS_AN_ERROR) * stay
    times = (np.arange(supply.shape[1]) << tally["slot_bits"]) / span + generator.random()
    errors = generator.uniform(*_SUPPLY_ERROR, int(times[-1]) + 2) * doubt / queues
    supply *= 1 + np.interp(times, np.arange(len(errors)), errors)
