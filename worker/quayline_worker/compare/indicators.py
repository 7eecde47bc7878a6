"""Figures for the quality of a front, measured against all the runs on its problem."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import moocore
import numpy as np

from quayline_worker.compare.runs import Points

# Beyond the worst value, so that a front's end points add volume too.
REFERENCE_POINT = 1.1


class Yardstick:
    """Scales each objective from the best (0) to the worst (1) value in any of the fronts. The
    points that none of the fronts dominates stand in for the true front."""

    def __init__(self, fronts: Sequence[Points]) -> None:
        pooled = np.vstack(fronts)
        self._best = pooled.min(axis=0)
        span = pooled.max(axis=0) - self._best
        self._span = np.where(span > 1e-9, span, 1.0)
        self._true_front = self._scaled(moocore.filter_dominated(pooled))

    def _scaled(self, points: Points) -> Points:
        return np.asarray((points - self._best) / self._span)

    def hypervolume(self, points: Points) -> float:
        """The share of the scaled box that the points dominate."""
        corner = np.full(points.shape[1], REFERENCE_POINT)
        return float(moocore.hypervolume(self._scaled(points), ref=corner) / corner.prod())

    def gd(self, points: Points) -> float:
        """Mean distance from the points to the true front: IGD with the two sets exchanged."""
        return float(moocore.igd(self._true_front, ref=self._scaled(points)))

    def igd(self, points: Points) -> float:
        return float(moocore.igd(self._scaled(points), ref=self._true_front))

    def spacing(self, points: Points) -> float:
        """Schott's measure: how much the distance to the nearest neighbour varies."""
        if len(points) < 2:
            return 0.0
        scaled = self._scaled(points)
        distances = np.abs(scaled[:, None] - scaled).sum(axis=2)
        np.fill_diagonal(distances, np.inf)
        return float(distances.min(axis=1).std(ddof=1))


@dataclass(frozen=True)
class Indicator:
    label: str
    of: Callable[[Points], float]
    maximised: bool = False


def front_indicators(fronts: Sequence[Points]) -> list[Indicator]:
    yardstick = Yardstick(fronts)
    return [
        Indicator("Hypervolume", yardstick.hypervolume, maximised=True),
        Indicator("GD", yardstick.gd),
        Indicator("IGD", yardstick.igd),
        Indicator("Spacing", yardstick.spacing),
        Indicator("Plans", len, maximised=True),
    ]
