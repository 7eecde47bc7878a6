"""The engine's own plans, before `solve` drops any that break a rule."""

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from quayline.planning.check import check_plan
from quayline.planning.errors import NoPlanError
from quayline.planning.measures import measure
from quayline.planning.objectives import OBJECTIVES
from quayline.planning.prepared import Prepared
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.timing import next_transit
from quayline_worker.engine.engine import Engine
from quayline_worker.jit import kernel
from quayline_worker.task import Limit, Monitor, Task
from tests.random_problems import random_problem

problems = st.builds(random_problem, st.integers(0, 10**6), st.integers(1, 14), st.booleans())
objectives = st.lists(st.sampled_from(list(OBJECTIVES)), min_size=1, max_size=3, unique=True)


def search(engine, problem, chosen, start_from=(), moves=500):
    reports = []
    monitor = Monitor(Limit(iterations=moves), reports.append)
    try:
        outcome = engine.search(Task(problem, tuple(chosen), monitor, start_from=start_from))
    except NoPlanError:
        reject()
    return outcome.plans, reports[-1].points


@settings(max_examples=200, deadline=None, derandomize=True)
@given(problems, objectives)
def test_every_plan_keeps_the_rules_and_is_worth_what_the_engine_believes(problem, chosen):
    chosen = [name for name in chosen if name != "gang_shifts" or problem.terminal.shifts]
    chosen, prepared = chosen or ["cost"], Prepared(problem)
    engine = Engine(prepared)
    plans, points = search(engine, problem, chosen)
    assert plans
    for plan in [*plans, *engine.baseline()]:
        assert check_plan(prepared, plan) == []
    for plan in plans:
        values = measure(prepared, plan)
        assert pytest.approx({name: values[name] for name in chosen}, abs=1e-5) in points


@settings(max_examples=40, deadline=None, derandomize=True)
@given(problems, st.sampled_from(["port_time", "cost", "lateness", "cranes"]))
def test_a_search_ends_no_worse_than_the_plan_it_starts_from(problem, objective):
    engine = Engine(Prepared(problem))
    (good,), _ = search(engine, problem, [objective])
    (again,), _ = search(engine, problem, [objective], start_from=[good], moves=1)
    assert check_plan(problem, again) == []
    assert measure(problem, again)[objective] <= measure(problem, good)[objective] + 1e-6


@pytest.mark.parametrize("mode", ["dedicated", "constant", "flexible"])
@pytest.mark.parametrize("labour", [False, True])
def test_a_problem_large_enough_for_windows_keeps_the_rules(mode, labour):
    problem = next(
        problem
        for problem in (random_problem(seed, 310, labour) for seed in range(100))
        if problem.terminal.rules.crane_mode == mode and Engine(Prepared(problem)).baseline()
    )
    engine = Engine(Prepared(problem))
    task = Task(problem, ("port_time",), Monitor(Limit(iterations=3000)), threads=2)
    (plan,) = engine.search(task).plans
    assert check_plan(problem, plan) == []
    assert measure(problem, plan)["port_time"] < measure(problem, *engine.baseline())["port_time"]


@kernel
def transits(port, passage, times):
    return [next_transit(port, passage, time) for time in times]


@pytest.mark.parametrize("seed", range(25))
def test_the_engine_and_the_rules_check_agree_on_the_water(seed):
    problem = random_problem(seed)
    port, water = build_port(problem), Prepared(problem).water
    step = problem.terminal.rules.time_step_min
    times = np.arange(0, 3 * 24 * 60 // step, 1 + 7 // step)
    for call, row in zip(problem.calls, port.calls, strict=True):
        expected = [water.next_transit(call.leaving_draft_m, int(time) * step) for time in times]
        assert [time * step for time in transits(port, row["way_out"], times)] == expected
