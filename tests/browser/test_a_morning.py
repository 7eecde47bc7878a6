"""The second morning of a schedule, as a planner lives it."""

from playwright.sync_api import expect

from tests.browser.planner import box, export_rows, open_tab, press, settle, wait_for_plan
from tests.updating.test_lists import HEADER, MONDAY, TERMINAL, TUESDAY

COUNT_CLICKS = """addEventListener("click", ({ isTrusted }) => {
  if (isTrusted) sessionStorage.clicks = Number(sessionStorage.clicks ?? 0) + 1;
}, true)"""


def a_list(rows):
    return {
        "name": "list.csv",
        "mimeType": "text/csv",
        "buffer": "\n".join((HEADER, *rows)).encode(),
    }


def open_monday(page, server):
    """Publishes Monday's plan through the API, and gives the schedule's address there."""
    server.wait_until_ready()

    def post(path, **sent):
        answer = page.request.post(f"/api/v1{path}", **sent)
        assert answer.ok, answer.text()
        return answer.json()

    terminal = post("/terminals", data=TERMINAL.to_document())["id"]
    schedule = post(f"/terminals/{terminal}/schedules", multipart={"file": a_list(MONDAY)})["id"]
    run = post(f"/schedules/{schedule}/replans", data={"iterations": 500})["id"]
    page.goto(f"/runs/{run}")
    wait_for_plan(page, "runs")
    draft = post(f"/runs/{run}/plans/1/drafts")
    post(f"/drafts/{draft['id']}/versions", data={"revision": draft["revision"]})
    page.goto(f"/schedules/{schedule}")
    wait_for_plan(page, "schedules")
    return f"/api/v1/schedules/{schedule}"


def reloading(page, action):
    with page.expect_navigation():
        action()
    expect(page.locator("#berth-chart .now")).to_be_attached()
    settle(page)


def test_a_morning_takes_six_clicks_from_the_file_to_the_version(page, live_server):
    page.add_init_script(COUNT_CLICKS)
    open_monday(page, live_server)
    expect(page.locator("#news-headline")).to_have_text("No news since version 1.")

    with page.expect_file_chooser() as chooser:
        press(page, "Upload today's list")
    chooser.value.set_files(a_list(TUESDAY))
    press(page, "Update the schedule")
    expect(page.locator("#news-headline")).to_contain_text("1 sailed, 1 berthed, 1 call gone")
    expect(box(page, "V2")).to_contain_class("fact")
    # Halfway from the last berthing to the next ETA, whatever the browser's zone.
    expect(page.get_by_label("Now", exact=True)).to_have_value("2027-01-05T00:25")
    press(page, "Update the plan")
    expect(page.locator("#comparison")).to_contain_text("Alongside, but not as planned (1)")
    expect(page.get_by_label("Plan to show").locator(":checked")).to_contain_text("recommended")
    press(page, "Adjust and publish")
    press(page, "Publish…")
    press(page, "Publish")
    expect(page.get_by_role("heading", name="Version 2")).to_be_visible()

    assert int(page.evaluate("sessionStorage.clicks")) <= 6
    expect(box(page, "V2")).to_contain_text("23:10")
    lark = export_rows(page)[0]
    assert (lark["vessel"], lark["berth_at"][:16]) == ("Lark", "2027-01-04T23:10")


def test_a_ship_berths_in_two_clicks_and_an_outage_ends_in_one(page, live_server):
    url = open_monday(page, live_server)
    outage = {"crane": "Q8", "start": "2027-01-04T09:00Z", "end": "2027-01-09T00:00Z"}
    assert page.request.post(f"{url}/outages", data=outage).ok
    page.get_by_label("Now", exact=True).fill("2027-01-04T22:40")
    reloading(page, page.get_by_label("Now", exact=True).blur)

    def lark():
        return page.request.get(f"{url}/calls").json()[1]["actual"]

    expect(box(page, "V2")).to_contain_text("Has not come")
    box(page, "V2").click()
    reloading(page, lambda: press(page, "Berthed"))
    assert lark()["berthed_at"] == "2027-01-04T22:40:00Z"

    page.get_by_label("It happened at").fill("2027-01-04T20:00")
    press(page, "Sailed")
    expect(page.locator("#report-form")).to_contain_text("Lark (V2) cannot have sailed")
    reloading(page, lambda: press(page, "Take back"))
    assert "berthed_at" not in lark()

    open_tab(page, "News")
    reloading(page, lambda: press(page, "End now"))
    assert page.request.get(f"{url}/outages").json()[0]["period"]["end"] == "2027-01-04T22:40:00Z"


def test_a_page_that_lies_open_offers_what_someone_else_has_entered(page, live_server):
    url = open_monday(page, live_server)
    tern = page.request.get(f"{url}/calls").json()[0]["row"]
    sailed = {"unberthed_at": "2027-01-04T18:00Z"}
    assert page.request.put(f"{url}/calls/{tern}/actual", data=sailed).ok
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    reloading(page, lambda: press(page, "Show it"))
    expect(page.locator("#news-headline")).to_have_text("1 sailed.")
