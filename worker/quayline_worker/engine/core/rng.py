"""Seeded random numbers for kernels (SplitMix64). Each thread owns its generator."""

import numpy as np

from quayline_worker.engine.core.layout import Row, record
from quayline_worker.jit import helper

RNG = record(state="u8")

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIX = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIX = np.uint64(0x94D049BB133111EB)


def new_rng(generator: np.random.Generator) -> Row:
    rng = np.zeros(1, RNG)[0]
    rng["state"] = generator.integers(1 << 63)
    return rng


@helper
def uniform(rng: Row) -> float:
    """From 0 up to, and excluding, 1."""
    rng.state += _STRIDE
    bits = rng.state
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MIX
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MIX
    return float(np.int64(bits >> np.uint64(11)) * 2.0**-53)


@helper
def between(rng: Row, low: int, high: int) -> int:
    """A whole number from `low` to `high`, both included."""
    return low + int(uniform(rng) * (high - low + 1))


@helper
def happens(rng: Row, chance: float) -> bool:
    return uniform(rng) < chance
