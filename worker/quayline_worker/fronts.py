"""Choosing the plans that make a front."""

import moocore
import numpy as np
from numpy.typing import ArrayLike

# Values are sums of floats, so those that agree this far are equal.
_DIGITS = 10


def best_spread(values: ArrayLike, most: int) -> list[int]:
    """At most `most` distinct, non-dominated rows, in order of their values. Less is better.

    Of equal rows the first is kept. Rows are then dropped one by one, each time the one that adds
    least to the hypervolume, but never the best on an objective.
    """
    points = np.asarray(values, float)
    points = np.round(points / np.maximum(1, np.abs(points).max(axis=0)), _DIGITS)
    points, rows = np.unique(points, axis=0, return_index=True)
    if points.shape[1] == 1:
        return [int(rows[0])]
    is_best = moocore.is_nondominated(points)
    points, rows = points[is_best], rows[is_best]
    points = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-12)
    while len(rows) > most:
        worth = moocore.hv_contributions(points, ref=np.full(points.shape[1], 1.1))
        worth[points.argmin(axis=0)] = np.inf
        least = worth.argmin()
        points, rows = np.delete(points, least, axis=0), np.delete(rows, least)
    return [int(row) for row in rows]
