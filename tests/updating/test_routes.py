from datetime import datetime

import pytest

from tests.builders import at, call, hours


def hour(text):
    return hours(datetime.fromisoformat(text))


def test_reports_add_up_and_each_can_be_taken_back(office):
    office.report("A", arrived_at=at(0))
    office.report("A", berthed_at=at(1), position_m=20)
    assert office.report("A", moves_done=60, as_of=at(2))["actual"]["position_m"] == 20
    assert office.report("A", berthed_at=None)["actual"].keys() == {"arrived_at", "assumed"}
    assert "actual" not in office.report("A")


@pytest.mark.parametrize(
    ("actual", "words"),
    [
        ({"unberthed_at": at(0)}, "A cannot have sailed at Mon 4 Jan 00:00 (unberthed_at), before"),
        ({"arrived_at": at(2)}, "A cannot have berthed at Mon 4 Jan 01:00 (berthed_at), before"),
        ({"moves_done": 5, "as_of": at(0)}, "A cannot have been worked at"),
        ({"moves_done": 5}, "moves_done of A with as_of"),
        ({"moves_done": 481, "as_of": at(9)}, "A has 480 moves"),
        ({"unberthed_at": at(24 * 365)}, "unberthed_at of A is 2028-01-04, over 180 days from"),
        ({"berth": "T9"}, "A cannot lie there: there is no berth 'T9'"),
        ({"quay": "R"}, "there is no quay 'R'"),
        ({"position_m": 450}, "past the end of quay Q"),
    ],
)
def test_an_impossible_report_is_refused_by_name_and_changes_nothing(office, actual, words):
    before = office.report("A", berthed_at=at(1))
    assert words in office.report("A", 422, **actual)["detail"]
    assert office.calls()["A"] == before


def test_there_is_no_plan_in_force_until_one_is_published(office):
    for ending in ("", ".csv", ".xlsx"):
        office.get(f"{office.path}/plan{ending}", 404)
    version = office.publish(office.update(0))
    assert office.get(f"{office.path}/plan")["id"] == version["id"]
    assert office.client.get(f"/api/v1{office.path}/plan.xlsx").content[:2] == b"PK"


def test_news_is_what_the_plan_in_force_did_not_know(live):
    assert live.news() == []
    live.report("A", berthed_at=at(1))
    live.edit("C", eta=at(22))
    live.post(f"{live.path}/outages", 201, crane="Q1", start=at(40), end=at(50))
    assert live.news() == [("berthed", "A"), ("eta", "C"), ("period",), ("clash", "C")]
    live.publish(live.update(3))
    assert live.news() == []


def test_exports_have_the_true_berthing_time_and_all_the_moves(live):
    live.report("A", berthed_at=at(1.1), moves_done=100, as_of=at(3))
    live.publish(live.update(3))
    row = live.exported()["A"]
    assert (hour(row["berth_at"]), row["moves"], row["moves_left"]) == (1.1, "480", "380")


def test_a_replan_of_any_plan_exports_them_too(live):
    version = live.get(f"{live.path}/plan")
    started = live.post(f"/versions/{version['id']}/replans", 202, now=at(4), iterations=50)
    live.work()
    live.publish(live.get(f"/runs/{started['id']}"))
    row = live.exported()["A"]
    assert (hour(row["berth_at"]), row["moves"], row["moves_left"]) == (0, "480", "240")


def test_calls_that_followed_the_plan_leave_the_problem_and_stay_in_the_record(live):
    run = live.update(9)
    assert "Assumed to have sailed, as planned, for want of news: A." in run["notes"]
    live.publish(run)
    assert list(live.update(12)["calls"]) == ["C"]
    actual = live.calls()["A"]["actual"]
    assert (hour(actual["berthed_at"]), hour(actual["unberthed_at"])) == (0, 8)
    assert {"berthed_at", "unberthed_at"} <= set(actual["assumed"])


def test_a_call_assumed_gone_comes_back_with_a_later_eta(live):
    live.publish(live.update(9))
    live.edit("A", eta=at(30))
    assert live.update(12)["calls"]["A"]["moves"] == 480


def test_a_sailing_reported_by_mistake_is_taken_back(live):
    live.report("A", berthed_at=at(0), unberthed_at=at(2))
    assert live.news() == [("sailed", "A")]
    assert "A" not in live.update(3)["calls"]
    live.report("A", unberthed_at=None)
    assert live.update(3)["calls"]["A"]["status"] == "alongside"


def test_an_outage_that_is_ended_is_gone_from_the_next_update(live):
    outage = {"crane": "Q1", "start": at(1).isoformat(), "end": at(90).isoformat()}
    row = live.post(f"{live.path}/outages", 201, **outage)["row"]
    live.publish(live.update(2))
    live.ask("PUT", f"{live.path}/outages/{row}", 200, json=outage | {"end": at(3).isoformat()})
    assert live.get(f"/runs/{live.update(4)['id']}/problem")["outages"] == []


def test_a_planners_pin_lasts_and_the_freeze_does_not(live):
    draft = live.draft(live.update(1, freeze_h=6))
    draft = live.write(draft, "pins", call="C", place=True, time=True)
    live.write(draft, "versions", 201)
    calls = live.update(2, freeze_h=0)["calls"]
    assert "pin" not in calls["B"]
    assert hour(calls["C"]["pin"]["berth_at"]) == 20


def test_a_run_of_the_whole_schedule_says_what_it_ignores(live):
    started = live.post("/runs", 202, schedule_id=int(live.path[11:]), objectives=["port_time"])
    assert "ignores the plan in force, version 1" in started["notes"][0]


def test_calls_that_have_sailed_do_not_count_toward_the_limit(office, monkeypatch):
    monkeypatch.setattr("quayline.store.calls.MAX_CALLS", 3)
    another = call("D", 30)
    office.post(f"{office.path}/calls", 422, **another)
    office.report("A", unberthed_at=at(8))
    office.post(f"{office.path}/calls", 201, **another)
