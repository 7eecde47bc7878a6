"""Rethinking the gang order of a plan with flexible cranes, by annealing rules of dispatch."""

import math
from collections.abc import Callable, Iterator

from quayline_worker.engine.aims import FEW_CALLS, Goals
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import FLEXIBLE
from quayline_worker.engine.core.prices import SUM
from quayline_worker.engine.dispatch.build import new_dispatch
from quayline_worker.engine.dispatch.layout import Dispatch
from quayline_worker.engine.dispatch.search import anneal_rules
from quayline_worker.engine.episode import Episode

# Every move copies the whole plan, so the time needed grows with the square of its size.
_MOST_CALLS = 200
# So much effort takes about as long as one destroy and repair with flexible cranes.
_EFFORT_AN_ITERATION = 450
_WARM_PART, _COOLING = 0.15, 10.0
_MENDING_SHARE, _MENDING_MOVES_A_CALL, _MENDING_HEAT = 0.02, 15, 0.1
_LEARNT = ["priority", "usual_cranes"]


def is_worth_dispatching(goals: Goals) -> bool:
    """Whether gangs cost something, and every objective is one that the simulation can price."""
    return bool(
        goals.port.rules["crane_mode"] == FLEXIBLE
        and FEW_CALLS < len(goals.port.calls) <= _MOST_CALLS
        and goals.pays_for_gangs.any()
        and (goals.kinds == SUM).all()
        and not goals.tariffs["change"].any()
    )


class Dispatcher:
    """One thread's searches. Each takes over the rules of the last that a plan does not show."""

    def __init__(self, annealer: Annealer) -> None:
        self._annealer = annealer
        self._dispatch: Dispatch | None = None

    def episodes(
        self, moves: float, progress: Callable[[], float], end: float, heat: float = 1.0
    ) -> Iterator[Episode]:
        """Search from the annealer's plan, for its aim. Then mend what no rule can express."""
        annealer, state, since = self._annealer, self._annealer.state, progress()
        if since >= end or state.tally["faults"]:
            return
        stays, gangs = state.stays[: annealer.calls], state.orders["gangs"]
        dispatch = new_dispatch(annealer.goals.port, state.tariff, state.rng, stays, gangs)
        if self._dispatch:
            dispatch.candidate.jobs[_LEARNT] = self._dispatch.current.jobs[_LEARNT]
            dispatch.tally["temperature"] = self._dispatch.tally["temperature"]
        self._dispatch = dispatch
        yield Episode(moves, since, end - _MENDING_SHARE * (end - since), heat, model=self)
        # Each is offered to the front, and the best comes last.
        for slot in dispatch.best_energies.argsort()[::-1]:
            if dispatch.best_energies[slot] < math.inf:
                annealer.start_from(dispatch.best_stays[slot])
        annealer.forget_best()
        yield Episode(_MENDING_MOVES_A_CALL * annealer.calls, progress(), end, _MENDING_HEAT)

    def iterate(self, episode: Episode, progress: float, moves: int) -> None:
        assert self._dispatch
        cooled = max(0.0, episode.part(progress) - _WARM_PART) / (1 - _WARM_PART)
        episode.done += moves
        self._annealer.iterations += moves
        warmth = episode.heat / (episode.heat * _COOLING) ** cooled
        anneal_rules(self._dispatch, episode.done * _EFFORT_AN_ITERATION, warmth)
        if self._dispatch.tally["energy"] == math.inf:
            episode.length = episode.done
