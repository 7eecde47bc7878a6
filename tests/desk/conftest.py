import pytest
from fastapi.encoders import jsonable_encoder

from quayline.planning.measures import measured
from quayline.planning.plan import Front
from quayline.store import lease
from quayline.store.problems import import_problem
from tests.builders import call, plan, problem, stay

DAY = problem(call("A"), call("B", 2), call("C", 8))
PLAN = plan(stay("A", 0, 4), stay("B", 4, 8), stay("C", 8, 12))
BASELINE = plan(stay("A", 0, 4), stay("B", 4, 8), stay("C", 9, 13))


class Api:
    """The JSON API, asserting each answer's status."""

    def __init__(self, client):
        self.client = client

    def ask(self, method, path, status, **sent):
        answer = self.client.request(method, f"/api/v1{path}", **sent)
        assert answer.status_code == status, answer.text
        return answer.json() if answer.content else None

    def get(self, path, status=200, **query):
        return self.ask("GET", path, status, params=query)

    def post(self, path, status=200, **body):
        return self.ask("POST", path, status, json=jsonable_encoder(body))

    def write(self, draft, action, status=200, **body):
        """A write by someone who last saw `draft`."""
        path = f"/drafts/{draft['id']}/{action}"
        return self.post(path, status, revision=draft["revision"], **body)


@pytest.fixture
def api(client):
    return Api(client)


@pytest.fixture
def run(api, db):
    """The path of a finished run of three calls, one after the other at one place."""
    schedule = import_problem(db, DAY, "Day")
    db.commit()
    started = api.post("/runs", 202, schedule_id=schedule.id, objectives=["port_time"])
    front = Front(plans=[measured(DAY, PLAN)], baseline=measured(DAY, BASELINE))
    lease.finish(db, lease.claim_next(db, 60), front)
    db.commit()
    return f"/runs/{started['id']}"


@pytest.fixture
def draft(api, run):
    return api.post(f"{run}/plans/1/drafts", 201)
