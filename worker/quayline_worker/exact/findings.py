"""What a search has found and proved so far. Values are signed so that less is better."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from quayline.planning.check import check_plan
from quayline.planning.measures import measure
from quayline.planning.objectives import minimised
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline_worker.exact.sums import tolerance

Caps = Mapping[str, float]


@dataclass(frozen=True)
class Found:
    plan: Plan
    values: dict[str, float]

    def is_within(self, caps: Caps) -> bool:
        return all(self.values[name] <= cap for name, cap in caps.items())


@dataclass(frozen=True)
class _Proof:
    """No plan within the caps has less of the objective than the bound."""

    objective: str
    caps: Caps
    bound: float


def no_worse_than(value: float) -> float:
    return value + tolerance(value) / 2


def better_than(value: float) -> float:
    return value - tolerance(value)


class Findings:
    def __init__(self, problem: Problem, objectives: tuple[str, ...]) -> None:
        self._prepared = Prepared(problem)
        self._objectives = objectives
        self._proofs: list[_Proof] = []
        # Valid plans, none of which beats another.
        self.front: list[Found] = []

    def offer(self, plan: Plan) -> None:
        """Keep the plan if it is valid and none so far is as good."""
        if check_plan(self._prepared, plan):
            return
        values = minimised(measure(self._prepared, plan), self._objectives)
        found = Found(plan, dict(zip(self._objectives, values, strict=True)))
        if not any(_is_as_good(kept, found) for kept in self.front):
            self.front = [kept for kept in self.front if not _is_as_good(found, kept)] + [found]

    def best(self, objective: str, caps: Caps) -> Found | None:
        within = (found for found in self.front if found.is_within(caps))
        return min(within, key=lambda found: found.values[objective], default=None)

    def prove(self, objective: str, caps: Caps, bound: float) -> None:
        self._proofs.append(_Proof(objective, caps, bound))

    def bound(self, objective: str, caps: Caps) -> float:
        """The highest proved bound on the objective over the plans within the caps."""
        if any(cap < self.bound(name, {}) for name, cap in caps.items()):
            return math.inf
        bounds = (
            proof.bound
            for proof in self._proofs
            if proof.objective == objective
            and all(caps.get(name, math.inf) <= cap for name, cap in proof.caps.items())
        )
        return max(bounds, default=-math.inf)

    def is_settled(self, objective: str, caps: Caps) -> bool:
        """Whether the best plan within the caps is known, or known not to exist."""
        best, bound = self.best(objective, caps), self.bound(objective, caps)
        return bound > better_than(best.values[objective]) if best else bound == math.inf

    def is_optimal(self, found: Found) -> bool:
        """Whether no plan is better on one objective and as good on the other."""
        for name, value in found.values.items():
            rest = {other: v for other, v in found.values.items() if other != name}
            is_least = self.bound(name, rest) > better_than(value)
            less = {name: better_than(value)}
            would_cost = (self.bound(other, less) > no_worse_than(v) for other, v in rest.items())
            if not (is_least or any(would_cost)):
                return False
        return True


def _is_as_good(one: Found, other: Found) -> bool:
    return one.is_within({name: no_worse_than(value) for name, value in other.values.items()})
