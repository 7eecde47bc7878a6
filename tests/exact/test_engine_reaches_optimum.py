"""On tiny problems that mix all the rules, the engine finds what the exact method proves best."""

import pytest

from quayline_worker.solve import solve
from quayline_worker.task import Limit
from tests.exact.solving import SUPPORTED, run_exact
from tests.random_problems import random_problem


@pytest.mark.parametrize("seed", range(36))
def test_the_engine_reaches_the_proved_optimum(seed):
    problem, objective = random_problem(seed, calls=4), SUPPORTED[seed % len(SUPPORTED)]
    found = solve(problem, [objective], Limit(iterations=20_000), threads=1).plans
    (best,), _ = run_exact(problem, objective, start_from=found)
    assert best.proved_optimal
    assert found[0].objectives[objective] == pytest.approx(best.objectives[objective])


def test_the_method_is_reached_through_solve():
    front = solve(random_problem(1, calls=4), ["cost"], Limit(iterations=50_000), method="exact")
    (plan,) = front.plans
    assert plan.proved_optimal
    assert front.bounds["cost"] == pytest.approx(plan.objectives["cost"])
