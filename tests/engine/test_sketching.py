"""The beam search over the order of the queues, and the plans that follow its sketches."""

from itertools import permutations

import numpy as np
import pytest

from quayline.planning.check import check_plan
from quayline_worker.engine.aims import Aim, Goals
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import unplaced_stays
from quayline_worker.engine.core.plans import PlanWriter
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.filling import fill_in
from quayline_worker.engine.sketching import Sketch, is_worth_sketching
from quayline_worker.generators import congested, service
from quayline_worker.solve import Limit, solve
from tests.builders import at, call, problem, quay, shift
from tests.random_problems import random_problem

ONE_AT_A_TIME = [quay(length_m=200)]


def in_arrival_order(case, objective="port_time"):
    goals = Goals(case, build_port(case), (objective,))
    annealer = Annealer(goals, 1, np.random.default_rng(0))
    annealer.aim(Aim(1 / goals.units))
    annealer.start_from(unplaced_stays(annealer.calls))
    return annealer


def follow_a_sketch(annealer, moves, doubt=0.0):
    sketch = Sketch(annealer, moves, doubt)
    sketch.iterate(Episode(moves, 0, 1), 0, moves)
    return sketch if sketch.carry_out() else None


def assert_follows_exactly(annealer, sketch):
    stays, sketched = annealer.state.stays[: annealer.calls], annealer.state.sketch
    assert stays["start"].tolist() == sketched["start"].tolist()
    assert annealer.state.tally["price"] == pytest.approx(sketch.price, rel=1e-3)


def test_a_long_call_goes_to_the_end_of_the_queue_that_it_causes():
    short = (call(f"Short{number}", eta=1, handling_min=60) for number in range(10))
    case = problem(call("Long", handling_min=1200), *short, quays=ONE_AT_A_TIME)
    annealer = in_arrival_order(case)
    follow_a_sketch(annealer, 500)
    assert annealer.values().item() == pytest.approx(sum(range(1, 11)) + 11 + 20)


@pytest.mark.parametrize("seed", range(5))
def test_a_single_queue_gets_the_best_of_all_orders(seed):
    jobs = np.random.default_rng(seed).integers((0, 1, 1), (12, 7, 4), (7, 3)).tolist()

    def port_time(order):
        total = time = 0
        for eta, hours, priority in order:
            time = max(time, eta) + hours
            total += priority * (time - eta)
        return total

    calls = (
        call(f"C{number}", eta=eta, handling_min=60 * hours, priority=priority)
        for number, (eta, hours, priority) in enumerate(jobs)
    )
    annealer = in_arrival_order(problem(*calls, quays=ONE_AT_A_TIME))
    follow_a_sketch(annealer, 500)
    assert annealer.values().item() == pytest.approx(min(map(port_time, permutations(jobs))))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("kind", "objective"), [(congested, "port_time"), (service, "dissatisfaction")]
)
def test_where_the_model_knows_every_rule_the_plan_keeps_its_times(kind, objective, seed):
    annealer = in_arrival_order(kind(50, seed), objective)
    before = annealer.state.tally["price"]
    sketch = follow_a_sketch(annealer, 1000)
    assert_follows_exactly(annealer, sketch)
    assert sketch.price < before


def test_a_sketch_keeps_clear_of_a_closure_and_of_a_call_with_a_fixed_time():
    # Long fits neither before the closure nor between that and Pinned. Each short one does.
    case = problem(
        call("Long", handling_min=300, priority=9),
        call("First", handling_min=120),
        call("Second", eta=1, handling_min=120),
        call("Pinned", handling_min=60, pin={"berth_at": 7}),
        quays=ONE_AT_A_TIME,
        closures=[{"quay": "Q", "start": at(3), "end": at(4)}],
    )
    annealer = in_arrival_order(case)
    assert_follows_exactly(annealer, follow_a_sketch(annealer, 500))
    assert annealer.values().item() == pytest.approx(9 * 13 + 2 + 5 + 8)


@pytest.mark.parametrize("objective", ["port_time", "gang_shifts"])
def test_a_sketch_knows_the_limit_on_gangs_and_their_price(objective):
    calls = [call(f"C{n}", eta=3 * n, moves=170 + 110 * (n % 4), max_cranes=3) for n in range(9)]
    shifts = [shift("Day", "06:00", "18:00", gangs=4), shift("Night", "18:00", "06:00", gangs=2)]
    annealer = in_arrival_order(problem(*calls, shifts=shifts), objective)
    before = annealer.state.tally["price"]
    sketch = follow_a_sketch(annealer, 1000)
    assert_follows_exactly(annealer, sketch)
    assert sketch.price < before


def test_a_plan_that_follows_a_sketch_keeps_every_rule():
    checked = 0
    for seed in range(60):
        case = random_problem(seed, 12, seed % 2 == 1)
        annealer, port = in_arrival_order(case, "cost"), build_port(case)
        is_followed = not annealer.state.tally["faults"] and follow_a_sketch(annealer, 300, 1.0)
        if is_followed and not annealer.state.tally["faults"]:
            plan = PlanWriter(case, port).write(annealer.state.stays[: annealer.calls])
            assert check_plan(case, plan) == []
            checked += 1
    assert checked >= 40


def test_a_sketch_with_too_few_moves_gives_up_and_leaves_the_plan_alone():
    annealer = in_arrival_order(congested(100, 0))
    before = annealer.state.stays["start"].tolist()
    assert follow_a_sketch(annealer, 2) is None
    assert annealer.state.stays["start"].tolist() == before


def test_there_is_no_sketch_without_a_queue():
    assert is_worth_sketching(in_arrival_order(problem(*map(call, "ABCD"))))
    assert not is_worth_sketching(in_arrival_order(problem(call("A"), call("B", eta=10))))


def test_seeds_agree_on_a_queue_that_never_empties():
    case, limit = congested(60, 3), Limit(iterations=15_000)
    plans = [solve(case, ["port_time"], limit, seed, threads=1).plans[0] for seed in range(3)]
    values = [plan.objectives["port_time"] for plan in plans]
    assert max(values) < 1.01 * min(values)


def test_filling_a_front_still_gives_episodes_once_the_time_is_up():
    case = congested(20, 0)
    goals = Goals(case, build_port(case), ("port_time", "cranes"))
    annealer = Annealer(goals, 8, np.random.default_rng(0))
    annealer.aim(Aim(1 / goals.units))
    annealer.start_from(unplaced_stays(annealer.calls))
    # It runs dry, and raises, if the filling asks for ever.
    clock = iter([1.0] * 20)
    assert next(fill_in(annealer, 0.5, clock.__next__)).model is None
