"""The quick model of the queues, and the plans that follow its sketches."""

import numpy as np
import pytest

from quayline.planning.check import check_plan
from quayline_worker.engine.aims import Aim, Goals
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import unplaced_stays
from quayline_worker.engine.core.plans import PlanWriter
from quayline_worker.engine.episode import Episode
from quayline_worker.engine.sketching import Sketch, is_worth_sketching
from quayline_worker.generators import congested, service
from tests.builders import call, problem, quay, shift
from tests.random_problems import random_problem


def in_arrival_order(case, objective="port_time"):
    goals = Goals(case, build_port(case), (objective,))
    annealer = Annealer(goals, 1, np.random.default_rng(0))
    annealer.aim(Aim(1 / goals.units))
    annealer.start_from(unplaced_stays(annealer.calls))
    return annealer


def follow_a_sketch(annealer, moves, window=None):
    sketch = Sketch(annealer, window)
    sketch.iterate(Episode(moves, 0, 1), 0, moves)
    sketch.carry_out()
    return sketch


def test_a_long_call_goes_to_the_end_of_the_queue_that_it_causes():
    short = (call(f"Short{number}", eta=1, handling_min=60) for number in range(10))
    case = problem(call("Long", handling_min=1200), *short, quays=[quay(length_m=200)])
    annealer = in_arrival_order(case)
    follow_a_sketch(annealer, 200)
    assert annealer.front()[1].item() == pytest.approx(sum(range(1, 11)) + 11 + 20)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("kind", "objective"), [(congested, "port_time"), (service, "dissatisfaction")]
)
def test_where_the_model_knows_every_rule_the_plan_keeps_its_times(kind, objective, seed):
    annealer = in_arrival_order(kind(50, seed), objective)
    before = annealer.state.tally["price"]
    sketch = follow_a_sketch(annealer, 1000)
    stays, sketched = annealer.state.stays[: annealer.calls], annealer.state.sketch
    assert stays["start"].tolist() == sketched["start"].tolist()
    assert annealer.state.tally["price"] == pytest.approx(sketch.price, rel=1e-3)
    assert sketch.price < before


def test_a_sketch_of_one_busy_period_leaves_the_other_alone():
    # In each, Short should go before Long.
    calls = [
        call(f"{name}{day}", eta=24 * day + eta, handling_min=minutes)
        for day in range(2)
        for name, eta, minutes in [("Long", 0, 600), ("Short", 1, 60)]
    ]
    annealer = in_arrival_order(problem(*calls, quays=[quay(length_m=200)]))
    follow_a_sketch(annealer, 50, np.array([2, 3]))
    assert annealer.front()[1].item() == pytest.approx((10 + 10) + (1 + 12))


def test_a_plan_that_follows_a_sketch_keeps_every_rule():
    checked = 0
    for seed in range(40):
        case = random_problem(seed, 12, seed % 2 == 1)
        annealer, port = in_arrival_order(case, "cost"), build_port(case)
        if not annealer.state.tally["faults"]:
            follow_a_sketch(annealer, 100)
        if not annealer.state.tally["faults"]:
            plan = PlanWriter(case, port).write(annealer.state.stays[: annealer.calls])
            assert check_plan(case, plan) == []
            checked += 1
    assert checked >= 30


def test_there_is_no_sketch_without_a_queue_or_where_gangs_decide():
    calls = [call(name) for name in "ABCD"]
    assert is_worth_sketching(in_arrival_order(problem(*calls)))
    assert not is_worth_sketching(in_arrival_order(problem(call("A"), call("B", eta=10))))
    two_gangs = [shift("Day", "00:00", "12:00", gangs=2)]
    assert not is_worth_sketching(in_arrival_order(problem(*calls, shifts=two_gangs)))
