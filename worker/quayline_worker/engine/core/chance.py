"""Seeded random numbers for kernels (SplitMix64). Each thread owns its dice."""

import numpy as np

from quayline_worker.engine.core.layout import Row, record
from quayline_worker.jit import helper

DICE = record(state="u8")

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIX = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIX = np.uint64(0x94D049BB133111EB)


def new_dice(generator: np.random.Generator) -> Row:
    dice = np.zeros(1, DICE)[0]
    dice["state"] = generator.integers(1 << 63)
    return dice


@helper
def uniform(dice: Row) -> float:
    """From 0 up to, and excluding, 1."""
    dice.state += _STRIDE
    bits = dice.state
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MIX
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MIX
    return float(np.int64(bits >> np.uint64(11)) * 2.0**-53)


@helper
def between(dice: Row, low: int, high: int) -> int:
    """A whole number from `low` to `high`, both included."""
    return low + int(uniform(dice) * (high - low + 1))


@helper
def happens(dice: Row, chance: float) -> bool:
    return uniform(dice) < chance
