"""On tiny problems that mix all the rules, the engine finds what the exact method proves best."""

import pytest

from quayline_worker.solve import solve
from quayline_worker.task import Limit
from tests.exact.brute_force import under_labour_rules, values_of_every_plan
from tests.exact.solving import SUPPORTED, run_exact
from tests.random_problems import random_problem


@pytest.mark.parametrize("seed", range(36))
def test_the_engine_reaches_the_proved_optimum(seed):
    problem, objective = random_problem(seed, calls=4), SUPPORTED[seed % len(SUPPORTED)]
    found = solve(problem, [objective], Limit(iterations=20_000), threads=1).plans
    (best,), _ = run_exact(problem, objective, start_from=found)
    assert best.proved_optimal
    assert found[0].objectives[objective] == pytest.approx(best.objectives[objective])


@pytest.mark.parametrize("seed", [0, 5, 6, 10, 12, 15, 21, 27, 28, 32, 40, 43, 44])
def test_under_labour_rules_it_finds_the_best_of_all_valid_plans(seed):
    problem = under_labour_rules(seed)
    every_plan = values_of_every_plan(problem)
    for name in ("port_time", "cost", "gang_shifts" if problem.terminal.shifts else "waiting"):
        (found,) = solve(problem, [name], Limit(iterations=2000), threads=1).plans
        assert found.objectives[name] == pytest.approx(min(each[name] for each in every_plan))


def test_the_method_is_reached_through_solve():
    front = solve(random_problem(1, calls=4), ["cost"], Limit(iterations=50_000), method="exact")
    (plan,) = front.plans
    assert plan.proved_optimal
    assert front.bounds["cost"] == pytest.approx(plan.objectives["cost"])
