"""An agent opens a line's link on a phone, and keeps it open while the plan changes."""

from playwright.sync_api import expect

from tests.browser.planner import press, store_schedule
from tests.builders import at, call, problem
from tests.servers import wait_for

WEEK = problem(
    call("A", 0, vessel="<b>Aurora</b>", line="Blue"), call("R", 9, vessel="Rivalia", line="Red")
)


def publish(page, schedule):
    def post(path, **body):
        answer = page.request.post(path, data=body)
        assert answer.ok, answer.text()
        return answer.json()

    run = f"/api/v1/runs/{post(f'{schedule}/replans', now=at(0).isoformat(), method='fcfs')['id']}"
    wait_for(lambda: page.request.get(run).json()["finished_at"])
    draft = post(f"{run}/plans/1/drafts")
    post(f"/api/v1/drafts/{draft['id']}/versions", revision=draft["revision"])


def test_a_lines_link_on_a_phone(page, live_server):
    here = f"/schedules/{store_schedule(live_server, WEEK)}"
    schedule = f"/api/v1{here}"
    publish(page, schedule)
    page.goto(here)
    page.get_by_role("link", name="Share…").click()
    page.get_by_label("Who a new link is for").fill("Blue's agent")
    page.get_by_label("What they see").select_option("Blue")
    press(page, "Make a link")
    link = page.get_by_label("The link for Blue's agent", exact=True).input_value()

    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(link)
    expect(page.locator("#ships .ship b")).to_have_text(["<b>Aurora</b>"])
    expect(page.locator("#berth-chart")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    press(page, "Chart")
    expect(page.locator("#berth-chart .call")).to_have_count(1)
    expect(page.locator("#berth-chart .occupied")).to_have_count(1)
    assert "Rivalia" not in page.content()

    first = page.request.get(f"{schedule}/calls").json()[0]
    late = first["call"] | {"eta": at(2).isoformat()}
    assert page.request.put(f"{schedule}/calls/{first['row']}", data=late).ok
    publish(page, schedule)
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.locator(".changes")).to_contain_text("<b>Aurora</b> berths 2 h later")
