"""The upload routes: what is stored, what is filled in, and what is refused."""

import json

import pytest

from quayline.files.templates import SCHEDULE_TEMPLATE, TIDE_TEMPLATE
from quayline.planning.problem import MAX_CALLS
from tests.files.helpers import SCHEDULE, lines

STAY = "2027-01-20 06:00,2027-01-20 17:00"
NO_MOVES = f"vessel,eta,etd,loa\nLark Bay,{STAY},250"
NO_LENGTH = f"vessel,eta,etd,moves\nCAPE SORREL,{STAY},500\nLark Bay,{STAY},500"


def test_a_schedule_is_stored_with_ids_made_up(upload, stored_calls):
    answer = upload(SCHEDULE)
    row = stored_calls(answer)["Cape Sorrel"]
    assert row["call"].items() >= {"id": "C02", "eta": "2027-01-13T13:30:00+01:00"}.items()
    assert list(row["filled"]) == ["id"]
    assert "made up" in answer.json()["notes"][0]


def test_the_templates_upload_as_they_are(client, upload):
    assert client.get("/templates/schedule.csv").content == SCHEDULE_TEMPLATE
    assert upload(SCHEDULE_TEMPLATE).status_code == 201
    assert upload(TIDE_TEMPLATE, "tides").status_code == 201


def test_moves_are_estimated_from_the_stay(upload, stored_calls):
    # Ten working hours, at 30 moves an hour for three cranes: midway from one to six.
    row = stored_calls(upload(NO_MOVES))["Lark Bay"]
    assert row["call"]["moves"] == 900
    assert "estimated" in row["filled"]["moves"]


def test_a_working_time_can_fill_the_stay_instead(upload, stored_calls):
    row = stored_calls(upload(NO_MOVES, fill_work="stay"))["Lark Bay"]
    assert row["call"]["handling_min"] == 600
    assert "handling_min" in row["filled"]


def test_with_no_stay_either_the_moves_need_a_default(upload, stored_calls):
    text = "vessel,eta,loa\nLark Bay,2027-01-20 06:00,250"
    assert "Row 2 (Lark Bay): there are no moves" in upload(text).json()["detail"]
    assert stored_calls(upload(text, default_moves=700))["Lark Bay"]["call"]["moves"] == 700


def test_length_and_draft_come_from_earlier_calls_before_defaults(upload, stored_calls):
    upload(SCHEDULE)
    calls = stored_calls(upload(NO_LENGTH, default_length_m=150))
    assert calls["CAPE SORREL"]["call"].items() >= {"length_m": 172, "draft_m": 9.1}.items()
    assert "earlier call" in calls["CAPE SORREL"]["filled"]["draft_m"]
    assert calls["Lark Bay"]["filled"]["length_m"] == "the default"


def test_a_default_is_not_mistaken_for_knowledge_next_time(upload):
    upload(NO_LENGTH, default_length_m=150)
    assert "there is no length" in upload(NO_LENGTH).json()["detail"]


def test_a_bad_row_refuses_the_file_and_stores_nothing(client, terminal_id, upload):
    answer = upload(SCHEDULE.replace("640", "many"))
    assert answer.status_code == 422
    assert "Row 3 (Cape Sorrel): Moves “many” is not a number" in answer.json()["detail"]
    assert client.get(f"/api/v1/terminals/{terminal_id}/schedules").json() == []


@pytest.mark.parametrize("option", [{"leave_out": [3]}, {"leave_out_faulty": True}])
def test_a_bad_row_can_be_left_out_with_a_note(upload, stored_calls, option):
    answer = upload(SCHEDULE.replace("640", "many"), **option)
    assert len(stored_calls(answer)) == 2
    assert any("Row 3 (Cape Sorrel): left out" in note for note in answer.json()["notes"])


def test_a_bad_cell_can_be_fixed(upload, stored_calls):
    answer = upload(SCHEDULE.replace("640", "many"), fixes=json.dumps({3: {"moves": "650"}}))
    assert stored_calls(answer)["Cape Sorrel"]["call"]["moves"] == 650


def test_a_quay_that_the_terminal_lacks_is_named(upload):
    answer = upload(f"vessel,eta,etd,loa,quays\nLark Bay,{STAY},250,East")
    assert "Row 2 (Lark Bay): the terminal has no quay “East”" in answer.json()["detail"]


def test_chosen_columns_are_remembered_for_those_headers(upload, stored_calls):
    text = NO_MOVES.replace("eta", "wann")
    assert "form field columns" in upload(text).json()["detail"]
    upload(text, columns=json.dumps({"wann": "eta"}))
    assert list(stored_calls(upload(text.replace("Lark", "Swan")))) == ["Swan Bay"]


def test_too_many_calls_are_refused(upload):
    answer = upload(lines("vessel,eta,etd,loa", [f"Lark,{STAY},250"] * (MAX_CALLS + 1)))
    assert "5,001 calls, and the limit is 5,000" in answer.json()["detail"]


@pytest.mark.parametrize(
    "option", [{"time_zone": "Mars"}, {"columns": "{"}, {"unit": "yd"}, {"colour": "red"}]
)
def test_a_bad_option_is_named(upload, option):
    answer = upload(SCHEDULE, **option)
    assert answer.status_code == 422
    assert next(iter(option)) in answer.json()["detail"]


def test_a_tide_upload_takes_the_commands_options(client, upload):
    text = "time,height\n2027-01-13 02:10,100\n2027-01-13 08:20,400"
    assert "form field unit" in upload(text, "tides").json()["detail"]
    answer = upload(text, "tides", unit="cm", time_zone="UTC", datum_offset_m=-0.5)
    points = client.get(f"/api/v1/tides/{answer.json()['id']}/points").json()["points"]
    assert points[0] == {"time": "2027-01-13T03:10:00+01:00", "height_m": 0.5}
