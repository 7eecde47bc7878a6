"""A planner's day on a busy week, from the first plan to the export of its revision."""

import re
from datetime import datetime, timedelta
from itertools import pairwise

from playwright.sync_api import expect

from tests.browser.planner import (
    box,
    drag,
    example,
    export_rows,
    open_plans,
    open_tab,
    press,
    stored,
    submit_dialog,
    wait_for_plan,
)

WEEK = example("harbour-week")
CALLS = {call.id: call for call in WEEK.calls}
DELAY = timedelta(hours=8)
LOCAL = "%Y-%m-%dT%H:%M"


def stays_of(plan):
    return {stay["call"]: stay for stay in plan["calls"]}


def two_feeders_in_turn(plan):
    """Small, shallow ships on one quay, of which the first can wait for the second's place."""
    feeders = [
        stay
        for stay in sorted(plan["calls"], key=lambda stay: stay["berth_at"])
        if stay["quay"] == "South" and not CALLS[stay["call"]].pin
    ]
    pairs = ((one["call"], other["call"]) for one, other in pairwise(feeders))
    return next(pair for pair in pairs if CALLS[pair[0]].deepest_draft_m < 10)


def a_ship_that_cannot_keep_its_time_if_late(stays, now):
    coming = (call for call in WEEK.calls if call.eta > now and not (call.pin or call.deadline))
    berths = {name: datetime.fromisoformat(stay["berth_at"]) for name, stay in stays.items()}
    return next(call for call in coming if berths[call.id] < call.eta + DELAY)


def publish(page, note):
    press(page, "Publish…")
    page.get_by_label("Note").fill(note)
    submit_dialog(page)
    wait_for_plan(page, "versions")


def drag_into_a_conflict_and_repair(page):
    call, other = two_feeders_in_turn(stored(page)["plan"])
    drag(page, call, onto=other)
    expect(box(page, call)).to_contain_class("broken")
    expect(box(page, other)).to_contain_class("broken")
    reasons = page.locator("#fault-list")
    expect(reasons).to_contain_text(CALLS[call].label)
    expect(reasons).to_contain_text(CALLS[other].label)
    expect(page.get_by_role("button", name="Publish…")).to_be_disabled()

    press(page, "Repair")
    expect(page.get_by_text("This plan keeps every rule.")).to_be_visible()
    expect(page.locator(".call.broken")).to_have_count(0)
    return call


def report_the_news(page, now, late_call, eta):
    press(page, "Replan…")
    page.get_by_label("Now").fill(f"{now:{LOCAL}}")
    expect(page.locator("#replan-calls")).to_contain_text("Departed")
    page.get_by_label(f"ETA of {late_call.vessel}", exact=True).fill(f"{eta:{LOCAL}}")
    press(page, "Crane outage")
    page.get_by_label("Crane out").select_option("N-QC7")
    page.get_by_label("Search for").locator("visible=true").fill("1")
    submit_dialog(page)
    wait_for_plan(page, "runs")


def test_a_day_at_the_desk(page, live_server):
    open_plans(page, live_server, WEEK, ("port_time", "cranes"))
    page.locator("#front-table tr", has_text="Quickest").click()
    expect(page.locator("#chosen")).to_contain_text("Quickest")
    press(page, "Adjust and publish")
    wait_for_plan(page, "drafts")

    moved = drag_into_a_conflict_and_repair(page)
    page.get_by_label("Chosen call").select_option(moved)
    page.get_by_label("Pin place").check()
    expect(box(page, moved)).to_contain_class("pinned")
    publish(page, "Morning plan")
    expect(page.locator("h1")).to_have_text("Version 1")
    morning = stays_of(stored(page)["plan"])

    now = WEEK.start + timedelta(days=2)
    late = a_ship_that_cannot_keep_its_time_if_late(morning, now)
    eta = late.eta + DELAY
    report_the_news(page, now, late, eta)
    expect(page.locator("#front-table")).to_contain_text(re.compile("ships? moved"))
    replanned = stored(page, "/problem")
    assert any(
        outage["crane"] == "N-QC7" and datetime.fromisoformat(outage["start"]) == now
        for outage in replanned["outages"]
    )

    open_tab(page, "Compare")
    expect(page.locator("#comparison")).to_contain_text("moved")
    expect(page.locator("#berth-chart .outline").first).to_be_attached()
    press(page, "Adjust and publish")
    wait_for_plan(page, "drafts")
    publish(page, "A late ship and a broken crane")
    expect(page.locator("h1")).to_have_text("Version 2")
    expect(page.locator("#history-panel")).to_contain_text("Morning plan")

    rows = {row["call"]: row for row in export_rows(page)}
    still_to_leave = {
        call for call, stay in morning.items() if datetime.fromisoformat(stay["berth_at"]) > now
    }
    assert still_to_leave <= rows.keys() < morning.keys()
    assert datetime.fromisoformat(rows[late.id]["eta"]) == eta
    assert datetime.fromisoformat(rows[late.id]["berth_at"]) > eta
