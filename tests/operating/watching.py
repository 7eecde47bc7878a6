"""Starting runs on a real server, and watching them."""

import json
import re
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import httpx
from sqlalchemy import update

from quayline.store.base import utc_now
from quayline.store.database import Database
from quayline.store.run_rows import RunRow
from tests.servers import PATIENCE_SECONDS, wait_for

PROBLEM = json.loads((Path(__file__).parents[2] / "examples" / "harbour-week.json").read_text())
# However slow the machine, no lease lapses by itself: see `Run.skip_to_end_of_lease`.
FAULT_SETTINGS = {"QUAYLINE_LEASE_SECONDS": "3600", "QUAYLINE_THREADS": "1"}
SHORT, ENDLESS = 0.1, 600

http = httpx.Client(timeout=PATIENCE_SECONDS, trust_env=False, headers={"Connection": "close"})


class Run:
    def __init__(self, server, seconds):
        self.server = server
        request = {"problem": PROBLEM, "objectives": ["port_time", "cranes"], "seconds": seconds}
        answer = http.post(f"{server.url}/api/v1/runs", json=request)
        assert answer.status_code == 202, answer.text
        self.id = answer.json()["id"]

    def request(self, method, path=""):
        url = f"{self.server.url}/api/v1/runs/{self.id}{path}"
        return http.request(method, url)

    def status(self):
        return self.request("GET").raise_for_status().json()

    def wait_until_searching(self, attempt=1):
        def is_searching():
            status = self.status()
            assert status["state"] in ("queued", "running"), status
            return status["attempts"] == attempt and status["points"]

        wait_for(is_searching)

    def skip_to_end_of_lease(self, attempt=1):
        """Backdates this attempt's lease until a sweep settles it: a renewal may be in flight."""
        held = update(RunRow).filter_by(id=self.id, state="running", attempts=attempt)
        backdate = held.values(lease_until=utc_now() - timedelta(hours=1))
        url = self.server.env["QUAYLINE_DATABASE_URL"]
        with closing(Database(url)) as database, database.statements() as db:
            wait_for(lambda: db.execute(backdate).rowcount == 0)

    def ending(self):
        wait_for(lambda: self.status()["finished_at"])
        return self.status()

    def front(self):
        assert self.ending()["state"] == "done"
        front = self.request("GET", "/front").json()
        assert front["plans"]
        return front

    def stop_for_front(self):
        self.request("POST", "/stop")
        return self.front()

    def solver_in(self, process, attempt=1):
        """The id of the process that made this attempt, if `process` logged it."""
        found = re.search(rf"\[(\d+)\] run={self.id} attempt {attempt}:", process.log)
        return found and int(found[1])
