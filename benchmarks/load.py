"""How the service answers under load. Starts its own servers on loopback; needs the dev extra.

python -m benchmarks.load team     people browse while runs are queued, on PostgreSQL and Celery
python -m benchmarks.load alone    the plan page, and stopping, while `serve` solves on every core
"""

import random
import re
import tempfile
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any

import httpx
import numpy as np
import typer

from benchmarks.tables import markdown
from quayline.settings import Settings
from quayline.store.credentials import issue_credential
from quayline.store.database import open_database
from quayline.store.people import add_user, set_access
from tests.cluster import running_cluster
from tests.servers import Postgres, serving, wait_for

PLANNERS = 10
LONGEST_SECONDS = 900
SAMPLE_RUN = {"schedule_id": 1, "objectives": ["port_time", "cranes"]}
# What a visit asks for, and how often relative to the rest.
VISITS = {
    "Home page": ("/", 1),
    "Terminal page": ("/terminals/1", 1),
    "Schedule page": ("/schedules/1", 1),
    "Plan page": ("/runs/1", 2),
    "Choosing another plan": ("/api/v1/runs/1/plans/{plan}/review", 4),
    "A run's status": ("/api/v1/runs/1", 4),
    "Plan as CSV": ("/api/v1/runs/1/plans/{plan}.csv", 1),
}

app = typer.Typer(help=__doc__, add_completion=False)


class Record:
    """Every request's time, and every failure."""

    def __init__(self) -> None:
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []

    def send(
        self, what: str, client: httpx.Client, path: str, body: Any = None
    ) -> httpx.Response | None:
        began = time.perf_counter()
        try:
            answer = client.request("POST" if body else "GET", path, json=body).raise_for_status()
        except httpx.HTTPError as error:
            self.errors.append(f"{what}: {error!r}")
            return None
        self.seconds[what].append(time.perf_counter() - began)
        return answer

    def report(self) -> None:
        rows = [
            [what, len(times), *(round(1000 * at) for at in np.percentile(times, [50, 95, 100]))]
            for what, times in sorted(self.seconds.items())
        ]
        print(markdown(["Request", "Count", "Median, ms", "95th percentile", "Longest"], rows))
        print(f"Errors: {len(self.errors)}", *self.errors[:10], sep="\n")


def connect(url: str, token: str | None = None) -> httpx.Client:
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    # Shorter than the server's own wait, so that neither closes a connection that the other takes.
    limits = httpx.Limits(keepalive_expiry=2)
    return httpx.Client(base_url=url, headers=headers, limits=limits, timeout=30, trust_env=False)


def plan_the_sample(client: httpx.Client) -> int:
    """Makes terminal, schedule and run 1. Gives the number of plans."""
    client.post("/sample")
    wait_for(lambda: client.get("/api/v1/runs/1").json()["finished_at"])
    return len(client.get("/api/v1/runs/1/front").raise_for_status().json()["plans"])


def make_accounts(database_url: str, people: int) -> list[str]:
    """The API tokens of planners, and then of viewers, of terminal 1."""
    settings, tokens = Settings(database_url=database_url), []
    with closing(open_database(settings)) as database, database.transaction() as db:
        add_user(db, "administrator", "no password")
        for number in range(people):
            user = add_user(db, f"person {number}", "no password")
            set_access(db, user, False, {1: "planner" if number < PLANNERS else "viewer"})
            tokens.append(issue_credential(db, user, "token", "benchmark"))
    return tokens


def browse(
    record: Record, client: httpx.Client, seed: int, plans: int, pause: float, over: threading.Event
) -> None:
    rng, weights = random.Random(seed), [weight for _, weight in VISITS.values()]
    while not over.wait(rng.expovariate(1 / pause)):
        (what,) = rng.choices(list(VISITS), weights)
        record.send(what, client, VISITS[what][0].format(plan=rng.randint(1, plans)))


def submit_and_wait(
    record: Record, planners: list[httpx.Client], runs: int, seconds: float
) -> Counter[str]:
    """Gives the number of runs that ended in each state."""
    for number in range(runs):
        request = SAMPLE_RUN | {"seconds": seconds, "seed": number}
        record.send("Starting a run", planners[number % len(planners)], "/api/v1/runs", request)
        time.sleep(0.1)
    give_up = time.monotonic() + LONGEST_SECONDS
    while True:
        listed = planners[0].get("/api/v1/runs", params={"limit": 1000}).json()[:-1]
        if all(run["finished_at"] for run in listed) or time.monotonic() > give_up:
            return Counter(run["state"] for run in listed)
        time.sleep(2)


@app.command()
def team(people: int = 50, runs: int = 200, seconds: float = 0.1, pause: float = 3) -> None:
    record, over = Record(), threading.Event()
    with tempfile.TemporaryDirectory() as folder, closing(Postgres()) as postgres:
        database_url = postgres.new_database()
        with running_cluster(folder, database_url, QUAYLINE_THREADS="1") as cluster:
            plans = plan_the_sample(connect(cluster.web.url))
            clients = [
                connect(cluster.web.url, each) for each in make_accounts(database_url, people)
            ]
            began = time.perf_counter()
            with ThreadPoolExecutor(people) as pool:
                browsing = [
                    pool.submit(browse, record, client, seed, plans, pause, over)
                    for seed, client in enumerate(clients)
                ]
                try:
                    states = submit_and_wait(record, clients[:PLANNERS], runs, seconds)
                finally:
                    over.set()
            for each in browsing:
                each.result()
            took = time.perf_counter() - began
            stored = Counter(re.findall(r"run=(\d+) done", "".join(w.log for w in cluster.workers)))
    record.report()
    print(f"Runs: {dict(states)} in {took:.0f} s. Stored twice: {stored.total() - len(stored)}")
    raise typer.Exit(bool(record.errors) or states["done"] != runs)


@app.command()
def alone(visits: int = 100, stops: int = 3) -> None:
    record = Record()
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server:
        client = connect(server.url)
        print(f"The front has {plan_the_sample(client)} plans.\n")

        def start_searching() -> str:
            started = client.post("/api/v1/runs", json=SAMPLE_RUN | {"seconds": 600}).json()
            run = f"/api/v1/runs/{started['id']}"
            wait_for(lambda: client.get(run).json()["points"])
            time.sleep(1)
            return run

        run = start_searching()
        for _ in range(visits):
            record.send("Plan page", client, "/runs/1")
        for action in ["stop", "cancel"] * stops:
            began = time.perf_counter()
            client.post(f"{run}/{action}")
            server.wait_for_log(f"run={run.rpartition('/')[2]} (done|cancelled)")
            record.seconds[f"From {action} until the worker is free"].append(
                time.perf_counter() - began
            )
            run = start_searching()
    record.report()
    raise typer.Exit(bool(record.errors))


if __name__ == "__main__":
    app()
