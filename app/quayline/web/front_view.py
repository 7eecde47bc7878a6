"""A finished run's front, as the picker lists it."""

from collections.abc import Mapping, Sequence
from operator import le
from typing import Any

from quayline.planning.objectives import minimised
from quayline.planning.plan import Front
from quayline.web.plan_names import BALANCED, name_plans

BASELINE_NUMBER = 0

Values = Mapping[str, float]


def describe_front(
    front: Front, objectives: Sequence[str], origin: Values | None = None
) -> dict[str, Any]:
    """`origin` are the objectives of the plan that the run started from."""
    figures = [plan.objectives for plan in front.plans]
    names = name_plans(figures, objectives)
    plans = [
        {
            "number": number,
            "title": f"Plan {number}",
            "names": own,
            "values": plan.objectives,
            "is_proved": plan.proved_optimal,
            "remark": _price_of_staying(plan.objectives, figures, objectives),
        }
        for number, (plan, own) in enumerate(zip(front.plans, names, strict=True), 1)
    ]
    baseline = front.baseline and {
        "number": BASELINE_NUMBER,
        "title": "Baseline",
        "names": [],
        "values": front.baseline.objectives,
        "remark": "First come, first served",
    }
    successor = origin and _successor(origin, figures, objectives)
    return {
        "plans": plans,
        "baseline": baseline,
        "bounds": {name: bound for name, bound in front.bounds.items() if _says_much(name, bound)},
        "suggested": successor or _suggested(front, names, objectives[0]),
    }


def _says_much(name: str, bound: float) -> bool:
    return bound != (1 if name == "robustness" else 0)


def _successor(origin: Values, front: Sequence[Values], objectives: Sequence[str]) -> int | None:
    """The best plan on the first objective that gives up nothing on the others.

    Any other would mix what a what-if is worth with a different trade-off.
    """
    if "changes" in objectives:
        return None
    limits = minimised(origin, objectives[1:])
    for number, values in enumerate(front, 1):
        if all(map(le, minimised(values, objectives[1:]), limits)):
            return number
    return None


def _suggested(front: Front, names: list[list[str]], first_objective: str) -> int:
    """The balanced plan, unless even the baseline beats it on the first objective; then plan 1."""
    number = next((number for number, own in enumerate(names, 1) if BALANCED in own), 1)
    plans = (front.plans[number - 1], front.baseline or front.plans[number - 1])
    balanced, baseline = (minimised(plan.objectives, [first_objective]) for plan in plans)
    return number if balanced <= baseline else 1


def _price_of_staying(
    values: Values, front: Sequence[Values], objectives: Sequence[str]
) -> str | None:
    """For a replan, as in "Move 2 ships and lose 9 h": the loss is against the front's best."""
    traded = [name for name in objectives if name != "changes"]
    if "changes" not in objectives or traded not in (["port_time"], ["cost"]):
        return None
    name, changes = traded[0], round(values["changes"])
    loss = values[name] - min(each[name] for each in front)
    moves = f"Move {changes or 'no'} ship{'' if changes == 1 else 's'}"
    if not loss:
        return moves
    amount = f"{loss:,.0f}" if loss >= 10 else f"{loss:.2g}"
    return f"{moves}, pay {amount} more" if name == "cost" else f"{moves}, lose {amount} h"
