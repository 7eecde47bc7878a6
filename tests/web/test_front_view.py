"""How the picker names and describes the plans of a front."""

import pytest

from quayline.planning.measures import measured
from quayline.planning.objectives import OBJECTIVES
from quayline.planning.plan import Front, Plan
from quayline.store import lease
from quayline.web.front_view import describe_front
from quayline.web.plan_names import difference_in_words
from quayline.web.trade_offs import trade_offs_for
from tests.builders import call, plan, problem, shift, stay


def described(objectives, *points, recommended=1, baseline=None):
    def of(point):
        return Plan(objectives=dict(zip(objectives, point, strict=True)), calls=())

    front = Front(plans=[of(point) for point in points], baseline=baseline and of(baseline))
    return describe_front(front, objectives, recommended)


def column(front, name):
    return [plan[name] for plan in front["plans"]]


@pytest.mark.parametrize(
    ("bound", "gaps"),
    [(94, {"cost": 6}), (93.9, {"cost": 7}), (100.0000001, {"cost": 0}), (50, {})],
)
def test_the_gap_to_the_bound_is_rounded_up_and_told_only_if_it_says_something(bound, gaps):
    plans = [Plan(objectives={"cost": c, "robustness": c / 200}, calls=()) for c in (100, 180)]
    front = Front(plans=plans, bounds={"cost": bound, "robustness": 1})
    assert describe_front(front, ("cost", "robustness"), 1)["gaps"] == gaps


def test_more_resilience_is_better():
    front = described(("port_time", "robustness"), (10, 0.2), (11, 0.9))
    assert column(front, "names") == [["Recommended", "Quickest"], ["Most resilient"]]
    assert column(front, "remark") == [None, "1 hour more in port, 70 points more resilient"]


def test_each_plan_is_set_against_the_recommended_one_and_that_against_the_baseline():
    points = (100, 11), (102.5, 4), (108.5, 1)
    front = described(("port_time", "changes"), *points, recommended=2, baseline=(140, 4))
    assert column(front, "remark") == [
        "2.5 hours less in port, 7 more ships moved",
        "Against the baseline: 38 hours less in port",
        "6 hours more in port, 3 fewer ships moved",
    ]


def test_every_objective_has_words_for_more_and_for_less():
    for name in OBJECTIVES:
        values = [{name: 1}, {name: 3}]
        assert difference_in_words(*values, [name]) != difference_in_words(*values[::-1], [name])


def test_labour_is_the_usual_trade_off_only_where_there_are_shifts():
    plain, manned = (problem(call("A"), shifts=s) for s in ([], [shift("Day", "06:00", "14:00")]))
    assert trade_offs_for(manned.terminal)[0].objectives == ("port_time", "gang_shifts")
    assert all("gang_shifts" not in each.objectives for each in trade_offs_for(plain.terminal))


def test_the_api_and_the_page_recommend_the_baseline_if_a_method_did_worse(client, db):
    day = problem(call("A"))
    request = {"problem": day.to_document(), "objectives": ["port_time"]}
    assert client.post("/api/v1/runs", json=request).json()["recommended"] is None
    late, prompt = (measured(day, plan(stay("A", start, start + 4))) for start in (1, 0))
    lease.finish(db, lease.claim_next(db, 60), Front(plans=[late], baseline=prompt))
    db.commit()
    assert client.get("/api/v1/runs/1").json()["recommended"] == 0
    assert client.get("/api/v1/runs/1/plans/0").json() == prompt.to_document()
    assert '"first":0' in client.get("/runs/1").text
