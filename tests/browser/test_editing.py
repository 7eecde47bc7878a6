"""Changing a draft by form and by keyboard, and what keeps those changes safe."""

from datetime import datetime

import pytest
from playwright.sync_api import expect

from tests.browser.planner import (
    box,
    drag,
    open_draft,
    open_tab,
    press,
    stored,
    submit_dialog,
    wait_for_plan,
)
from tests.builders import at, berth, call, problem, quay

# First come, first served: A from 0 h and B from 6 h, four hours each, at 0 m of quay Q.
TWO_CALLS = problem(
    call("A", max_cranes=2, quays=["Q"]),
    call("B", eta=6, max_cranes=2),
    quays=[
        quay(),
        quay("D", 500, layout="discrete", berths=[berth("D1", 0, 250), berth("D2", 250, 500)]),
    ],
    time_zone="Asia/Kolkata",
)


@pytest.fixture
def desk(page, live_server):
    open_draft(page, live_server, TWO_CALLS)
    return page


def stay(page, call):
    return next(stay for stay in stored(page)["plan"]["calls"] if stay["call"] == call)


def berths_at(page, call):
    return datetime.fromisoformat(stay(page, call)["berth_at"])


def saved(page, words):
    expect(page.locator("#last-change")).to_contain_text(words)


def test_the_keyboard_moves_a_call_and_changes_its_cranes_and_undoes_both(desk):
    before = stay(desk, "A")
    box(desk, "B").focus()
    desk.keyboard.press("p")
    expect(box(desk, "A")).to_be_focused()

    desk.keyboard.press("Shift+ArrowDown")
    saved(desk, "2 h later")
    assert berths_at(desk, "A") == at(2)
    desk.keyboard.press("-")
    saved(desk, "1 crane")
    assert len(stay(desk, "A")["work"][0]["cranes"]) == 1
    expect(box(desk, "A")).to_be_focused()

    desk.keyboard.press("Control+z")
    desk.keyboard.press("Control+z")
    expect(desk.get_by_role("button", name="Undo")).to_be_disabled()
    assert stay(desk, "A") == before
    desk.keyboard.press("Control+y")
    saved(desk, "2 h later")


def test_the_form_reads_the_terminals_clock_and_the_draft_survives_a_reload(desk):
    box(desk, "B").click()
    expect(desk.get_by_label("Berths at")).to_have_value("2027-01-04T11:30")
    desk.get_by_label("Berths at").fill("2027-01-04T13:30")
    desk.locator("#call-form [name=quay]").select_option("D")
    desk.locator("#call-form [name=berth]").select_option("D2")
    press(desk, "Apply")
    saved(desk, "2 h later")
    assert (berths_at(desk, "B"), stay(desk, "B")["berth"]) == (at(8), "D2")

    desk.reload()
    expect(box(desk, "B")).to_have_accessible_name("B; D D2, 250–450 m; Mon 4 Jan 13:30 to 17:30")


def test_a_broken_rule_is_told_in_words_and_not_by_colour_alone(desk):
    drag(desk, "B", onto="A")
    expect(desk.locator("#fault-list")).to_contain_text("ETA")
    assert "Breaks a rule" in box(desk, "B").get_attribute("aria-label")
    expect(box(desk, "B").locator(".sign.broken")).to_be_visible()


def test_a_repair_that_delays_one_ship_long_offers_to_spread_the_delay(page, live_server):
    queue = (call(name, 4 * turn, 400, max_cranes=2) for turn, name in enumerate("ABCD"))
    open_draft(page, live_server, problem(*queue))
    box(page, "A").press("Shift+ArrowDown")
    press(page, "Repair")
    saved(page, "changes 1 call, delays it by 12 h")
    press(page, "Spread the delay instead")
    saved(page, "changes 3 calls, delays none by more than 2 h")
    assert [berths_at(page, name) for name in "ABCD"] == [at(2), at(6), at(10), at(14)]


def test_a_second_editor_is_told_of_the_first_and_overwrites_nothing(desk):
    second = desk.context.new_page()
    second.goto(desk.url)
    wait_for_plan(second, "drafts")
    box(desk, "B").press("Shift+ArrowDown")
    saved(desk, "2 h later")

    box(second, "B").press("ArrowDown")
    expect(second.locator("#conflict")).to_contain_text("Nothing was saved")
    assert berths_at(desk, "B") == at(8)
    press(second, "Load the latest")
    expect(box(second, "B")).to_contain_text("13:30")


def test_a_re_solve_keeps_a_pinned_time_and_the_wait_is_explained(desk):
    box(desk, "B").press("Shift+ArrowDown")
    saved(desk, "2 h later")
    desk.get_by_label("Pin time").check()
    saved(desk, "Pinned the time of B")
    press(desk, "Re-solve…")
    desk.locator("#resolve-form [name=seconds]").fill("1")
    submit_dialog(desk)
    wait_for_plan(desk, "runs")

    open_tab(desk, "Calls")
    row = desk.locator("#calls-view tbody tr").last
    expect(row).to_contain_text("Mon 4 Jan 13:30")
    expect(row).to_contain_text("pin", ignore_case=True)
    expect(row).to_contain_text("Can arrive Mon 4 Jan 13:30")
