import pytest

from quayline.planning.errors import InputError
from quayline_worker.exact import MAX_CALLS
from quayline_worker.generators import congested
from quayline_worker.task import Limit, Monitor
from tests.builders import call, plan, problem, stay
from tests.exact.solving import run_exact

ENDLESS = Limit(iterations=10**9)


@pytest.mark.parametrize(
    ("objectives", "message"),
    [
        (["cost", "robustness_spread"], "robustness_spread"),
        (["cost", "cranes", "waiting"], "one or two objectives"),
    ],
)
def test_objectives_beyond_it_are_refused(objectives, message):
    with pytest.raises(InputError, match=message):
        run_exact(problem(call("A")), *objectives)


def test_too_many_calls_are_refused():
    with pytest.raises(InputError, match=f"{MAX_CALLS + 1} calls"):
        run_exact(problem(*(call(f"C{n}") for n in range(MAX_CALLS + 1))), "port_time")


def test_a_model_too_large_to_build_is_refused():
    calls = [call(name, length_m=400, moves=200_000) for name in "AB"]
    rules = {"time_step_min": 1, "crane_mode": "flexible"}
    with pytest.raises(InputError, match=r"too large.* constraints"):
        run_exact(problem(*calls, rules=rules), "port_time")


def test_a_front_trades_cranes_for_time():
    plans, bounds = run_exact(problem(call("A", max_cranes=4)), "cranes", "port_time")
    points = {(plan.objectives["cranes"], plan.objectives["port_time"] * 60) for plan in plans}
    assert points == {(1, 480), (2, 240), (3, 160), (4, 120)}
    assert all(plan.proved_optimal for plan in plans)
    assert bounds == {"cranes": 1, "port_time": 2}


def test_a_search_cut_short_gives_a_bound_but_no_proof():
    (found,), bounds = run_exact(congested(calls=12), "port_time", iterations=2000)
    assert not found.proved_optimal
    assert 0 < bounds["port_time"] < found.objectives["port_time"]


def test_a_valid_start_is_kept_and_a_broken_one_is_not():
    calls = [call(name, length_m=400) for name in "AB"]
    valid, broken = (plan(stay("A", 0, 4), stay("B", start, start + 4)) for start in (4, 0))
    stopped = Monitor(ENDLESS, should_stop=lambda: True)
    (kept,), _ = run_exact(
        problem(*calls), "port_time", monitor=stopped, start_from=[broken, valid]
    )
    assert kept.calls == valid.calls
    assert not kept.proved_optimal


def test_it_reports_progress_and_stops_when_asked():
    reports = []
    monitor = Monitor(ENDLESS, reports.append, lambda: any(report.points for report in reports))
    (found,), _ = run_exact(congested(calls=20), "port_time", monitor=monitor)
    assert reports[-1].points == [{"port_time": pytest.approx(found.objectives["port_time"])}]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_limit_of_iterations_is_repeatable(threads):
    settings = {"iterations": 1500, "seed": 4, "threads": threads}
    first, second = (run_exact(congested(calls=10), "port_time", **settings) for _ in range(2))
    assert first[0]
    assert first == second
