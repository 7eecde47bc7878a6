"""The upload previews follow the planner's choices as they are made."""

import pytest
from playwright.sync_api import expect

from tests.browser.planner import press
from tests.builders import call, problem

SCHEDULE = """\
Ship;Terminal;Arrival;Departure;LOA;Tally
<b>Tern</b>;North;13/01/2027 06:00;13/01/2027 20:00;200;700
Lark;North;14/01/2027 06:00;14/01/2027 20:00;;500
Swan;South;15/01/2027 06:00;15/01/2027 20:00;180;300
"""
TIDE = "time,height\n2027-01-13 02:10,1\n2027-01-13 08:20,4\n2027-01-13 14:30,0.8"


@pytest.fixture
def choose(page):
    terminal = problem(call("A")).terminal.to_document()
    terminal_id = page.request.post("/api/v1/terminals", data=terminal).json()["id"]

    def choose(kind, text):
        page.goto(f"/terminals/{terminal_id}/upload/{kind}")
        file = {"name": "week.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.set_input_files("input[type=file]", file)
        page.wait_for_url(f"**/uploads/*/{kind}")

    return choose


def test_a_schedule_is_filtered_mapped_and_fixed(page, choose):
    choose("schedule", SCHEDULE)
    page.get_by_label("North").check()
    expect(page.locator("#tally")).to_contain_text("1 call ready")
    page.get_by_text("1 column not read").click()
    page.get_by_label("Read Tally as").select_option("moves")
    expect(page.get_by_label("Moves of row 2")).to_have_value("700")
    page.get_by_label("Length of row 3").fill("150")
    press(page, "Save the schedule")
    page.wait_for_url("**/schedules/*")
    rows = page.request.get(page.url.replace("/schedules", "/api/v1/schedules") + "/calls").json()
    stored = [[row["call"][name] for name in ("vessel", "length_m", "moves")] for row in rows]
    assert stored == [["<b>Tern</b>", 200, 700], ["Lark", 150, 500]]


def test_a_tide_is_plotted_once_it_has_a_unit_and_saved_once_confirmed(page, choose):
    choose("tide", TIDE)
    page.get_by_label("Unit of the heights").select_option("m")
    expect(page.locator("#curve .scatterlayer path").first).to_be_visible()
    page.get_by_label("The times are in UTC").check()
    page.get_by_label("The heights shown are above chart datum").check()
    press(page, "Save the tide table")
    page.wait_for_url("**/terminals/*")
    expect(page.get_by_text("week", exact=True)).to_be_visible()
