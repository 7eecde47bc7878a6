from random import Random

import pytest

from quayline.planning.errors import NoPlanError
from quayline.planning.objectives import minimised
from tests.exact.brute_force import tiny_problem, values_of_every_plan
from tests.exact.solving import SUPPORTED, run_exact


def front_of(values, objectives):
    points = {tuple(round(v, 6) for v in minimised(each, objectives)) for each in values}
    front = []
    for point in sorted(points):
        if not front or point[-1] < front[-1][-1]:
            front.append(point)
    return front


def assert_matches_brute_force(problem, every_plan, choices):
    for objectives in choices:
        if not every_plan:
            with pytest.raises(NoPlanError):
                run_exact(problem, *objectives)
            continue
        plans, bounds = run_exact(problem, *objectives)
        expected = front_of(every_plan, objectives)
        assert front_of([plan.objectives for plan in plans], objectives) == expected, objectives
        assert all(plan.proved_optimal for plan in plans), objectives
        ideal = [min(column) for column in zip(*expected, strict=True)]
        assert minimised(bounds, objectives) == pytest.approx(ideal, abs=1e-6), objectives


@pytest.mark.parametrize("seed", range(13, 31))
def test_optima_and_fronts_are_those_of_all_valid_plans(seed):
    problem = tiny_problem(seed)
    pairs = [Random(seed + turn).sample(SUPPORTED, 2) for turn in (0, 100)]
    singles = [[name] for name in SUPPORTED]
    assert_matches_brute_force(problem, values_of_every_plan(problem), singles + pairs)
