"""Describing a terminal and editing its schedule, as a planner does."""

from datetime import date

import pytest
from playwright.sync_api import expect

from quayline.sample import sample_problem
from quayline.settings import Settings
from quayline.store.database import open_database
from quayline.store.problems import import_problem

MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture
def schedule(page, live_server):
    """Opens the sample week's page, and gives a function that fetches its problem."""
    database = open_database(Settings(data_dir=live_server.data_dir))
    with database.transaction() as db:
        number = import_problem(db, sample_problem(date(2027, 7, 5)), "Week").id
    database.close()
    page.goto(f"/schedules/{number}")
    return lambda: page.request.get(f"/api/v1/schedules/{number}/problem").json()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).last.click()


def test_a_terminal_is_drawn_as_it_is_typed_and_a_mistake_leads_to_its_input(page):
    page.goto("/terminals/new")
    page.get_by_label("Name", exact=True).fill(MARKUP)
    press(page, "Add a quay")
    page.get_by_label("Quay name").last.fill(MARKUP)
    for row in ("berth", "berth", "crane", "crane"):
        press(page, f"Add a {row}")
    press(page, "Move this crane towards the zero mark")
    page.locator("[data-field=depth_m]").last.fill("12,5")
    page.locator("[data-part=berths] [data-field=to_m]").last.fill("9000")
    expect(page.locator("#drawing")).to_contain_text(f"{MARKUP}600 m · continuous · 2 cranes")
    expect(page.locator("#drawing .berth.overruns")).to_have_count(1)

    press(page, "Create the terminal")
    expect(page.locator("#mistakes")).to_contain_text("berth B2 runs past the end")
    page.locator("#mistakes button").click()
    expect(page.get_by_label("Quay name").last).to_be_focused()
    page.locator("[data-part=berths] [data-field=to_m]").last.fill("600")
    press(page, "Create the terminal")

    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect(page.locator(".quay-drawing")).to_contain_text("12.5 m deep")
    expect(page.locator(".crane text")).to_contain_text(["QC8", "QC10", "QC9"])
    expect(page.get_by_text("Times are in America/Lima")).to_be_visible()
    expect(page.locator("main img")).to_have_count(0)


def test_cells_of_several_tables_are_saved_together_after_a_mistake_is_mended(page, schedule):
    page.locator("#calls [data-field=vessel]").first.fill(MARKUP)
    page.locator("#calls [data-field=moves]").first.press("Enter")
    page.keyboard.type("777")
    page.locator("#calls .remove").nth(2).click()
    press(page, "Place and pins")
    page.locator("#calls [data-field='pin.berth_at']").first.fill("soon")
    page.get_by_role("tab", name="Crane outages").click()
    press(page, "Add a crane outage")
    page.get_by_label("New crane outage, Crane").select_option("RC2")
    page.get_by_label("New crane outage, Start").fill("2027-07-06 08:00")
    page.get_by_label("New crane outage, End").fill("2027-07-06 12:00")
    expect(page.locator("#unsaved")).to_have_text("7 unsaved changes")
    press(page, "Find plans")
    expect(page.get_by_text("Save or discard your changes first")).to_be_visible()

    press(page, "Save changes")
    page.locator("#mistakes button").click()
    expect(page.locator("#unsaved")).to_have_text("7 unsaved changes")
    expect(page.locator("[aria-invalid=true]")).to_be_focused()
    page.locator("[aria-invalid=true]").fill("2027-07-05 15:00")
    press(page, "Save changes")
    expect(page.get_by_text("The changes are saved.")).to_be_visible()

    problem = schedule()
    first, second, third = problem["calls"][:3]
    assert (first["vessel"], first["pin"]) == (MARKUP, {"berth_at": "2027-07-05T15:00:00+01:00"})
    assert (second["moves"], third["id"]) == (777, "C04")
    assert problem["outages"][-1]["crane"] == "RC2"
    expect(page.locator("main img")).to_have_count(0)


def test_saving_leaves_alone_a_cell_that_someone_else_changed_meanwhile(page, schedule):
    other = page.context.new_page()
    other.goto(page.url)
    for planner, field, text in ((other, "moves", "111"), (page, "line", "Mine")):
        planner.locator(f"#calls [data-field={field}]").first.fill(text)
        press(planner, "Save changes")
        expect(planner.get_by_text("The changes are saved.")).to_be_visible()
    assert schedule()["calls"][0].items() >= {"moves": 111, "line": "Mine"}.items()
