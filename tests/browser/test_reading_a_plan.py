"""The picker and the chart: what they show, and that it lies where it should."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.planner import (
    box,
    example,
    open_plans,
    open_tab,
    press,
    settle,
    start_run,
    stored,
    submit_dialog,
    wait_for_plan,
)
from tests.builders import call, problem, quay

POINTS_A_MM = 72 / 25.4
# More cranes shorten both stays, and the quay takes one ship at a time.
QUEUE = problem(call("A", length_m=400), call("B", eta=1, length_m=400))


def test_the_front_grows_and_a_stop_keeps_the_best_so_far(page, live_server):
    page.goto(
        start_run(page, live_server, example("harbour-week"), ("port_time", "cranes"), seconds=300)
    )
    expect(page.locator("#front-chart .point").first).to_be_visible()
    press(page, "Stop and keep the best so far")
    expect(page.locator("#berth-chart .call")).to_have_count(60)
    expect(page.locator(".page-head")).to_contain_text("stopped early")


@pytest.mark.parametrize(
    "objectives", [("port_time", "cranes"), ("port_time", "cranes", "makespan")]
)
def test_a_plan_is_picked_by_point_row_key_or_label(page, live_server, objectives):
    open_plans(page, live_server, QUEUE, objectives)
    fewest = page.locator("#front-chart .point").first
    fewest.hover(force=True)
    expect(page.locator("#front-chart .hoverlayer")).to_contain_text("Cranes used: 2")
    fewest.click(force=True)
    expect(page.locator("#chosen")).to_contain_text("Fewest cranes")
    # One crane each: A takes 8 h, and B 8 h after waiting 7.
    expect(page.locator("#headline")).to_contain_text("23.0 h")

    page.get_by_label("List all").check()
    press(page, "Cranes used")
    expect(page.locator("#front-table tbody tr").first).to_contain_text("Fewest cranes")
    page.locator("#front-table tbody tr").first.click()
    page.keyboard.press("ArrowDown")
    expect(page.locator("#headline strong").nth(1)).to_have_text("3")
    page.reload()
    wait_for_plan(page, "runs")
    expect(page.locator("#headline strong").nth(1)).to_have_text("3")
    page.locator("#front-chart .annotation-text-g", has_text="Quickest").click()
    expect(page.locator("#chosen")).to_contain_text("Quickest")


def test_one_objective_stands_beside_its_baseline_and_bound(page, live_server):
    open_plans(page, live_server, QUEUE)
    for bar in ("Baseline", "Plan 1", "No plan can beat"):
        expect(page.locator("#front-chart")).to_contain_text(bar)


def middle(locator, axis):
    place = locator.bounding_box()
    return place[axis] + place["height" if axis == "y" else "width"] / 2


def test_boxes_line_up_with_local_time_across_a_change_of_clocks(page, live_server):
    # Madrid's clocks go back on 31 October 2027, so that day has 25 hours.
    long_day = call("A", handling_min=25 * 60) | {"eta": "2027-10-31T00:00+02:00"}
    autumn = problem(long_day, time_zone="Europe/Madrid", start="2027-10-30T12:00+02:00")
    open_plans(page, live_server, autumn, method="fcfs")
    for direction, axis, size in (("Time down", "y", "height"), ("Time across", "x", "width")):
        press(page, direction)
        settle(page)
        place = box(page, "A").bounding_box()
        days = (page.locator(".time", has_text=day) for day in ("Sun 31 Oct", "Mon 1 Nov"))
        midnights = [middle(day.locator("b"), axis) for day in days]
        assert midnights == pytest.approx([place[axis], place[axis] + place[size]], abs=2)

    press(page, "Zoom in")
    settle(page)
    assert box(page, "A").bounding_box()["width"] == pytest.approx(1.5 * place["width"], abs=1)


def test_the_stress_test_marks_the_call_that_follows_another(page, live_server):
    open_plans(page, live_server, QUEUE, method="fcfs")
    open_tab(page, "Stress test")
    press(page, "Run the stress test")
    expect(page.locator("#stress-report")).to_contain_text("90th percentile")
    expect(box(page, "B")).to_contain_class("risky")
    expect(page.locator("#stress-report li").first).to_contain_text("BHeld up by others")


def test_a_what_if_opens_compared_with_the_plan_before(page, live_server):
    open_plans(page, live_server, problem(call("A"), quays=[quay(cranes=1)]))
    press(page, "What if…")
    page.get_by_label("More cranes on Q").fill("1")
    page.locator("#what-if-form [name=seconds]").fill("1")
    submit_dialog(page)
    wait_for_plan(page, "runs")
    expect(page.locator("#headline")).to_contain_text("4.0 h better")
    assert len(stored(page, "/problem")["terminal"]["quays"][0]["cranes"]) == 2


def test_a_week_prints_on_one_page_of_either_size(page, live_server):
    open_plans(page, live_server, example("harbour-week"), method="fcfs")
    for direction, paper, size_mm in (("down", "A4", [210, 297]), ("across", "A3", [420, 297])):
        press(page, f"Time {direction}")
        page.locator("#print-form [name=paper]").select_option(paper, force=True)
        pdf = page.pdf(prefer_css_page_size=True)
        (size,) = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
        assert [float(side) / POINTS_A_MM for side in size] == pytest.approx(size_mm, abs=1)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("#paper .call")).to_have_count(60)
