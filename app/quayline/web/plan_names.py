"""Names for the few plans of a front that a planner will want to see first."""

import math
from collections.abc import Mapping, Sequence

from quayline.planning.objectives import minimised

BALANCED = "Balanced"
_BEST = {
    "port_time": "Quickest",
    "waiting": "Least waiting",
    "lateness": "Least late",
    "makespan": "Earliest finish",
    "cranes": "Fewest cranes",
    "cost": "Cheapest",
    "dissatisfaction": "Best service",
    "robustness": "Most resilient",
    "robustness_spread": "Evenest buffers",
    "changes": "Fewest changes",
    "gang_shifts": "Fewest gangs",
}

Point = tuple[float, ...]


def name_plans(plans: Sequence[Mapping[str, float]], objectives: Sequence[str]) -> list[list[str]]:
    """For each plan's figures, its names: most have none."""
    points = [minimised(values, objectives) for values in plans]
    names: list[list[str]] = [[] for _ in points]
    for axis, objective in enumerate(objectives):
        best = min(points, key=lambda point: (point[axis], point))
        names[points.index(best)].append(_BEST[objective])
    if len(points) > 2:
        names[_balanced(points)].append(BALANCED)
    return names


def _balanced(points: list[Point]) -> int:
    """The point nearest to being best on everything, each objective scaled to its range."""
    ranges = [(min(values), max(values) - min(values)) for values in zip(*points, strict=True)]

    def shortfall(point: Point) -> float:
        pairs = zip(point, ranges, strict=True)
        return math.hypot(*((value - best) / (width or 1) for value, (best, width) in pairs))

    return points.index(min(points, key=shortfall))
