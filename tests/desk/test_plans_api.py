"""The routes that serve any kind of plan."""

from tests.builders import at, call, period


def test_every_kind_of_plan_has_the_same_review_and_stress_test(api, run, draft):
    version = api.write(draft, "versions", 201)
    rerun = api.post(f"{run}/plans/1/resolves", 202)
    paths = [f"/drafts/{draft['id']}", f"/versions/{version['id']}", f"/runs/{rerun['id']}/origin"]
    review, stress = api.get(f"{run}/plans/1/review"), api.get(f"{run}/plans/1/stress", runs=50)
    assert review["calls"][1]["reason"] == "Waits for A to leave, at Mon 4 Jan 04:00."
    assert stress["runs"] == 50
    assert [api.get(f"{path}/review") for path in paths] == [review] * 3
    assert [api.get(f"{path}/stress", runs=50) for path in paths] == [stress] * 3


def test_plan_0_is_the_baseline(api, run):
    found = api.get(f"{run}/plans/1/comparison", other_run_id=run.split("/")[-1], other_plan=0)
    assert [each["message"] for each in found["moved"]] == ["C berths 1 h earlier."]


def test_what_is_missing_or_out_of_range_is_refused(api, run):
    api.get(f"{run}/plans/2/review", 404)
    api.get("/drafts/9/review", 404)
    api.get(f"{run}/origin", 404)
    api.get(f"{run}/plans/1/comparison", 422)
    api.get(f"{run}/plans/1/stress", 422, runs=0)
    api.post(f"{run}/plans/1/resolves", 422, objectives=["speed"])


def test_a_re_solve_keeps_the_pins_and_improves_the_rest(api, draft, work):
    draft = api.write(draft, "moves", call="C", berth_at=at(10), position_m=77)
    draft = api.write(draft, "pins", call="C", place=True, time=True)
    run = api.post(f"/drafts/{draft['id']}/resolves", 202, iterations=300)["id"]
    work()
    found = api.get(f"/runs/{run}/plans/1/comparison", origin_run_id=run)
    assert found["hours_lost"] < 0
    assert not any(each["is_moved"] for each in found["moved"] if each["call"] == "C")


def test_a_re_solve_counts_changes_from_the_plan_that_it_starts_with(api, run):
    new = api.post(f"{run}/plans/0/resolves", 202, objectives=["changes", "port_time"])["id"]
    previous = api.get(f"/runs/{new}/problem")["calls"][2]["previous"]
    assert previous == {"quay": "Q", "position_m": 0, "berth_at": "2027-01-04T09:00:00Z"}


def test_a_replan_offers_a_plan_that_moves_only_the_late_ship(api, run, work):
    news = {"now": at(1), "etas": {"B": at(10)}, "outages": [period(1, 30, crane="Q1")]}
    preview = api.post(f"{run}/plans/1/replan-preview", **news)
    assert [each["remaining"] for each in preview["calls"]] == [180, None, None]
    new = api.post(f"{run}/plans/1/replans", 202, iterations=300, **news)["id"]
    work()
    assert api.get(f"/runs/{new}/front")["plans"][0]["objectives"]["changes"] == 1
    assert api.get(f"/runs/{new}/origin")["kind"] == "replan"


def test_news_that_leaves_no_plan_is_refused_at_once_with_the_reason(api, run):
    new_calls = [call("D", 3, min_cranes=5)]
    refusal = api.post(f"{run}/plans/1/replans", 422, now=at(1), new_calls=new_calls)
    assert refusal["detail"].startswith("D needs 5 cranes, but no more than 4")


def test_a_what_if_runs_on_a_copy(api, run, work):
    new = api.post(f"{run}/plans/1/what-ifs", 202, add_cranes={"Q": 1}, iterations=300)["id"]
    work()
    assert api.get(f"/runs/{new}")["label"] == "What if: 1 more crane at Q"
    assert len(api.get(f"/runs/{new}/plans/1/review")["cranes"]) == 5
    assert len(api.get(f"{run}/plans/1/review")["cranes"]) == 4
