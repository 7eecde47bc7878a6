"""A call is held to the very margins that the rules check asks for."""

from playwright.sync_api import expect

from tests.browser.planner import box, open_draft
from tests.builders import call, problem


def test_a_call_goes_up_to_its_margin_and_once_pinned_up_to_the_quays_end(page, live_server):
    # In floating point, 7 % of 200 m is a little over 14 m.
    open_draft(page, live_server, problem(call("A"), rules={"margin_fraction": 0.07}))
    change = page.locator("#last-change")
    box(page, "A").press("ArrowRight")
    expect(change).to_contain_text("to 24 m")
    box(page, "A").press("Shift+ArrowLeft")
    expect(change).to_contain_text("to 14 m")
    page.get_by_label("Pin place").check()
    expect(change).to_contain_text("Pinned")
    box(page, "A").press("Shift+ArrowLeft")
    expect(change).to_contain_text("to 0 m")
