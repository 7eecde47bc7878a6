"""Choosing among a front's plans by their figures: the one to recommend, and a few to offer.

Plans are numbered from 1, in the order given.
"""

from collections.abc import Mapping, Sequence
from operator import le

from quayline.planning.objectives import OBJECTIVES, minimised

Values = Mapping[str, float]

BASELINE = 0
MOST_OFFERED = 5
# The share of the lead objective's best value that a recommendation may give up.
TOLERANCE = 0.03
# To give up all of that, it must gain this share of the front's range on the other objectives.
_WORTH = 0.1
# A plan is not offered if it is this much worse than the best on the lead, and than the baseline.
_BEYOND_REASON = 0.25
# Two plans really differ if they are this share of an objective's range apart, and of its value.
_APART_IN_RANGE = 0.15
_APART_IN_VALUE = 0.01
# What a plan spends to serve its ships. The least of these is no aim by itself.
_MEANS = ("changes", "cranes", "gang_shifts")


def lead_objective(objectives: Sequence[str]) -> str:
    """The objective to stay near the best of."""
    return next((name for name in objectives if name not in _MEANS), objectives[0])


def recommend(
    plans: Sequence[Values],
    objectives: Sequence[str],
    baseline: Values | None = None,
    before: Values | None = None,
) -> int:
    """A plan near the best on the lead objective that does well on the others.

    It is never worse than the baseline on the first objective: if all are, it is `BASELINE`.
    `before` is the plan that a what-if or a re-solve started from.
    """
    allowed = _no_worse(dict(enumerate(plans, 1)), baseline, objectives[:1])
    if not allowed:
        return BASELINE
    lead = lead_objective(objectives)
    others = [name for name in objectives if name != lead]
    # Any other plan would mix what the change is worth with a different trade-off.
    if before and "changes" not in objectives and (like := _no_worse(allowed, before, others)):
        return min(like, key=lambda number: minimised(like[number], [lead, *others]))
    behind = _shortfalls(allowed, lead)
    near = {number: each for number, each in allowed.items() if behind[number] <= TOLERANCE}
    near = _no_worse(near, baseline, objectives) or near
    ranges = _ranges(list(allowed.values()), others)

    def price(number: int) -> float:
        spent = sum(OBJECTIVES[name].sign * near[number][name] / ranges[name] for name in others)
        return _WORTH * behind[number] / TOLERANCE + spent

    return min(near, key=price)


def shortlist(
    plans: Sequence[Values],
    objectives: Sequence[str],
    recommended: int,
    baseline: Values | None = None,
) -> list[int]:
    """The recommended plan, then up to four that differ from it and each other, best lead first."""
    lead, numbered = lead_objective(objectives), dict(enumerate(plans, 1))
    behind = _shortfalls(numbered, lead)
    # To move few ships is a choice at any price, and a small front has room for its extremes.
    has_room = "changes" in objectives or len(plans) <= MOST_OFFERED
    sensible = {
        number: each
        for number, each in numbered.items()
        if has_room or behind[number] <= _BEYOND_REASON
    } | (_no_worse(numbered, baseline, [lead]) if baseline else {})
    ranges = _ranges(list(sensible.values()), objectives)
    offered = {recommended: numbered.get(recommended) or baseline or {}}

    def gap(one: Values, other: Values) -> float:
        return max(
            abs(one[name] - other[name])
            / max(_APART_IN_RANGE * ranges[name], _APART_IN_VALUE * abs(other[name]))
            for name in objectives
        )

    def novelty(number: int) -> float:
        return min(gap(sensible[number], other) for other in offered.values())

    ends = [
        min(sensible, key=lambda number: minimised(sensible[number], [name, *objectives]))
        for name in objectives
    ]
    while len(offered) < MOST_OFFERED and (fresh := [n for n in sensible if novelty(n) >= 1]):
        number = next((end for end in ends if end in fresh), max(fresh, key=novelty))
        offered[number] = sensible[number]
    del offered[recommended]
    return [recommended, *sorted(offered, key=behind.__getitem__)]


def _no_worse(
    plans: dict[int, Values], than: Values | None, objectives: Sequence[str]
) -> dict[int, Values]:
    if than is None:
        return plans
    limits = minimised(than, objectives)
    return {
        n: each for n, each in plans.items() if all(map(le, minimised(each, objectives), limits))
    }


def _shortfalls(plans: dict[int, Values], name: str) -> dict[int, float]:
    """How far each plan is behind the best, as a share of that."""
    values = {number: OBJECTIVES[name].sign * each[name] for number, each in plans.items()}
    best = min(values.values())
    return {number: (value - best) / (abs(best) or 1) for number, value in values.items()}


def _ranges(plans: Sequence[Values], objectives: Sequence[str]) -> dict[str, float]:
    columns = {name: [each[name] for each in plans] for name in objectives}
    return {name: max(values) - min(values) or 1 for name, values in columns.items()}
