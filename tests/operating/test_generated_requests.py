"""No request that Schemathesis makes from the OpenAPI description is answered with a 5xx."""

from collections.abc import Mapping

import hypothesis
import pytest
import schemathesis
from hypothesis import strategies as st
from schemathesis import GenerationMode

from quayline.settings import Settings
from quayline.store.problems import import_problem, tide_for
from tests.builders import call, period, tidal_problem

SEED, EXAMPLES = 1, 8
KNOWN = {"call": "A", "quay": "Q", "crane": "Q1", "objectives": ["port_time"]}
PROBLEM = tidal_problem(
    call("A"), call("B", eta=1, draft_m=12), closures=[period(50, 51, quay="Q")]
)


@pytest.fixture
def settings(postgres):
    """PostgreSQL is the stricter of the two databases, about both numbers and text."""
    return Settings(database_url=postgres.new_database(), threads=1, max_run_seconds=0.01)


@pytest.fixture
def stock(client, database, work):
    """Stores one thing of each kind, and gives the path parameters that name them."""

    def post(path, **body):
        return client.post(f"/api/v1{path}", json=body).raise_for_status().json()

    def stock():
        with database.transaction() as db:
            schedule = import_problem(db, PROBLEM, "Week")
            ids = {"terminal_id": schedule.terminal_id, "schedule_id": schedule.id}
            ids |= {"tide_id": tide_for(db, schedule).id, "row": schedule.calls[0].id}
        run = post("/runs", schedule_id=schedule.id, objectives=["port_time"], method="fcfs")
        work()
        draft = post(f"/runs/{run['id']}/plans/1/drafts")
        version = post(f"/drafts/{draft['id']}/versions", revision=draft["revision"], note="First")
        return ids | {
            "run_id": run["id"],
            "number": 1,
            "draft_id": draft["id"],
            "version_id": version["id"],
        }

    return stock


def pointed_at(known, fields):
    if not isinstance(fields, Mapping):
        return fields
    return {name: known.get(name.removeprefix("other_"), given) for name, given in fields.items()}


def exercise(client, operation, ids):
    valid, invalid = (operation.as_strategy(generation_mode=mode) for mode in GenerationMode)
    statuses = set()

    @hypothesis.seed(SEED)
    @hypothesis.settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(st.one_of(valid, invalid), st.integers(0, 3))
    def send(case, die):
        # Made-up names are refused at the door, so most requests get ones that exist.
        if die < 3:
            known = ids | KNOWN
            if "/drafts/{draft_id}/" in operation.path:
                draft = client.get(f"/api/v1/drafts/{ids['draft_id']}").json()
                known["revision"] = draft["revision"]
            case.path_parameters = pointed_at(known, case.path_parameters)
            case.query = pointed_at(known, case.query)
            case.body = pointed_at(known, case.body)
        answer = case.call(base_url="http://127.0.0.1")
        statuses.add(answer.status_code)
        assert answer.status_code < 500, case.as_curl_command()

    send()
    return statuses


def test_no_generated_request_meets_a_server_error(app, client, stock, subtests):
    schema = schemathesis.openapi.from_dict(app.openapi())
    schema.app = app
    statuses, ids = set(), stock()
    for result in schema.get_all_operations():
        operation = result.ok()
        with subtests.test(operation.label):
            statuses |= exercise(client, operation, ids)
        if operation.method in ("put", "delete"):
            ids = stock()
    assert statuses >= {200, 201, 202, 204, 404, 422}
