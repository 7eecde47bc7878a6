from pathlib import Path

import pytest

from quayline.analysis.bounds import simple_bounds
from quayline.planning.errors import NoPlanError
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline_worker.congestion import congestion_bounds
from quayline_worker.solve import Limit, solve
from tests.builders import call, period, problem, quay, shift
from tests.exact.brute_force import tiny_problem, under_labour_rules, values_of_every_plan
from tests.random_problems import random_problem

ADDITIVE = ("port_time", "waiting", "lateness", "cost")
EXAMPLES = Path(__file__).parents[2] / "examples"


def bounds_of(given, *objectives, iterations=100_000):
    return congestion_bounds(Prepared(given), objectives, Limit(iterations=iterations))


def two_calls(**fields):
    """Each takes four hours with two cranes, so one after the other makes twelve in port."""
    return [call(name, min_cranes=2, max_cranes=2, **fields) for name in "AB"]


QUEUES = {
    "metres": problem(*two_calls(), quays=[quay(length_m=200)]),
    "a closure": problem(
        *two_calls(), closures=[period(0, 99, quay="Q", from_m=200, to_m=quay()["length_m"])]
    ),
    "cranes": problem(*two_calls(), outages=[period(0, 99, crane=name) for name in ("Q3", "Q4")]),
    "gangs": problem(
        *two_calls(), quays=[quay(), quay("R")], shifts=[shift("Day", "00:00", "16:00", gangs=2)]
    ),
}


@pytest.mark.parametrize("short", QUEUES)
def test_the_bound_sees_a_queue_for(short):
    assert simple_bounds(QUEUES[short], ["port_time"]) == {"port_time": 8}
    assert 11.5 < bounds_of(QUEUES[short], "port_time")["port_time"] <= 12


@pytest.mark.parametrize(
    "given",
    [
        *map(tiny_problem, (13, 15, 17, 20, 21, 22, 23, 24)),
        *map(under_labour_rules, (0, 2, 6, 10, 27, 32)),
    ],
)
def test_it_is_never_above_the_best_of_all_valid_plans(given):
    every_plan = values_of_every_plan(given)
    for name, bound in bounds_of(given, *ADDITIVE).items():
        assert all(bound <= values[name] for values in every_plan), name


@pytest.mark.parametrize("seed", range(24))
def test_it_lies_between_an_empty_port_and_the_engines_plan_under_any_mix_of_rules(seed):
    given, name = random_problem(seed, labour=seed % 2 == 1), ("port_time", "cost")[seed % 3 == 0]
    try:
        (plan,) = solve(given, [name], Limit(iterations=1500), threads=1).plans
    except NoPlanError:
        pytest.skip("this problem has no plan")
    bound = bounds_of(given, name, iterations=20_000).get(name, 0)
    assert 0.85 * simple_bounds(given, [name])[name] <= bound <= plan.objectives[name]


def test_a_run_on_a_busy_week_is_proved_within_eight_per_cent():
    given = Problem.model_validate_json((EXAMPLES / "harbour-week-flexible.json").read_bytes())
    best_known = 1640
    assert 0.92 * best_known < bounds_of(given, "port_time")["port_time"] < best_known


def test_a_front_carries_the_bound():
    front = solve(QUEUES["gangs"], ["port_time", "cranes"], Limit(iterations=3000), threads=1)
    assert 11 < front.bounds["port_time"] <= front.plans[0].objectives["port_time"] == 12


def test_a_call_a_year_away_does_not_hide_the_queue():
    given = problem(*two_calls(), call("C", 9000, min_cranes=2), quays=[quay(length_m=200)])
    (plan,) = solve(given, ["port_time"], Limit(iterations=100), threads=1).plans
    assert 8 < bounds_of(given, "port_time")["port_time"] <= plan.objectives["port_time"]
