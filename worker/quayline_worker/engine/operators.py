"""The destroy and repair operators, and how a thread learns which of them pay."""

from quayline_worker.engine.core.layout import Rows, rows
from quayline_worker.engine.kernels.records import OPERATOR

_USUAL = {"fewest": 1, "perturbs": 0.2, "borrows": 0.85}
_REFILL = _USUAL | {"patience": 10}
_CLOSE_UP = _USUAL | {"most": 6, "patience": 5, "displaces": True, "closes_first": True}
_KINDS = [
    # Refill a hole, displacing nobody.
    _REFILL | {"fewest": 2, "most": 10},
    # Close the hole up, then insert by displacing.
    _CLOSE_UP,
    # Refill a small hole, and let the calls behind take what that opens.
    _REFILL | {"most": 5, "ripples": 10},
    # Send a call down the queue, and let the rest move up.
    _CLOSE_UP | {"most": 2, "defers": True, "ripples": 30},
]
_LEAST_SHARE = 0.3
_MEMORY = 0.98


def new_operators() -> Rows:
    return rows(OPERATOR, [kind | {"share": 1 / len(_KINDS)} for kind in _KINDS])


def adapt(operators: Rows) -> None:
    """Give each operator effort in step with what it has gained for its effort lately."""
    if not (operators["tries"] > 0).all() or not operators["gain"].any():
        return
    payoff = operators["gain"] / operators["effort"]
    effort = _LEAST_SHARE / len(operators) + (1 - _LEAST_SHARE) * payoff / payoff.sum()
    tries = effort * operators["tries"] / operators["effort"]
    operators["share"] = tries / tries.sum()
    for name in ("gain", "effort", "tries"):
        operators[name] *= _MEMORY
