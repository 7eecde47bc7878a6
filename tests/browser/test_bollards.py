"""Bollards, from the terminal's editor to the chart, its forms and the print."""

import re

from playwright.sync_api import expect

from tests.browser.planner import box, export_rows, open_draft, press, stored, submit_dialog
from tests.builders import call, problem, quay
from tests.planning.test_bollards import BOLLARDS


def pinned(name, position_m, **fields):
    return call(name, pin={"position_m": position_m}, **fields)


def test_an_even_spacing_writes_the_list(page):
    page.goto("/terminals/new")
    page.get_by_label("Name", exact=True).fill("Pier 7")
    page.get_by_text("Bollards, and which way ships lie").click()
    page.get_by_label("First bollard").fill("B08")
    page.get_by_label("It stands at").fill("10")
    page.get_by_label("Then one every").fill("22.5")
    expect(page.locator("#drawing .bollard")).to_have_count(45)
    press(page, "Create the terminal")
    page.wait_for_url(re.compile(r"/terminals/\d+$"))
    bollards = [(each["id"], each["at_m"]) for each in stored(page)["quays"][0]["bollards"]]
    assert (bollards[:3], bollards[-1]) == ([("B08", 10), ("B09", 33), ("B10", 55)], ("B52", 1000))


def test_a_ship_is_read_moved_printed_and_reported_by_bollard(page, live_server):
    own = quay(bollards=BOLLARDS, zero_mark="left")
    calls = pinned("A", 100, side="S"), pinned("B", 310, side="P"), pinned("C", 0, eta=9)
    open_draft(page, live_server, problem(*calls, quays=[own]))
    expect(page.locator("#berth-chart .ruler .bollard")).to_have_count(21)
    bows = [box(page, name).locator(".bow").evaluate_all("b => b[0]?.className") for name in "ABC"]
    assert bows == ["bow to", "bow from", None]
    # The page and the export each work these out.
    expect(box(page, "B")).to_contain_text("Bow 16, stern 21 +110 m")
    exported = {
        row["call"]: (row["bow_bollard"], row["stern_bollard"]) for row in export_rows(page)
    }
    assert exported["B"] == ("16", "21 +110 m")

    box(page, "A").click()
    expect(page.locator("#call-facts")).to_contain_text("BowBollard 16, at 300 m")
    page.get_by_label("Bow at bollard").select_option(label="13")
    press(page, "Apply")
    expect(box(page, "A")).to_contain_text("Bow 13, stern 3")

    page.evaluate("document.forms['print-form'].elements.list.checked = true")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    for words in ("Bow 13, stern 3", "Bollards 1–11"):
        expect(page.locator("#paper table")).to_contain_text(words)
    page.evaluate("dispatchEvent(new Event('afterprint'))")

    schedule = stored(page)["schedule_id"]
    press(page, "Publish…")
    submit_dialog(page)
    page.goto(f"/schedules/{schedule}?now=2027-01-04T01:00Z")
    box(page, "A").click()
    page.get_by_label("Stern at bollard").select_option(label="2")
    with page.expect_navigation():
        press(page, "Berthed")
    assert stored(page, "/calls")[0]["actual"]["position_m"] == 20


def test_a_quay_without_bollards_shows_only_the_side(page, live_server):
    open_draft(page, live_server, problem(call("A", side="Stbd")))
    box(page, "A").click()
    expect(box(page, "A")).to_contain_text("A (S)")
    assert "ollard" not in page.locator("body").inner_text()
    expect(page.locator(".bow")).to_have_count(0)
