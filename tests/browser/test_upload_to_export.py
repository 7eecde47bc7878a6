"""The main job, through the pages alone: upload a schedule, run it, pick a plan, export it."""

from playwright.sync_api import expect

from tests.browser.planner import export_rows, press, wait_for_plan
from tests.builders import quay

TERMINAL = {"name": "Two cranes", "time_zone": "Europe/Madrid", "quays": [quay(cranes=2)]}
# The quay takes one of these ships at a time, and a crane makes 30 moves an hour.
SCHEDULE = """vessel,eta,length_m,moves
Aurora,2027-06-14 08:00,400,240
Boreas,2027-06-14 09:00,350,120
"""
COLUMNS = ("vessel", "quay", "berth_at", "unberth_at")


def test_a_schedule_becomes_the_picked_plans_csv(page, live_server):
    live_server.wait_until_ready()
    terminal = page.request.post("/api/v1/terminals", data=TERMINAL).json()
    page.goto(f"/terminals/{terminal['id']}")
    page.get_by_role("link", name="Upload a schedule").click()
    page.wait_for_url("**/upload/schedule")
    file = {"name": "week.csv", "mimeType": "text/csv", "buffer": SCHEDULE.encode()}
    page.locator("input[type=file]").set_input_files(file)
    press(page, "Save the schedule")

    page.get_by_label("My own choice of objectives").check()
    page.get_by_label("Cranes used").check()
    page.get_by_label("Search for").fill("1")
    press(page, "Find plans")
    wait_for_plan(page, "runs")

    # With two cranes each the ships take 4 h and 2 h. Either order gives 9 h in port.
    page.locator("#front-table tr", has_text="Quickest").click()
    expect(page.locator("#headline")).to_contain_text("9.0 h")

    # With one crane each, Aurora first gives 8 + 11 h, and Boreas first 4 + 13 h.
    page.locator("#front-table tr", has_text="Fewest cranes").click()
    expect(page.locator("#headline")).to_contain_text("17.0 h")
    rows = export_rows(page)
    assert [[row[name] for name in COLUMNS] for row in rows] == [
        ["Boreas", "Q", "2027-06-14T09:00:00+02:00", "2027-06-14T13:00:00+02:00"],
        ["Aurora", "Q", "2027-06-14T13:00:00+02:00", "2027-06-14T21:00:00+02:00"],
    ]
    assert all(row["cranes"] in {"Q1", "Q2"} for row in rows)
