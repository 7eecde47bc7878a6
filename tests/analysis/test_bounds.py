import pytest

from quayline.analysis.bounds import simple_bounds
from quayline.planning.measures import measure
from quayline.planning.objectives import OBJECTIVES, minimised
from tests.builders import call, problem, tidal_problem
from tests.planned import planned


def test_each_call_has_the_port_to_itself():
    given = problem(call("A", due=1), call("B", 1, min_cranes=2), rates={"crane_hour": 10})
    assert simple_bounds(given, ["port_time", "lateness", "makespan", "cranes", "cost"]) == {
        "port_time": 4,
        "lateness": 1,
        "makespan": 3,
        "cranes": 3,
        "cost": 160,
    }


def test_the_tide_counts_as_waiting_but_not_as_time_that_must_be_spent_at_the_berth():
    given = tidal_problem(call("A", draft_m=12, handling_min=420), rates={"berth_hour": 1})
    assert simple_bounds(given, ["waiting", "port_time", "cost"]) == {
        "waiting": 3,
        "port_time": 15,
        "cost": 7,
    }


def test_a_call_that_is_now_too_late_for_its_old_time_must_change():
    previous = {"quay": "Q", "position_m": 0, "berth_at": 1}
    given = problem(call("A", 1, previous=previous), call("B", 2, previous=previous))
    assert simple_bounds(given, ["changes"]) == {"changes": 1}


@pytest.mark.parametrize("seed", range(40))
def test_no_plan_beats_a_bound(seed):
    given, plan = planned(seed, calls=2, labour=seed % 2 == 1)
    bounds = minimised(simple_bounds(given, OBJECTIVES), OBJECTIVES)
    values = minimised(measure(given, plan), OBJECTIVES)
    assert all(bound <= value + 1e-9 for bound, value in zip(bounds, values, strict=True))
