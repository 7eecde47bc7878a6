"""The kinds of move, and how a thread learns which of them pay on the problem at hand."""

from quayline_worker.engine.core.layout import Rows, rows
from quayline_worker.engine.kernels.state import MOVE

_USUAL = {"bends": 0.15, "noise": 1.0, "regrows": 0.6, "sheds": 0.9}
_IN_A_QUEUE = _USUAL | {"fewest": 1, "most": 6, "two_clusters": 0.4, "patience": 6, "barges": True}
_KINDS = [
    # Refill a hole, delaying nobody.
    _USUAL | {"fewest": 2, "most": 10, "two_clusters": 0.1},
    # Close the hole up, then barge in.
    _IN_A_QUEUE | {"closes_first": True},
    # Refill the hole, barging if need be, then close up what is left of it.
    _IN_A_QUEUE | {"closes_last": True},
    # Refill a small hole, and let the calls behind take what that opens.
    _USUAL | {"fewest": 1, "most": 5, "two_clusters": 0.1, "ripples": 10},
    # Refill a hole with many of the calls holding back.
    _USUAL | {"fewest": 2, "most": 6, "two_clusters": 0.1, "bends": 0.5, "regrows": 1.0},
    # Send a call down the queue, and let the rest move up.
    _IN_A_QUEUE | {"closes_first": True, "most": 2, "defers": 1.0, "ripples": 30},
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
