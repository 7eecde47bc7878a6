"""Plans in plain words: their names, and how one differs from another."""

from collections.abc import Sequence

from quayline.analysis.choosing import Values
from quayline.planning.objectives import minimised

RECOMMENDED = "Recommended"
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
# Each objective's words for more of it, and for less. A word that ends in * is counted.
_DIFFERENCES = {
    "port_time": ("{} hour* more in port", "{} hour* less in port"),
    "waiting": ("{} hour* more waiting", "{} hour* less waiting"),
    "lateness": ("{} hour* more lateness", "{} hour* less lateness"),
    "makespan": ("ends {} hour* later", "ends {} hour* sooner"),
    "cranes": ("{} more crane* over all calls", "{} fewer crane* over all calls"),
    "gang_shifts": ("{} more gang shift*", "{} fewer gang shift*"),
    "cost": ("costs {} more", "costs {} less"),
    "dissatisfaction": ("lines {} point* less content", "lines {} point* more content"),
    "robustness": ("{} point* more resilient", "{} point* less resilient"),
    "robustness_spread": ("buffers {} point* less even", "buffers {} point* more even"),
    "changes": ("{} more ship* moved", "{} fewer ship* moved"),
}
_SHOWN_AS_PERCENT = ("robustness", "robustness_spread")


def name_plans(
    plans: Sequence[Values], objectives: Sequence[str], recommended: int
) -> list[list[str]]:
    """For each plan's figures, its names: most have none."""
    points = [minimised(values, objectives) for values in plans]
    names = [[RECOMMENDED] if number == recommended else [] for number in range(1, len(plans) + 1)]
    for axis, objective in enumerate(objectives):
        best = min(points, key=lambda point: (point[axis], point))
        names[points.index(best)].append(_BEST[objective])
    return names


def difference_in_words(values: Values, other: Values, objectives: Sequence[str]) -> str:
    """As in "6 hours more in port, 3 fewer ships moved"."""
    parts = []
    for name in objectives:
        more = (values[name] - other[name]) * (100 if name in _SHOWN_AS_PERCENT else 1)
        amount = f"{abs(more):,.0f}" if abs(more) >= 10 else f"{round(abs(more), 1):g}"
        if amount != "0":
            words = _DIFFERENCES[name][more < 0]
            parts.append(words.format(amount).replace("*", "" if amount == "1" else "s"))
    return ", ".join(parts) or "much the same"


def marked(title: str, what_if: str | None) -> str:
    """A plan's title for where no notice goes with it: on paper, and in a list to choose from."""
    return f"{title} · WHAT IF: {what_if}" if what_if and what_if not in title else title
