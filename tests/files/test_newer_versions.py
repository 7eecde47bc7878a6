"""A newer version of a schedule changes what the file changes, and keeps the planner's work."""

import pytest

from tests.files.helpers import SCHEDULE

HEADER, TERN, SORREL, AMBER = SCHEDULE.splitlines()
LARK = "Lark Bay,ORB,2027-01-11 02:00,2027-01-12 01:00,200,10,900"


@pytest.fixture
def first(upload):
    return upload(SCHEDULE)


@pytest.fixture
def edit(client, first, stored_calls):
    def edit(vessel, /, **fields):
        row = stored_calls(first)[vessel]
        url = f"/api/v1/schedules/{first.json()['id']}/calls/{row['row']}"
        client.put(url, json=row["call"] | fields).raise_for_status()

    return edit


@pytest.fixture
def newer(upload, first, stored_calls):
    def newer(*lines, **fields):
        answer = upload("\n".join(lines), schedule_id=first.json()["id"], **fields)
        calls = {name: row["call"] for name, row in stored_calls(answer).items()}
        return calls, answer.json()["notes"]

    return newer


def test_new_changed_and_gone_are_told_and_ids_stay(newer):
    calls, notes = newer(HEADER, LARK, TERN, AMBER.replace("14 02:00", "14 09:00"))
    ids = {name: call["id"] for name, call in calls.items()}
    assert ids == {"Lark Bay": "C04", "Northern Tern": "C01", "Amber Strait": "C03"}
    assert calls["Amber Strait"]["eta"] == "2027-01-14T09:00:00+01:00"
    assert notes[:3] == [
        "New: Lark Bay (C04).",
        "Changed: Amber Strait (C03).",
        "Gone: Cape Sorrel (C02).",
    ]


def test_pins_and_edits_outlast_version_after_version(edit, newer):
    edit("Cape Sorrel", pin={"quay": "Q", "position_m": 40}, moves=700, priority=3)
    for moves in ("640", "650"):
        calls, notes = newer(HEADER, TERN, SORREL.replace("640", moves).replace("9.1", "9.5"))
        kept = {"pin": {"quay": "Q", "position_m": 40}, "moves": 700, "priority": 3, "draft_m": 9.5}
        assert calls["Cape Sorrel"].items() >= kept.items()
        assert "Edits kept against the file: Cape Sorrel (C02)." in notes


def test_a_renamed_call_is_still_recognised(edit, newer):
    edit("Cape Sorrel", vessel="Sorrel II", id="X")
    calls, _ = newer(SCHEDULE.replace("640", "650"))
    assert len(calls) == 3
    assert calls["Sorrel II"].items() >= {"id": "X", "moves": 650}.items()


def test_a_call_entered_by_hand_is_not_gone(client, first, newer):
    own = {"id": "B", "vessel": "Barge", "eta": "2027-01-12T00:00Z", "length_m": 80, "moves": 50}
    client.post(f"/api/v1/schedules/{first.json()['id']}/calls", json=own).raise_for_status()
    calls, notes = newer(SCHEDULE)
    assert "Barge" in calls
    assert notes[0] == "The newer version changes nothing."


def test_an_estimate_never_replaces_a_known_value(newer):
    calls, _ = newer(HEADER, TERN, SORREL.removesuffix("640"))
    assert calls["Cape Sorrel"]["moves"] == 640


def test_next_weeks_call_of_the_same_vessel_is_another_call(edit, newer):
    edit("Cape Sorrel", priority=3)
    calls, _ = newer(HEADER, SORREL.replace("01-13", "01-20").replace("01-14", "01-21"))
    assert calls["Cape Sorrel"]["priority"] == 1


def test_a_pin_that_the_new_eta_overtakes_is_pointed_out(edit, newer):
    edit("Cape Sorrel", pin={"berth_at": "2027-01-13T14:00+01:00"})
    _, notes = newer(SCHEDULE.replace("13 13:30", "13 18:00"))
    assert "Pinned before the new ETA: Cape Sorrel (C02)." in notes


def test_a_deleted_call_stays_deleted_until_it_is_no_longer_in_the_file(
    client, first, stored_calls, newer
):
    row = stored_calls(first)["Cape Sorrel"]["row"]
    client.delete(f"/api/v1/schedules/{first.json()['id']}/calls/{row}").raise_for_status()
    for eta in ("13 15:00", "13 16:00"):
        calls, notes = newer(SCHEDULE.replace("13 13:30", eta))
        assert list(calls) == ["Northern Tern", "Amber Strait"]
        assert notes[0] == "Deleted earlier, and still left out: Cape Sorrel (C02)."
    newer(HEADER, TERN, AMBER)
    assert "Cape Sorrel" in newer(SCHEDULE)[0]
