import pytest

from tests.builders import call, problem, quay
from tests.files.helpers import as_bytes


@pytest.fixture
def terminal_id(client):
    rules = {"mooring_min": 30, "unmooring_min": 30}
    made = problem(
        call("A"), quays=[quay(length_m=900, cranes=8)], rules=rules, time_zone="Europe/Madrid"
    )
    return client.post("/api/v1/terminals", json=made.terminal.to_document()).json()["id"]


@pytest.fixture
def upload(client, terminal_id):
    def upload(contents, kind="schedules", **fields):
        files = {"file": ("week 2.csv", as_bytes(contents))}
        return client.post(f"/api/v1/terminals/{terminal_id}/{kind}", files=files, data=fields)

    return upload


@pytest.fixture
def stored_calls(client):
    """The calls of an uploaded schedule as the API lists them, by vessel."""

    def stored_calls(answer):
        assert answer.status_code == 201, answer.text
        rows = client.get(f"/api/v1/schedules/{answer.json()['id']}/calls").json()
        return {row["call"]["vessel"]: row for row in rows}

    return stored_calls
