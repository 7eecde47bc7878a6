from playwright.sync_api import expect

from tests.browser.planner import open_tab, press, store_schedule, wait_for_plan
from tests.builders import call, problem
from tests.servers import wait_for

MARKUP = "<img src=x onerror=alert(1)>"
LIST = f"""service,line,day,time,hours,position,loa,moves
AX,Axis,Sat,20:00,12,0,200,480
{MARKUP},Bora,Wed,06:00,20,,250,900
BAD,Bora,Someday,06:00,20,,250,900"""


def with_windows(page, server):
    """Gives the terminal's page of windows, and their address in the API."""
    schedule = store_schedule(server, problem(call("A")))
    terminal = page.request.get(f"/api/v1/schedules/{schedule}").json()["terminal_id"]
    page.goto(f"/terminals/{terminal}")
    page.get_by_role("link", name="Weekly windows").click()
    press(page, "Upload a list")
    page.get_by_label("Or paste rows").fill(LIST)
    page.locator("#upload .primary").click()
    expect(page.locator("#preview")).to_contain_text("Row 4 (BAD)")
    press(page, "Keep these")
    expect(page.locator(".turn")).to_have_count(2)
    return f"/api/v1/terminals/{terminal}/services"


def drag_down(page, target, hours):
    box, week = target.bounding_box(), page.locator(".quay .hours").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y + hours * week["height"] / 168, steps=3)
    page.mouse.up()


def test_a_window_is_dragged_round_the_weeks_end_lengthened_and_put_back(page, live_server):
    url = with_windows(page, live_server)
    pieces = page.locator(".turn:not(.offered)", has_text="AX")
    drag_down(page, pieces, 24)
    expect(pieces).to_have_count(2)
    drag_down(page, pieces.locator(".handle"), 6)
    expect(pieces.first).to_contain_text("Sun 20:00 – Mon 14:00")
    expect(page.get_by_label("Lasts")).to_have_value("18")
    press(page, "Undo")
    expect(page.get_by_label("Lasts")).to_have_value("12")
    kept = page.request.get(url).json()[-1]["window"]
    assert (kept["day"], kept["hours"], kept["position_m"]) == ("sun", 12, 0)


def test_a_second_planners_change_is_not_overwritten_unawares(page, live_server):
    url = with_windows(page, live_server)
    page.locator(".turn", has_text="AX").click()
    theirs = page.request.get(url).json()[-1]
    page.request.put(f"{url}/{theirs['row']}", data=theirs["window"] | {"moves": 999})
    page.get_by_label("Lasts").fill("15")
    page.locator("#window-form .primary").click()
    expect(page.locator("#window-form")).to_contain_text("Someone else has changed")
    page.locator("#window-form .primary").click()
    expect(page.locator("#toasts")).to_contain_text("Saved AX")
    kept = page.request.get(url).json()[-1]["window"]
    assert (kept["hours"], kept["moves"]) == (15, 999)


def test_a_slot_becomes_a_window_and_shows_behind_its_ship(page, live_server):
    with_windows(page, live_server)
    open_tab(page, "Can we take another service?")
    page.get_by_label("Ship's length").fill("180")
    page.get_by_label("Moves a call").fill("300")
    press(page, "Rank the slots")
    expect(page.locator("#slot")).to_contain_text("It delays no other service")
    press(page, "Make it a window")
    page.locator("#window-form .primary").click()
    expect(page.locator("#summary")).to_contain_text("3 windows")
    press(page, "Make a schedule")
    page.get_by_label("Weeks", exact=True).fill("1")
    press(page, "Make the schedule")
    page.wait_for_url("**/schedules/*")
    asked = {"schedule_id": int(page.url.rpartition("/")[2]), "objectives": ["port_time"]}
    run = page.request.post("/api/v1/runs", data=asked | {"iterations": 200}).json()["id"]
    wait_for(lambda: page.request.get(f"/api/v1/runs/{run}").json()["finished_at"])
    page.goto(f"/runs/{run}")
    wait_for_plan(page, "runs")
    press(page, "Fit")
    expect(page.locator(".weekly")).to_have_count(3)
    expect(page.locator(".weekly", has_text=MARKUP)).to_have_count(1)
    press(page, "Windows")
    expect(page.locator(".weekly")).to_have_count(0)
