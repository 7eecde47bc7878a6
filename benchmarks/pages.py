"""How long a large plan takes to open, in Chromium and on the server. Needs the dev extra.

python -m benchmarks.pages               long and overloaded plans of 500 and 5,000 calls
python -m benchmarks.pages --calls 100   of 100 and 1,000
"""

import shutil
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from datetime import datetime, timedelta
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import typer
from fastapi.testclient import TestClient
from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

from benchmarks.tables import markdown
from quayline.cli.documents import read_document
from quayline.planning.problem import MAX_CALLS, MAX_DAYS_AHEAD, Problem
from quayline.planning.tide import Tide, TidePoint
from quayline.server.app import create_app
from quayline.settings import Settings
from quayline.store.database import open_database
from quayline.store.problems import import_problem
from quayline_worker.jobs.job import claim_job
from tests.servers import serving

WEEK = read_document(Path(__file__).parent.parent / "examples" / "harbour-week.json", Problem)
HALF_A_TIDE = timedelta(minutes=373)
PATIENCE_MS = 600_000
LAPTOP: ViewportSize = {"width": 1366, "height": 768}
PAGES = ("Run", "Draft", "Day")
PAINTED = "async () => { for (let n = 0; n < 2; n++) await new Promise(requestAnimationFrame) }"
STEPS = {
    "Scroll to the middle": "{ const c = document.getElementById('berth-chart');"
    " c.scrollTop = c.scrollHeight / 2 }",
    "Fit": "document.getElementById('zoom-fit').click()",
    "Cranes": "document.querySelector('[aria-controls=cranes-view]').click()",
    "Calls": "document.querySelector('[aria-controls=calls-view]').click()",
    "Print": "void dispatchEvent(new Event('beforeprint'))",
}
USES = [*STEPS, "Stress test"]


def repeated(calls: int, apart: timedelta, deepest_m: float = 100) -> Problem:
    """The example week's calls again and again, each round `apart` later than the last."""
    made = []
    for number, call in enumerate(islice(cycle(WEEK.calls), calls)):
        free = dict.fromkeys(("pin", "deadline", "due", "draft_out_m"))
        eta = call.eta + number // len(WEEK.calls) * apart
        draft = call.draft_m and min(call.draft_m, deepest_m)
        made.append(call.replace(id=f"C{number}", eta=eta, draft_m=draft, **free))
    return WEEK.replace(calls=made, tide=None)


def overloaded(calls: int) -> Problem:
    return repeated(calls, timedelta(), deepest_m=11.5)


def long(calls: int) -> Problem:
    return with_tide(repeated(calls, timedelta(weeks=1)))


def far_apart() -> Problem:
    first, second = overloaded(2).calls
    last_day = WEEK.start + timedelta(days=MAX_DAYS_AHEAD - 1)
    return with_tide(WEEK.replace(calls=[first, second.replace(eta=last_day)]))


def with_tide(problem: Problem) -> Problem:
    """A regular tide of the example's range, until a month after the last ETA."""
    assert WEEK.tide
    heights = [point.height_m for point in WEEK.tide.points]
    span = max(call.eta for call in problem.calls) + timedelta(days=30) - problem.start
    points = [
        TidePoint(time=problem.start + turn * HALF_A_TIDE, height_m=(min, max)[turn % 2](heights))
        for turn in range(span // HALF_A_TIDE)
    ]
    return problem.replace(tide=Tide(kind="extremes", points=tuple(points)))


def main(calls: int = MAX_CALLS // 10) -> None:
    problems = {"Two years apart, 2 calls": far_apart()}
    for name, make in (("Long", long), ("Overloaded", overloaded)):
        problems |= {f"{name}, {size:,} calls": make(size) for size in (calls, 10 * calls)}
    with tempfile.TemporaryDirectory() as folder:
        pages = {name: published(Path(folder), problem) for name, problem in problems.items()}
        with serving(folder) as server, sync_playwright() as playwright:
            server.wait_until_ready()
            on_path = shutil.which("chromium") or shutil.which("chromium-browser")
            with closing(playwright.chromium.launch(executable_path=on_path)) as browser:
                times = {name: _times(browser, server.url, own) for name, own in pages.items()}
    for columns in ([f"{page}: {part}" for page in PAGES for part in ("server", "open")], USES):
        rows = [[name, *(f"{row[each]:.2f}" for each in columns)] for name, row in times.items()]
        print(markdown(["Plan (seconds)", *columns], rows), end="\n\n")
    _, *sized = times.values()
    for name, (few, many) in (("Long", sized[:2]), ("Overloaded", sized[2:])):
        served = [*(f"{page}: server" for page in PAGES), "Stress test"]
        ratios = (
            f"{each.partition(':')[0].lower()} ×{many[each] / few[each]:.1f}" for each in served
        )
        print(f"{name}, ten times the calls on the server: {', '.join(ratios)}")


def published(folder: Path, problem: Problem) -> dict[str, str]:
    """The pages of a plan of first come, first served. On the day's, a ship is six hours late."""
    settings = Settings(data_dir=folder, database_url=None, broker_url=None)
    with closing(open_database(settings)) as database:
        with database.transaction() as db:
            schedule = import_problem(db, problem, "Large").id
        client = TestClient(create_app(settings, database), base_url="http://127.0.0.1")

        def ask(method: str, path: str, body: object = None) -> Any:
            return client.request(method, f"/api/v1{path}", json=body).raise_for_status().json()

        options = {"objectives": ["port_time"], "method": "fcfs", "iterations": 1}
        run = ask("POST", "/runs", options | {"schedule_id": schedule})["id"]
        while job := claim_job(settings, database):
            job.run()
        first, draft = (ask("POST", f"/runs/{run}/plans/1/drafts") for _ in range(2))
        ask("POST", f"/drafts/{first['id']}/versions", {"revision": first["revision"]})
        late = ask("GET", f"/schedules/{schedule}/calls")[0]
        eta = datetime.fromisoformat(late["call"]["eta"]) + timedelta(hours=6)
        path = f"/schedules/{schedule}/calls/{late['row']}"
        ask("PUT", path, late["call"] | {"eta": eta.isoformat()})
    now = urlencode({"now": (WEEK.start + timedelta(days=1)).isoformat()})
    paths = f"/runs/{run}", f"/drafts/{draft['id']}", f"/schedules/{schedule}?{now}"
    return dict(zip(PAGES, paths, strict=True))


def _times(browser: Browser, site: str, pages: dict[str, str]) -> dict[str, float]:
    """Each page is opened once, in a new profile, so the browser has nothing cached."""
    times = {}
    for name, path in pages.items():
        with closing(browser.new_context(base_url=site, viewport=LAPTOP)) as context:
            context.set_default_timeout(PATIENCE_MS)
            page = context.new_page()
            times[f"{name}: open"] = _seconds(partial(_open, page, path))
            timing = page.evaluate("performance.getEntriesByType('navigation')[0].toJSON()")
            times[f"{name}: server"] = (timing["responseStart"] - timing["requestStart"]) / 1000
            if name == "Run":
                times |= {step: _seconds(partial(_do, page, js)) for step, js in STEPS.items()}
                stress = f"/api/v1{path}/plans/1/stress"
                test = partial(page.request.get, stress, fail_on_status_code=True)
                times["Stress test"] = _seconds(test)
    return times


def _open(page: Page, url: str) -> None:
    page.goto(url)
    page.wait_for_selector("#berth-chart .call", state="attached")
    page.evaluate(PAINTED)


def _do(page: Page, script: str) -> None:
    page.evaluate(script)
    page.evaluate(PAINTED)


def _seconds(task: Callable[[], object]) -> float:
    began = time.perf_counter()
    task()
    return time.perf_counter() - began


if __name__ == "__main__":
    typer.run(main)
