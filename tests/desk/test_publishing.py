"""What publishing a draft would lose is said, and only then."""

import pytest

from tests.builders import at


@pytest.fixture
def copies(api, draft):
    """Two drafts of version 1."""
    assert api.write(draft, "versions", 201, accepted_warnings=[])["warnings"] == []
    return [api.post("/versions/1/drafts", 201) for _ in range(2)]


def publish_move(api, draft, call, position_m, status=201, **body):
    moved = api.write(api.get(f"/drafts/{draft['id']}"), "moves", call=call, position_m=position_m)
    return api.write(moved, "versions", status, **body)


def test_publishing_over_anothers_version_names_their_change_and_not_ours(api, copies):
    assert publish_move(api, copies[0], "A", 300, note="For the reefers")["warnings"] == []
    [warning] = publish_move(api, copies[1], "C", 100)["warnings"]
    assert "version 2 (“For the reefers”)" in warning
    assert warning.endswith("would change it so:\nA moves from 300 m to 0 m.")


def test_a_page_must_have_shown_the_very_warning_that_applies(api, copies):
    publish_move(api, copies[0], "A", 300)
    shown = publish_move(api, copies[1], "C", 100, 409, accepted_warnings=[])["warnings"]
    publish_move(api, copies[0], "B", 300)
    latest = publish_move(api, copies[1], "C", 100, 409, accepted_warnings=shown)["warnings"]
    assert "A moves from 300 m to 0 m.\nB moves from 300 m to 0 m." in latest[0]
    assert publish_move(api, copies[1], "C", 100, accepted_warnings=latest)["number"] == 4


def test_nothing_is_lost_by_going_on_with_ones_own_draft_or_by_making_the_same_change(api, copies):
    publish_move(api, copies[0], "A", 300)
    assert publish_move(api, copies[0], "A", 200)["warnings"] == []
    assert publish_move(api, copies[1], "A", 200, note="Agreed")["warnings"] == []


def test_the_news_of_anothers_replan_would_be_lost_too(api, copies, work):
    outage = {"crane": "Q4", "start": at(1), "end": at(9)}
    extra = {"id": "D", "vessel": "D", "eta": at(20), "length_m": 100, "moves": 60}
    news = {"outages": [outage], "new_calls": [extra], "cancelled": ["C"]}
    run = api.post("/versions/1/replans", 202, now=at(0), iterations=20, **news)
    work()
    theirs = api.post(f"/runs/{run['id']}/plans/1/drafts", 201)
    assert api.write(theirs, "versions", 201)["warnings"] == []
    warning = publish_move(api, copies[1], "B", 300)["warnings"][0]
    assert warning.endswith(
        "D is left out.\nC comes back.\nThe outage of Q4 from Mon 4 Jan 01:00 is left out."
    )


def test_a_draft_is_told_what_has_changed_in_its_schedule_and_terminal(api, draft):
    b = api.get("/schedules/1/calls/2")["call"] | {"eta": at(5).isoformat()}
    api.ask("PUT", "/schedules/1/calls/2", 200, json=b)
    api.ask("PUT", "/terminals/1", 200, json=api.get("/terminals/1") | {"rules": {"margin_m": 5}})
    [warning] = api.write(draft, "versions", 409, accepted_warnings=[])["warnings"]
    assert "(1 ETA moved, 1 change to the terminal)" in warning
    assert "B is now due" in warning
    assert api.write(draft, "versions", 201)["warnings"] == [warning]


def test_a_draft_is_told_that_its_schedule_is_gone(api, draft):
    api.ask("DELETE", "/schedules/1", 204)
    assert "has been deleted" in api.write(draft, "versions", 201)["warnings"][0]


def test_a_replan_is_warned_only_of_the_news_that_it_was_not_told(api, copies, work):
    for row, hours in ((2, 3), (3, 9)):
        call = api.get(f"/schedules/1/calls/{row}")["call"] | {"eta": at(hours).isoformat()}
        api.ask("PUT", f"/schedules/1/calls/{row}", 200, json=call)
    run = api.post("/versions/1/replans", 202, now=at(0), iterations=20, etas={"B": at(3)})
    work()
    [warning] = api.write(api.post(f"/runs/{run['id']}/plans/1/drafts", 201), "versions", 201)[
        "warnings"
    ]
    assert "(1 ETA moved):\nC is now due" in warning
