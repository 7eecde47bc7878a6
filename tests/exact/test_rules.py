"""One tiny problem for each rule that is hard to model. 240 moves take two cranes four hours."""

import pytest

from quayline.planning.errors import NoPlanError
from tests.builders import berth, call, hours, period, problem, quay, stay_of, tidal_problem
from tests.exact.solving import optimum, run_exact

HOURLY = {"time_step_min": 60}


@pytest.mark.parametrize(
    ("mode", "port_time"), [("dedicated", 8), ("constant", 8), ("flexible", 7)]
)
def test_only_flexible_cranes_join_a_call_that_is_being_worked(mode, port_time):
    # A holds two of the four cranes for two hours. B needs 16 crane hours: 2 + 2, then 3 × 4.
    # With a steady count it waits for all four, and is done after six hours.
    a = call("A", handling_min=120, min_cranes=2, pin={"berth_at": 0})
    b = call("B", moves=480, max_cranes=4)
    assert optimum(problem(a, b, rules=HOURLY | {"crane_mode": mode}), "port_time") == port_time


@pytest.mark.parametrize(("change", "port_time"), [(None, 5), (1, 6), (0, 11)])
def test_a_count_changes_no_faster_than_allowed(change, port_time):
    # Three of four cranes are out for three hours. 11 crane hours are 1 1 1 4 4, or
    # 1 1 1 2 3 4, or one crane throughout.
    outages = [period(0, 3, crane=f"Q{number}") for number in (2, 3, 4)]
    rules = HOURLY | {"crane_mode": "flexible", "max_crane_change": change}
    ship = call("A", moves=330, max_cranes=4, pin={"berth_at": 0})
    assert optimum(problem(ship, rules=rules, outages=outages), "port_time") == port_time


@pytest.mark.parametrize(("out_until", "cranes"), [(4, ("Q1", "Q3")), (3, None)])
def test_a_dedicated_crane_is_skipped_only_if_out_for_the_whole_work(out_until, cranes):
    ship = call("A", min_cranes=2, max_cranes=2)
    outages = [period(0, out_until, crane="Q2")]
    (plan,), _ = run_exact(problem(ship, quays=[quay(cranes=3)], outages=outages), "port_time")
    (stay,) = plan.calls
    assert hours(stay.berth_at) == (0 if cranes else out_until)
    assert cranes in (None, stay.work[0].cranes)


def test_a_call_lies_where_enough_cranes_reach_it():
    cranes = [{"id": "Q1", "to_m": 100}, {"id": "Q2", "from_m": 350}, {"id": "Q3"}]
    ship = call("A", min_cranes=2, preferred_position_m=0)
    terminal = {"quays": [quay(cranes=cranes)], "rates": {"off_position_m": 1}}
    assert optimum(problem(ship, **terminal), "cost") == 151


def test_slowdown_is_rounded_up_to_the_step():
    # The closure puts it 101 m off: 240 × 1.101 moves take four cranes 132.1 minutes.
    closures = [period(0, 99, quay="Q", to_m=101)]
    ship = call("A", preferred_position_m=0)
    slowed = problem(ship, closures=closures, rules={"slowdown_per_m": 0.001})
    assert optimum(slowed, "port_time") == 135 / 60


@pytest.mark.parametrize(("tide_wait", "waiting"), [("berth", 12), ("anchorage", 7)])
def test_a_call_that_waits_for_water_at_the_berth_blocks_it(tide_wait, waiting):
    # A berths at 3 and is done at 10, after the water has gone until 15. B comes at 3.
    a = call("A", length_m=400, handling_min=420, draft_m=12, pin={"berth_at": 3}, eta=3)
    b = call("B", length_m=400, handling_min=60, eta=3)
    assert optimum(tidal_problem(a, b, rules={"tide_wait": tide_wait}), "waiting") == waiting


def test_berths_that_overlap_are_not_used_at_once():
    berths = [berth("B1", 0, 300), berth("B2", 250, 600)]
    calls = [call(name, handling_min=60) for name in "AB"]
    assert optimum(problem(*calls, quays=[quay(layout="discrete", berths=berths)]), "waiting") == 1


def test_pinned_neighbours_need_no_margin():
    calls = [
        call(name, handling_min=60, pin={"position_m": position})
        for name, position in (("A", 0), ("B", 200))
    ]
    assert optimum(problem(*calls, rules={"margin_m": 10}), "waiting") == 0


def test_the_horizon_reaches_past_a_long_closure():
    closed = problem(call("A", handling_min=60), closures=[period(0, 5000, quay="Q")])
    assert optimum(closed, "makespan") == 5001


def test_the_horizon_leaves_room_for_every_buffer():
    calls = [call(name, length_m=500, handling_min=60, risk=50) for name in "ABC"]
    (plan,), _ = run_exact(problem(*calls), "robustness")
    assert plan.objectives["robustness"] == 1
    assert max(hours(stay_of(plan, name).berth_at) for name in "ABC") >= 102


def test_it_proves_that_there_is_no_plan():
    calls = [call(name, length_m=400, handling_min=120, deadline=3) for name in "AB"]
    with pytest.raises(NoPlanError, match="proved that no plan"):
        run_exact(problem(*calls), "port_time")


@pytest.mark.parametrize(("mode", "port_time"), [("dedicated", 6), ("constant", 4)])
def test_a_constant_count_may_change_its_cranes_within_their_reach(mode, port_time):
    # Q1 and Q2 take turns to be out for two hours, and Q3 cannot reach the hull.
    cranes = [{"id": "Q1"}, {"id": "Q2"}, {"id": "Q3", "from_m": 300}]
    outages = [period(0, 2, crane="Q1"), period(2, 9, crane="Q2")]
    ship = call("A", handling_min=240, min_cranes=1, pin={"position_m": 0})
    terminal = {"quays": [quay(cranes=cranes)], "rules": {"crane_mode": mode}}
    assert optimum(problem(ship, outages=outages, **terminal), "port_time") == port_time
