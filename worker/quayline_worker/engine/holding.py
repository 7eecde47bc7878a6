"""Choosing a call to hold back for a whole episode.

Sending a large call to the end of a long queue can pay, but only once all the calls behind it
have been planned anew. No single move gets that far, so annealing alone rarely finds it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from quayline_worker.engine.aims import Vector
from quayline_worker.engine.kernels.state import State

_LEAST_HOLD_IN_STAYS = 2
_DOUBT = 0.3


class Hold(NamedTuple):
    call: int
    until: int


def choose_hold(state: State, tried: Sequence[int], generator: np.random.Generator) -> Hold | None:
    """A call not yet tried, and a time, by which the others seem to gain more than it loses."""
    if state.tally["faults"]:
        return None
    count = int(state.tally["calls"])
    stays, calls = state.stays[:count], state.port.calls[:count]
    # A row is the call to hold back. A column is a call that gains, and whose start ends the hold.
    in_order = np.argsort(stays["start"], kind="stable")
    delays = stays["start"][in_order] - stays["start"][:, None]
    relief = _blocked_steps(state) * generator.lognormal(0, _DOUBT, count)
    waits = (stays["start"] - calls["earliest"])[in_order]
    gains = (delays > 0) * np.minimum(relief[:, None], waits) * stays["urgency"][in_order]
    worth = gains.cumsum(axis=1) - delays * stays["urgency"][:, None]
    worth[delays < _LEAST_HOLD_IN_STAYS * state.settings["typical_stay"]] = 0
    worth[delays > (calls["deadline"] - stays["unberth"])[:, None]] = 0
    worth[calls["time_is_fixed"]] = worth[list(tried)] = 0
    call, last = divmod(int(worth.argmax()), count)
    return Hold(call, int(stays["start"][in_order[last]])) if worth[call, last] > 0 else None


def _blocked_steps(state: State) -> Vector:
    """For how long each stay, in effect, takes up all the space in use, or all the cranes."""
    stays = state.stays[: state.tally["calls"]]
    lanes = (stays[stays["lane"] == lane] for lane in np.unique(stays["lane"]))
    metres = sum(lane["high"].max() - lane["low"].min() for lane in lanes)
    space = (stays["high"] - stays["low"]) / metres * (stays["clear"] - stays["start"])
    return np.asarray(np.maximum(space, stays["crane_steps"] / max(1, len(state.port.cranes))))
