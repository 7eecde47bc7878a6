"""Plans that span months or hold many calls: only what is in view is drawn, and all is in reach."""

import pytest
from playwright.sync_api import expect

from tests.browser.planner import box, finish_run, open_plans, open_tab, press, settle
from tests.builders import call, problem

YEAR = 365 * 24
CLIPPED_LABELS = """(sheet) => [...sheet.querySelectorAll(".time > *")]
  .filter((label) => {
    const [own, all] = [label, sheet].map((each) => each.getBoundingClientRect());
    return own.left < all.left || own.right > all.right || own.top < all.top;
  })
  .map((label) => label.textContent)"""


def test_a_stray_call_is_pointed_out_but_neither_drawn_nor_opened_on(page, live_server):
    strayed = problem(call("Stray"), *(call(f"C{n}", YEAR + 6 * n) for n in range(12)))
    open_plans(page, live_server, strayed, method="fcfs")
    for name in ("C0", "C3"):
        expect(box(page, name)).to_be_in_viewport()
    assert box(page, "Stray").count() == 0
    assert page.locator("#berth-chart .time").count() < 250

    press(page, "1 call much earlier: 4 Jan 2027")
    expect(box(page, "Stray")).to_be_in_viewport()
    expect(page.locator("#berth-chart")).to_contain_text("Mon 4 Jan")
    page.keyboard.press("n")
    expect(box(page, "C0")).to_be_focused()
    expect(box(page, "C1")).to_be_attached()

    open_tab(page, "Cranes")
    expect(page.locator("#crane-chart")).to_contain_text("C11")
    expect(page.locator("#cranes-later")).to_be_disabled()
    press(page, "Earlier")
    expect(page.locator("#crane-chart")).to_contain_text("Stray")
    press(page, "Later")
    expect(page.locator("#crane-chart")).to_contain_text("C11")


def test_a_long_queue_is_drawn_listed_and_printed_a_part_at_a_time(page, live_server):
    # One at a time, for ten hours each: 25 weeks.
    queue = problem(*(call(f"C{n}", length_m=400, handling_min=600) for n in range(420)))
    open_plans(page, live_server, queue, method="fcfs")
    assert page.locator("#berth-chart .call").count() < 150
    page.locator("#berth-chart").evaluate("(chart) => chart.scrollTop = chart.scrollHeight")
    expect(page.locator("#berth-chart .call").last).to_be_in_viewport()
    expect(page.locator("#berth-chart .call").last).to_have_accessible_name(
        "C419; Q, 0–400 m; Sun 27 Jun 14:00 to Mon 28 Jun 00:00"
    )

    open_tab(page, "Calls")
    rows = page.locator("#calls-view tbody tr")
    expect(rows.last).to_have_text("Show more (120 left)")
    page.locator("#calls-view").evaluate("(view) => view.scrollTop = view.scrollHeight")
    expect(rows).to_have_count(420)

    page.get_by_text("Export", exact=True).click()
    press(page, "Print or save as PDF…")
    page.get_by_label("From", exact=True).fill("2027-02-01")
    page.get_by_label("Weeks").fill("2")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    headings = page.locator("#paper header")
    expect(headings).to_contain_text(["Mon 1 Feb to Mon 8 Feb", "goes on, with 319 more calls"])


@pytest.mark.parametrize("direction", ["Time down", "Time across"])
def test_no_date_is_cut_off(page, live_server, direction):
    # Wednesday 24 May 2028 has the widest letters, and the month that follows is fitted in.
    days = 506
    spring = problem(*(call(f"C{n}", 24 * (days + 5 * n)) for n in range(7)))
    open_plans(page, live_server, spring, method="fcfs")
    press(page, direction)
    for button in ("Zoom in", "Fit"):
        press(page, button)
        settle(page)
        expect(page.locator("#berth-chart")).to_contain_text("May")
        assert page.locator("#berth-chart .sheet").evaluate(CLIPPED_LABELS) == []


def test_compare_names_the_calls_that_only_one_plan_has(page, live_server):
    given = problem(call("A"), call("B", 6, vessel="Bora"))
    run = finish_run(page, live_server, given, method="fcfs")
    news = {"now": given.start.isoformat(), "cancelled": ["B"], "iterations": 10}
    news["new_calls"] = [call("C", vessel="Cers") | {"eta": given.start.isoformat()}]
    replan = page.request.post(f"/api/v1{run}/plans/1/replans", data=news).json()
    page.goto(f"/runs/{replan['id']}")
    open_tab(page, "Compare")
    page.locator("#compare-form [name=source]").select_option(index=1)
    lists = page.locator("#comparison h3 + ul")
    expect(lists).to_contain_text(["Cers", "Bora"])


def test_times_are_the_servers_whatever_zones_the_browser_knows(page, live_server):
    page.add_init_script("""
        const Format = Intl.DateTimeFormat;
        Intl.DateTimeFormat = function (locale, options) {
          return new Format(locale, { ...options, timeZone: "Asia/Tokyo" });
        };""")
    open_plans(page, live_server, problem(call("A"), time_zone="Europe/Madrid"), method="fcfs")
    assert "Mon 4 Jan 01:00" in box(page, "A").get_attribute("aria-label")
