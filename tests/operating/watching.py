"""Starting runs on a real server, and watching them."""

import json
import re
from pathlib import Path

import httpx

from tests.servers import wait_for

PROBLEM = json.loads((Path(__file__).parents[2] / "examples" / "harbour-week.json").read_text())
# Short enough to wait out, and long enough for a busy machine.
FAULT_SETTINGS = {"QUAYLINE_LEASE_SECONDS": "3", "QUAYLINE_THREADS": "1"}
SHORT, ENDLESS = 0.1, 600

http = httpx.Client(timeout=30, trust_env=False, headers={"Connection": "close"})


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
        return self.request("GET").json()

    def wait_until_searching(self, attempt=1):
        def is_searching():
            status = self.status()
            assert status["state"] in ("queued", "running"), status
            return status["attempts"] >= attempt and status["points"]

        wait_for(is_searching)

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
