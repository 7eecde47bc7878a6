from playwright.sync_api import expect

from tests.browser.planner import open_plans, open_tab, press, stored, submit_dialog, wait_for_plan
from tests.builders import call, period, problem, shift


def test_a_wait_is_put_down_to_gangs_and_a_what_if_adds_some(page, live_server):
    given = problem(
        *(call(name, min_cranes=2, max_cranes=2) for name in "AB"),
        shifts=[shift("Day", "00:00", "16:00", gangs=2)],
        stoppages=[period(1, 2, reason="Wind")],
    )
    open_plans(page, live_server, given)
    open_tab(page, "Calls")
    calls = page.locator("#calls-view")
    expect(calls).to_contain_text("Waits for 2 gangs: none is free until Mon 4 Jan 05:00.")
    expect(calls).to_contain_text("Work is stopped (Wind) from Mon 4 Jan 01:00")
    press(page, "What if…")
    page.get_by_label("More gangs in the Day shift").fill("2")
    page.locator("#what-if-form [name=seconds]").fill("1")
    submit_dialog(page)
    wait_for_plan(page, "runs")
    expect(page.locator("#headline")).to_contain_text("4.0 h better")
    assert stored(page, "/problem")["terminal"]["shifts"][0]["gangs"] == 4
