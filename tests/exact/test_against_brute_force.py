from random import Random

import pytest

from quayline.planning.errors import NoPlanError
from quayline.planning.objectives import minimised
from tests.exact.brute_force import tiny_problem, under_labour_rules, values_of_every_plan
from tests.exact.solving import SUPPORTED, run_exact

# Problems that have plans, but not too many to list quickly, and one that has none.
LABOUR_SEEDS = (0, 2, 5, 6, 10, 12, 15, 21, 27, 28, 32, 40, 43, 44, 48)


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


# The two calls of 25 may both idle, which makes a quarter of a million plans.
@pytest.mark.parametrize("seed", [seed for seed in range(13, 31) if seed != 25])
def test_optima_and_fronts_are_those_of_all_valid_plans(seed):
    problem = tiny_problem(seed)
    pairs = [Random(seed + turn).sample(SUPPORTED, 2) for turn in (0, 100)]
    singles = [[name] for name in SUPPORTED]
    assert_matches_brute_force(problem, values_of_every_plan(problem), singles + pairs)


@pytest.mark.parametrize("seed", LABOUR_SEEDS)
def test_so_they_are_under_shifts_gangs_and_idling(seed):
    problem = under_labour_rules(seed)
    names = [*SUPPORTED, *["gang_shifts"] * bool(problem.terminal.shifts)]
    choices = [*([name] for name in names), ["port_time", names[-1]]]
    assert_matches_brute_force(problem, values_of_every_plan(problem), choices)


@pytest.mark.parametrize("seed", [0, 6, 10, 27, 32, 43])
def test_without_deadlines_no_bound_excludes_a_plan_that_keeps_them(seed):
    """Shifts then leave no horizon, and the method closes in with a relaxation."""
    problem = under_labour_rules(seed)
    every_plan = values_of_every_plan(problem)
    free = problem.replace(calls=[call.replace(deadline=None) for call in problem.calls])
    for name in ("port_time", "cost", "gang_shifts"):
        (plan,), bounds = run_exact(free, name, iterations=300)
        assert bounds[name] <= plan.objectives[name] + 1e-6
        assert bounds[name] <= min(values[name] for values in every_plan) + 1e-6
        assert plan.proved_optimal or name != "port_time"
