import csv
import io

import pytest
from fastapi.encoders import jsonable_encoder

from quayline.store.problems import import_problem
from tests.builders import at, call, problem, quay
from tests.desk.conftest import Api

WEEK = problem(
    call("A", 0, moves=480, max_cranes=2),
    call("B", 6, max_cranes=2),
    call("C", 20, max_cranes=2),
    quays=[quay(length_m=450)],
)


class Office(Api):
    """One schedule, worked through the API."""

    def __init__(self, client, work, schedule_id):
        super().__init__(client)
        self.work, self.path = work, f"/schedules/{schedule_id}"

    def calls(self):
        return {each["call"]["id"]: each for each in self.get(f"{self.path}/calls")}

    def put(self, name, path, status, body):
        path = f"{self.path}/calls/{self.calls()[name]['row']}{path}"
        return self.ask("PUT", path, status, json=jsonable_encoder(body))

    def report(self, name, expect=200, **actual):
        return self.put(name, "/actual", expect, actual)

    def edit(self, name, **changes):
        return self.put(name, "", 200, self.calls()[name]["call"] | changes)

    def update(self, now=None, **options):
        """The finished run, with its notes and its problem's calls by id."""
        now = at(now) if isinstance(now, int | float) else now
        started = self.post(f"{self.path}/replans", 202, now=now, iterations=200, **options)
        self.work()
        run = self.get(f"/runs/{started['id']}")
        assert run["state"] == "done", run["error"]
        calls = self.get(f"/runs/{run['id']}/problem")["calls"]
        return run | {"notes": started["notes"], "calls": {each["id"]: each for each in calls}}

    def draft(self, run):
        return self.post(f"/runs/{run['id']}/plans/{run['recommended']}/drafts", 201)

    def publish(self, run):
        return self.write(self.draft(run), "versions", 201)

    def news(self):
        return [(item["kind"], *item["calls"]) for item in self.get(f"{self.path}/plan")["news"]]

    def exported(self):
        text = self.client.get(f"/api/v1{self.path}/plan.csv").content.decode("utf-8-sig")
        return {row["call"]: row for row in csv.DictReader(io.StringIO(text))}


@pytest.fixture
def office(client, db, work):
    schedule = import_problem(db, WEEK, "Week")
    db.commit()
    return Office(client, work, schedule.id)


@pytest.fixture
def live(office):
    """With a plan in force: A from 0 to 8 hours, B from 6 to 10 beside it, and C from 20 to 24."""
    office.publish(office.update(0))
    return office
