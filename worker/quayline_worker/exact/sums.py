"""An objective as a sum with real weights, and its form in the whole numbers of CP-SAT."""

import math
from collections.abc import Iterable
from fractions import Fraction

from quayline_worker.exact.builder import Number, total

# A weight and a number, neither of them ever negative.
Term = tuple[float, Number]

_LARGEST_WEIGHT = 10**9
_LARGEST_DENOMINATOR = 10**6
_FLOAT_ERROR = 1e-12


def tolerance(value: float) -> float:
    """Two values of an objective that differ by less than this count as equal."""
    return 1e-5 + 1e-7 * abs(value)


class ScaledSum:
    """Exact where the weights are simple fractions. Otherwise they are rounded down, so the
    model never overrates a plan: it may fail to prove an optimum, but not prove a false one."""

    def __init__(self, constant: float, terms: Iterable[Term]) -> None:
        terms = [(weight, number) for weight, number in terms if weight]
        self._constant = constant
        self._scale = _scale({weight for weight, _ in terms})
        self.expression = total(self._whole(weight) * number for weight, number in terms)

    def at_most(self, value: float) -> int:
        """The expression's highest value in a plan that is worth no more than `value`."""
        return self._whole(value - self._constant)

    def value(self, expression: float) -> float:
        return self._constant + expression / self._scale

    def _whole(self, amount: float) -> int:
        return math.floor(amount * self._scale * (1 + _FLOAT_ERROR))


def _scale(weights: set[float]) -> float:
    if not weights:
        return 1
    fractions = {w: Fraction(w).limit_denominator(_LARGEST_DENOMINATOR) for w in weights}
    if all(math.isclose(w, exact, rel_tol=_FLOAT_ERROR / 2) for w, exact in fractions.items()):
        scale = math.lcm(*(exact.denominator for exact in fractions.values()))
        if scale <= _LARGEST_WEIGHT / max(weights):
            return scale / math.gcd(*(int(exact * scale) for exact in fractions.values()))
    return _LARGEST_WEIGHT / max(weights)
