"""A finished run's front, as the picker lists it."""

import math
from collections.abc import Sequence
from typing import Any

from quayline.analysis.choosing import BASELINE, shortlist
from quayline.planning.objectives import OBJECTIVES
from quayline.planning.plan import Front
from quayline.web.plan_names import RECOMMENDED, difference_in_words, name_plans

# A wider gap says more about the bound than about the plan.
_WIDEST_GAP_TOLD = 25


def describe_front(front: Front, objectives: Sequence[str], recommended: int) -> dict[str, Any]:
    """Each plan is set against the recommended one, and that against the baseline."""
    figures = [plan.objectives for plan in front.plans]
    first_come = front.baseline.objectives if front.baseline else None
    names = name_plans(figures, objectives, recommended)
    offered = shortlist(figures, objectives, recommended, first_come)
    standard = [first_come or {}, *figures][recommended]

    def remark(number: int) -> str | None:
        if number != recommended:
            return difference_in_words(figures[number - 1], standard, objectives)
        if first_come is None:
            return None
        return f"Against the baseline: {difference_in_words(standard, first_come, objectives)}"

    plans = [
        {
            "number": number,
            "title": f"Plan {number}",
            "names": own,
            "values": plan.objectives,
            "is_proved": plan.proved_optimal,
            "is_offered": number in offered,
            "remark": remark(number),
        }
        for number, (plan, own) in enumerate(zip(front.plans, names, strict=True), 1)
    ]
    baseline = {
        "number": BASELINE,
        "title": "Baseline",
        "names": [RECOMMENDED] if recommended == BASELINE else [],
        "values": first_come,
        "is_offered": True,
        "remark": "First come, first served",
    }
    return {
        "plans": plans,
        "baseline": baseline if first_come else None,
        "gaps": _gaps(front),
        "bounds": {name: bound for name, bound in front.bounds.items() if _says_much(name, bound)},
    }


def _gaps(front: Front) -> dict[str, int]:
    """By objective, the per cent at most that any plan could save on the front's best."""
    gaps = {}
    for name, bound in front.bounds.items():
        best = min(plan.objectives[name] for plan in front.plans)
        if not OBJECTIVES[name].maximised and best > 0:
            gaps[name] = max(0, math.ceil(round(100 * (1 - bound / best), 5)))
    return {name: gap for name, gap in gaps.items() if gap <= _WIDEST_GAP_TOLD}


def _says_much(name: str, bound: float) -> bool:
    return bound != (1 if name == "robustness" else 0)
