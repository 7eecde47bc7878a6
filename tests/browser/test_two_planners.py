"""The second of two planners is told what the first has done, and may overrule it."""

from playwright.sync_api import expect

from tests.browser.planner import open_draft, press, store_schedule, stored, wait_for_plan
from tests.builders import call, problem


def test_a_cell_that_both_have_changed_is_saved_at_the_second_press(page, live_server):
    address = f"/schedules/{store_schedule(live_server, problem(call('A')))}"
    other = page.context.new_page()
    for each in (page, other):
        each.goto(address)
    for each, moves in ((other, "500"), (page, "600")):
        each.get_by_label("A, Moves").fill(moves)
        with each.expect_navigation():
            press(each, "Save changes")
    expect(page.locator("#mistakes")).to_contain_text("from 240 to 500")
    with page.expect_navigation():
        press(page, "Save changes")
    assert page.request.get(f"/api/v1{address}/calls").json()[0]["call"]["moves"] == 600


def test_publishing_over_anothers_version_asks_first(page, live_server):
    open_draft(page, live_server, problem(call("A")))
    copy = page.request.post(f"/api/v1/drafts/{stored(page)['id']}/drafts").json()
    theirs = f"/api/v1/drafts/{copy['id']}"
    page.request.post(f"{theirs}/moves", data={"revision": 1, "call": "A", "position_m": 300})
    page.request.post(f"{theirs}/versions", data={"revision": 2})
    press(page, "Publish…")
    press(page, "Publish")
    expect(page.get_by_role("dialog")).to_contain_text("A moves from 300 m")
    press(page, "Publish all the same")
    wait_for_plan(page, "versions")
    assert stored(page)["number"] == 2
