"""From a terminal's shifts, through a night of wind, to the gang order."""

from playwright.sync_api import expect

from tests.browser.planner import (
    export_rows,
    open_tab,
    press,
    store_schedule,
    submit_dialog,
    wait_for_plan,
)
from tests.builders import call, problem

# Two cranes need 15 working hours: the late shift and the night, but for their breaks.
ONE_SHIP = problem(call("A", eta=14, moves=900, min_cranes=2, max_cranes=2))


def publish(page):
    wait_for_plan(page, "runs")
    press(page, "Adjust and publish")
    wait_for_plan(page, "drafts")
    press(page, "Publish…")
    submit_dialog(page)


def order(page):
    columns = ("shift", "gangs_to_order", "moves", "idle_hours")
    rows = export_rows(page, "Gang order (CSV)")
    return [tuple(row[name] for name in columns) for row in rows if row["call"]]


def test_a_night_of_wind_moves_the_gangs_to_the_morning(page, live_server):
    schedule = f"/schedules/{store_schedule(live_server, ONE_SHIP)}"
    terminal = page.request.get(f"/api/v1{schedule}").json()["terminal_id"]
    page.goto(f"/terminals/{terminal}/edit")
    press(page, "Three of 8 h")
    page.locator("#shifts [data-field=gangs]").last.fill("3")
    press(page, "Save")
    expect(page.get_by_role("row", name="Night")).to_contain_text("02:00-02:30")

    page.goto(schedule)
    page.locator("[name=seconds]").fill("1")
    press(page, "Find plans")
    publish(page)
    assert order(page) == [("Late", "2", "450", "0"), ("Night", "2", "450", "0")]

    page.goto(f"{schedule}?tables")
    page.get_by_role("tab", name="Stoppages").click()
    press(page, "Add a stoppage")
    wind = {"start": "2027-01-04 22:00", "end": "2027-01-05 06:00", "reason": "<b>Wind</b>"}
    for field, text in wind.items():
        page.locator(f"#stoppages [data-field={field}]").fill(text)
    with page.expect_navigation():
        press(page, "Save changes")

    page.goto(schedule)
    expect(page.locator("#news-panel")).to_contain_text("<b>Wind</b>")
    press(page, "Update the plan")
    wait_for_plan(page, "runs")
    expect(page.locator("#berth-chart .pause.stoppage")).to_have_text("No work: <b>Wind</b>")
    open_tab(page, "Gang order")
    expect(page.get_by_role("row", name="Mon 4 Jan, Night")).to_contain_text("0 of 3")
    assert order(page) == [("Late", "2", "450", "0"), ("Early", "2", "450", "0")]
