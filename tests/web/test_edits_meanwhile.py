"""What a planner is told when someone else got there first."""

import pytest

from quayline.store.problems import import_problem
from tests.builders import call, period, problem
from tests.page_forms import invalid_in, text_of, values_in

PAGE = "/schedules/1"
CALL = "/api/v1/schedules/1/calls/1"
HEADER = "id,vessel,eta,length,moves\n"


@pytest.fixture
def opened(client, db):
    """The page's form, as a planner opened it."""
    week = problem(call("A"), call("B", eta=2), closures=[period(30, 40, quay="Q")])
    import_problem(db, week, "Week")
    db.commit()
    return values_in(client.get(PAGE))


@pytest.mark.parametrize("cell", ["calls.1.line", "closures.1.reason", "schedule.name"])
def test_the_second_to_save_a_cell_is_told_and_may_overrule(client, opened, cell):
    client.post(PAGE, data=opened | {cell: "Theirs", "calls.2.moves": "9"})
    refused = client.post(PAGE, data=opened | {cell: "Mine", "calls.2.length_m": "99"})
    assert (refused.status_code, invalid_in(refused)) == (422, [cell])
    assert "to Theirs after you opened the page" in text_of(refused)
    assert values_in(client.get(PAGE))[cell] == "Theirs"
    saved = values_in(client.post(PAGE, data=values_in(refused)))
    assert (saved[cell], saved["calls.2.moves"], saved["calls.2.length_m"]) == ("Mine", "9", "99")


def test_a_call_that_was_just_edited_is_removed_only_on_second_asking(client, opened):
    client.post(PAGE, data=opened | {"calls.1.moves": "500"})
    refused = client.post(PAGE, data=opened | {"calls.1.remove": "on"})
    assert "changed “Moves” from 240 to 500" in text_of(refused)
    assert client.get(CALL).status_code == 200
    client.post(PAGE, data=values_in(refused))
    assert client.get(CALL).status_code == 404


def test_a_call_that_was_just_reported_on_is_not_removed_unasked(client, opened):
    client.put(f"{CALL}/actual", json={"arrived_at": "2027-01-04T00:30Z"})
    refused = client.post(PAGE, data=opened | {"calls.1.remove": "on"})
    assert "changed what is reported of it" in text_of(refused)


def test_an_edited_call_that_was_just_removed_can_be_put_back_whole(client, opened):
    client.delete(CALL)
    assert client.post(PAGE, data=opened | {"calls.2.moves": "9"}).status_code == 200
    refused = client.post(PAGE, data=opened | {"calls.1.moves": "500"})
    assert "someone else removed it" in text_of(refused)
    client.post(PAGE, data=values_in(refused))
    first = client.get("/api/v1/schedules/1/calls").json()[0]["call"]
    assert (first["id"], first["length_m"], first["moves"]) == ("A", 200, 500)


def test_a_save_that_changes_nothing_is_not_logged(client, opened):
    for _ in range(2):
        assert client.post(PAGE, data=opened | {"calls.1.moves": "500"}).status_code == 200
    client.post(PAGE, data={"calls.1.length_m": "200.0"})
    client.put(CALL, json=client.get(CALL).json()["call"])
    client.patch("/api/v1/schedules/1", json={"name": "Week"})
    client.put("/api/v1/terminals/1", json=client.get("/api/v1/terminals/1").json())
    assert text_of(client.get("/log")).count("local user edited") == 1


def test_a_schedule_that_was_just_edited_is_not_deleted(client, opened):
    client.post(PAGE, data={"calls.1.moves": "500"})
    assert client.post(f"{PAGE}/delete", data=opened).status_code == 409
    client.post(f"{PAGE}/delete", data=values_in(client.get(PAGE)))
    assert client.get(PAGE).status_code == 404


def test_a_newer_file_is_previewed_again_if_the_schedule_has_changed(client, opened):
    rows = {"pasted": HEADER + "B,B,2027-01-04 02:00,200,240"}
    preview = client.post("/terminals/1/upload/schedule?schedule_id=1", data=rows)
    client.post(PAGE, data={"calls.1.moves": "500"})
    again = client.post(preview.url, data=values_in(preview) | {"action": "store"})
    assert "Someone changed the schedule" in again.text
    assert client.get(CALL).status_code == 200
    client.post(preview.url, data=values_in(again) | {"action": "store"})
    assert client.get(CALL).status_code == 404


def test_a_stale_tag_stops_a_removal_an_addition_and_a_newer_file(client, opened):
    schedule, calls = "/api/v1/schedules/1", "/api/v1/schedules/1/calls"
    tag = {url: {"If-Match": client.get(url).headers["ETag"]} for url in (CALL, calls, schedule)}
    other = f"W/{client.get(f'{calls}/2').headers['ETag']}"
    client.post(PAGE, data={"calls.1.moves": "500"})
    new = client.get(CALL).json()["call"] | {"id": "C"}
    file = {"file": ("week.csv", HEADER + "B,B,2027-01-04 02:00,200,240")}
    upload = {"data": {"schedule_id": 1}, "files": file, "headers": tag[schedule]}
    assert client.delete(CALL, headers=tag[CALL]).status_code == 412
    assert client.delete(schedule, headers=tag[schedule]).status_code == 412
    assert client.post(calls, json=new, headers=tag[calls]).status_code == 412
    assert client.post("/api/v1/terminals/1/schedules", **upload).status_code == 412
    assert client.delete(f"{calls}/2", headers={"If-Match": f'"x", {other}'}).status_code == 204
    assert client.delete(CALL, headers={"If-Match": "*"}).status_code == 204


def test_more_than_a_megabyte_of_rows_can_be_pasted(client, opened):
    rows = (f"V{n},2027-01-04 02:00,200,240,{'x' * 11_000}\n" for n in range(100))
    pasted = "vessel,eta,length,moves,remarks\n" + "".join(rows)
    preview = client.post("/terminals/1/upload/schedule", files={"pasted": (None, pasted)})
    assert "100 calls ready" in text_of(preview)
