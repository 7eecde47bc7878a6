"""What a planner does in the pages, for tests to say in a line."""

import csv
from contextlib import closing
from pathlib import Path

from playwright.sync_api import expect

from quayline.planning.problem import Problem
from quayline.settings import Settings
from quayline.store.database import open_database
from quayline.store.problems import import_problem
from tests.servers import wait_for

EXAMPLES = Path(__file__).parents[2] / "examples"


def example(name):
    return Problem.model_validate_json((EXAMPLES / f"{name}.json").read_bytes())


def store_schedule(server, problem):
    """Gives the new schedule's id, once the worker is ready to solve it."""
    server.wait_until_ready()
    database = open_database(Settings(data_dir=server.data_dir))
    with closing(database), database.transaction() as db:
        return import_problem(db, problem, "This week").id


def start_run(page, server, problem, objectives=("port_time",), **options):
    """Gives the address of the run's page."""
    request = {"schedule_id": store_schedule(server, problem), "objectives": list(objectives)}
    # Counted in iterations, a search finds the same plans however busy the machine is.
    limit = {} if "seconds" in options else {"iterations": 3000}
    answer = page.request.post("/api/v1/runs", data=request | limit | options)
    assert answer.ok, answer.text()
    return f"/runs/{answer.json()['id']}"


def finish_run(page, *request, **options):
    run = start_run(page, *request, **options)
    wait_for(lambda: page.request.get(f"/api/v1{run}").json()["finished_at"])
    return run


def open_plans(page, *request, **options):
    page.goto(finish_run(page, *request, **options))
    wait_for_plan(page, "runs")


def open_draft(page, server, problem):
    """A draft of the first-come-first-served plan, which a test can work out by hand."""
    run = finish_run(page, server, problem, method="fcfs")
    draft = page.request.post(f"/api/v1{run}/plans/1/drafts").json()
    page.goto(f"/drafts/{draft['id']}")
    wait_for_plan(page, "drafts")


def wait_for_plan(page, kind):
    page.wait_for_url(f"**/{kind}/*")
    expect(page.locator("#berth-chart .call").first).to_be_visible()
    settle(page)


def settle(page):
    """Waits out the redrawing that follows a change of layout, which replaces a chart's parts."""
    page.evaluate(
        "async () => { for (let n = 0; n < 3; n++) await new Promise(requestAnimationFrame) }"
    )


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    settle(page)


def submit_dialog(page):
    """Presses the open dialog's main button, which leads to another page."""
    with page.expect_navigation():
        page.locator("dialog[open] button.primary").click()


def box(page, call):
    return page.locator(f'#berth-chart .call[data-call="{call}"]')


def drag(page, call, onto):
    """Lays one call's top left corner on another's."""
    settle(page)
    box(page, call).scroll_into_view_if_needed()
    here, there = box(page, call).bounding_box(), box(page, onto).bounding_box()
    page.mouse.move(here["x"] + 12, here["y"] + 6)
    page.mouse.down()
    page.mouse.move(there["x"] + 12, there["y"] + 6, steps=4)
    page.mouse.up()


def stored(page, tail=""):
    """What the API holds at the address of the page on show."""
    path = "/".join(page.url.split("?")[0].split("/")[-2:])
    return page.request.get(f"/api/v1/{path}{tail}").json()


def export_rows(page, name="Berth plan (CSV)"):
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name=name).click()
    with Path(download.value.path()).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
