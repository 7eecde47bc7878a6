"""The upload pages, used without scripts."""

import json

import pytest

from tests.files.helpers import SCHEDULE, as_bytes, workbook
from tests.page_forms import invalid_in, text_of, values_in

FAULTY = SCHEDULE.replace("640", "many")
TIDE = "time,height\n2027-01-13 02:10,1\n2027-01-13 08:20,4"


@pytest.fixture
def preview(client, terminal_id):
    def preview(contents, kind="schedule", query=""):
        files = {"file": ("week 2.csv", as_bytes(contents))}
        return client.post(f"/terminals/{terminal_id}/upload/{kind}{query}", files=files)

    return preview


@pytest.fixture
def send(client):
    """Posts the page's form with some changes."""
    return lambda page, changes: client.post(page.url, data=values_in(page) | changes)


@pytest.fixture
def save(client, send):
    """Saves the schedule that the page shows, and gives its calls."""

    def save(page, changes=None):
        saved = send(page, {"action": "store"} | (changes or {}))
        assert saved.url.path.startswith("/schedules/"), text_of(saved)
        return [row["call"] for row in client.get(f"/api/v1{saved.url.path}/calls").json()]

    return save


def test_pasted_rows_are_previewed_and_saved(client, terminal_id, save):
    pasted = {"pasted": SCHEDULE.replace(",", "\t")}
    page = client.post(f"/terminals/{terminal_id}/upload/schedule", data=pasted)
    assert client.get(f"/api/v1/terminals/{terminal_id}/schedules").json() == []
    assert [call["moves"] for call in save(page)] == [1850, 640, 1420]


def test_what_cannot_be_opened_is_explained_and_not_lost(client, terminal_id):
    page = client.post(f"/terminals/{terminal_id}/upload/schedule", data={"pasted": "<<my rows"})
    assert page.status_code == 422
    assert "No table was found" in text_of(page)
    assert "&lt;&lt;my rows" in page.text


def test_a_faulty_row_stops_the_saving_until_it_is_fixed(preview, send, save):
    page = send(preview(FAULTY), {"action": "store"})
    assert (page.status_code, invalid_in(page)) == (422, ["fix.3.moves"])
    fixed = send(page, {"fix.3.moves": "650"})
    assert [call["moves"] for call in save(fixed)] == [1850, 650, 1420]


def test_calls_at_several_terminals_are_pointed_out_until_one_is_chosen(preview, send):
    page = preview(SCHEDULE.replace("line", "terminal"))
    assert "several terminals" in text_of(page)
    assert "several terminals" not in text_of(send(page, {"terminal": "BLU"}))


def test_a_faulty_row_can_be_left_out(preview, send, save):
    assert len(save(send(preview(FAULTY), {"leave_out": "3"}))) == 2


def test_a_fix_outlasts_a_filter_that_hides_its_row(preview, send, save):
    hidden = send(preview(FAULTY), {"fix.3.moves": "650", "first_day": "2027-01-14"})
    assert "fix.3.vessel" not in values_in(hidden)
    assert save(send(hidden, {"first_day": ""}))[1]["moves"] == 650


def test_a_mistaken_option_loses_no_other(preview, send):
    page = send(
        preview(FAULTY), {"fix.3.moves": "650", "default_length_m": "-1", "action": "store"}
    )
    assert "default_length_m" in text_of(page)
    assert values_in(page)["fix.3.moves"] == "650"


def test_the_mapping_is_remembered_for_the_next_file(preview, send, save):
    text = SCHEDULE.replace("moves", "tally")
    save(send(preview(text), {"column.6": "moves"}))
    page = preview(text.replace("640", "660"))
    assert "as you left them" in text_of(page)
    assert save(page)[1]["moves"] == 660


def test_another_sheet_is_read_by_its_own_headers(preview, send, save):
    rows = [line.split(",") for line in SCHEDULE.splitlines()]
    page = preview(workbook(North=rows[:2], South=[row[::-1] for row in rows]))
    assert len(save(send(page, {"sheet": "South"}))) == 3


def test_a_newer_version_shows_its_changes_and_a_gone_call_can_be_kept(upload, preview, save):
    query = f"?schedule_id={upload(SCHEDULE).json()['id']}"
    page = preview(SCHEDULE.replace("640", "650").rsplit("Amber")[0], query=query)
    assert "0 new 1 changed 1 gone 1 unchanged" in text_of(page)
    assert "Moves: 640 → 650" in text_of(page)
    assert [call["moves"] for call in save(page, {"keep": "C03"})] == [1850, 650, 1420]


def test_a_deleted_call_can_be_brought_back(client, upload, stored_calls, preview, save):
    first = upload(SCHEDULE)
    number, row = first.json()["id"], stored_calls(first)["Cape Sorrel"]["row"]
    client.delete(f"/api/v1/schedules/{number}/calls/{row}")
    page = preview(SCHEDULE, query=f"?schedule_id={number}")
    assert "1 deleted 2 unchanged" in text_of(page)
    assert len(save(page, {"keep": "C02"})) == 3


def test_a_tide_table_is_saved_only_once_its_unit_zone_and_datum_are_confirmed(
    client, terminal_id, preview, send
):
    page, store = preview(TIDE, "tide"), {"action": "store"}
    for given in ({"confirmed": ["zone", "datum"]}, {"unit": "m", "confirmed": "zone"}):
        assert send(page, store | given).status_code == 422
    send(page, store | {"unit": "m", "confirmed": ["zone", "datum"]})
    assert len(client.get(f"/api/v1/terminals/{terminal_id}/tides").json()) == 1


def test_what_a_tide_table_states_needs_no_confirming(preview, send):
    page = preview("Datum: LAT\n" + TIDE.replace("time,height", "Time (UTC),Height (m)"), "tide")
    assert send(page, {"action": "store"}).url.path.startswith("/terminals/")


def test_of_two_tables_that_suit_the_planner_chooses_one(preview, send, save):
    calls = {"eta": "2027-01-12 06:00", "loa": 200, "moves": 500}
    tables = {
        quay: [calls | {"vessel": f"{quay} {n}"} for n in "AB"] for quay in ("North", "South")
    }
    page = preview(json.dumps(tables))
    assert "2 tables that could be meant" in text_of(page)
    assert send(page, {"action": "store"}).status_code == 422
    chosen = send(page, {"sheet": "South"})
    assert [call["vessel"] for call in save(chosen)] == ["South A", "South B"]


def test_the_columns_of_a_tide_table_can_be_pointed_at(preview, send):
    page = preview("A,B,C,D\n2027-01-13,210,7,1\n2027-01-13,820,8,4", "tide")
    assert "time_column" in invalid_in(page)
    page = send(page, {"time_column": "B", "height_column": "D", "unit": "m"})
    assert "Wed 13 Jan 2027 08:20, 4.00 m" in text_of(page)
