"""The kinds of move, and how a thread learns which of them pay on the problem at hand."""

from quayline_worker.engine.core.layout import Rows, rows
from quayline_worker.engine.kernels.records import MOVE

_USUAL = {"fewest": 1, "bends": 0.15, "regrows": 0.6, "reserves": 0.5, "borrows": 0.5}
_REFILL = _USUAL | {"two_clusters": 0.35, "patience": 10}
_BARGE = _USUAL | {"most": 6, "two_clusters": 0.4, "patience": 5, "barges": True}
_CLOSE_UP = _BARGE | {"closes_first": True, "reserves": 0}
_KINDS = [
    # Refill a hole, barging in on nobody.
    _REFILL | {"fewest": 2, "most": 10},
    # Close the hole up, then barge in.
    _CLOSE_UP,
    # Refill the hole, barging if need be, then close up what is left of it.
    _BARGE | {"closes_last": True},
    # Refill a small hole, and let the calls behind take what that opens.
    _REFILL | {"most": 5, "ripples": 10},
    # Refill a hole with many of the calls holding back.
    _REFILL | {"fewest": 2, "most": 6, "bends": 0.5, "regrows": 1.0},
    # Send a call down the queue, and let the rest move up.
    _CLOSE_UP | {"most": 2, "defers": True, "ripples": 30},
]
_LEAST_SHARE = 0.3
_MEMORY = 0.98


def new_moves() -> Rows:
    return rows(MOVE, [kind | {"share": 1 / len(_KINDS)} for kind in _KINDS])


def adapt(moves: Rows) -> None:
    """Give each kind effort in step with what it has gained for its effort lately."""
    if not (moves["tries"] > 0).all() or not moves["gain"].any():
        return
    payoff = moves["gain"] / moves["effort"]
    effort = _LEAST_SHARE / len(moves) + (1 - _LEAST_SHARE) * payoff / payoff.sum()
    tries = effort * moves["tries"] / moves["effort"]
    moves["share"] = tries / tries.sum()
    for name in ("gain", "effort", "tries"):
        moves[name] *= _MEMORY
