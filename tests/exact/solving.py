"""Runs the exact method by itself, without the engine's plans."""

from quayline.planning.check import check_plan
from quayline.planning.measures import measured
from quayline.planning.objectives import OBJECTIVES
from quayline_worker import exact
from quayline_worker.task import Limit, Monitor, Task

SUPPORTED = [name for name in OBJECTIVES if name not in ("robustness_spread", "gang_shifts")]


def run_exact(problem, *objectives, iterations=50_000, monitor=None, **task):
    """The checked and measured plans, and the bounds."""
    monitor = monitor or Monitor(Limit(iterations=iterations))
    outcome = exact.run(Task(problem, objectives, monitor, **task))
    assert [check_plan(problem, plan) for plan in outcome.plans] == [[]] * len(outcome.plans)
    return [measured(problem, plan) for plan in outcome.plans], outcome.bounds


def optimum(problem, objective):
    (plan,), bounds = run_exact(problem, objective)
    assert plan.proved_optimal
    assert bounds == {objective: plan.objectives[objective]}
    return plan.objectives[objective]
