"""How the picker names and describes the plans of a front."""

from quayline.planning.plan import Front, Plan
from quayline.web.front_view import describe_front


def described(objectives, *points, baseline=None, origin=None):
    plans = [Plan(objectives=dict(zip(objectives, each, strict=True)), calls=()) for each in points]
    return describe_front(Front(plans=plans, baseline=baseline), objectives, origin)


def column(front, name):
    return [plan[name] for plan in front["plans"]]


def test_the_knee_is_balanced_whatever_the_units():
    front = described(("cost", "cranes"), (1000, 20), (1500, 19), (3000, 12), (9000, 10))
    assert column(front, "names") == [["Cheapest"], [], ["Balanced"], ["Fewest cranes"]]
    assert front["suggested"] == 3


def test_the_picker_never_opens_on_a_plan_that_loses_to_the_baseline_where_it_matters_most():
    baseline = Plan(objectives={"cost": 2000, "cranes": 25}, calls=())
    front = described(("cost", "cranes"), (1000, 20), (3000, 12), (9000, 10), baseline=baseline)
    assert front["suggested"] == 1


def test_a_what_if_opens_on_the_best_plan_that_uses_no_more_cranes_than_the_plan_before():
    points = (1000, 20), (1500, 19), (3000, 12), (9000, 10)
    front = described(("cost", "cranes"), *points, origin={"cost": 1800, "cranes": 19})
    assert front["suggested"] == 2


def test_more_resilience_is_better():
    front = described(("port_time", "robustness"), (10, 0.2), (12, 0.9))
    assert column(front, "names") == [["Quickest"], ["Most resilient"]]
    assert front["suggested"] == 1


def test_a_replan_says_what_moving_fewer_ships_loses():
    front = described(("changes", "port_time"), (0, 130), (1, 109), (11, 100))
    assert column(front, "remark") == [
        "Move no ships, lose 30 h",
        "Move 1 ship, lose 9 h",
        "Move 11 ships",
    ]
