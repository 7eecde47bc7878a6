"""Health, metrics, limits and the API's docs."""

import re
import subprocess
import sys

import pytest
from fastapi.testclient import TestClient
from prometheus_client.parser import text_string_to_metric_families

from quayline.store.database import Database
from tests.builders import call, problem
from tests.servers import free_port

JSON = {"Content-Type": "application/json"}


def test_health_is_503_while_the_database_does_not_answer(app, client):
    assert client.get("/healthz").json() == {"workers": "absent"}
    app.state.database = Database(f"postgresql://127.0.0.1:{free_port()}/absent")
    assert client.get("/healthz").status_code == 503


def test_metrics_count_runs_and_requests_without_showing_addresses(client):
    request = {"problem": problem(call("A")).to_document(), "objectives": ["cost"]}
    client.post("/api/v1/runs", json=request)
    client.get("/a-secret-link")

    text = client.get("/metrics").text
    samples = {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    assert samples["quayline_runs", "queued"] == 1
    assert samples["quayline_workers",] == 0
    assert samples["quayline_request_seconds_count", "api.runs.start_run", "POST", "202"] >= 1
    assert "secret" not in text


@pytest.mark.parametrize("body", [b" " * 2**21, iter([b" " * 2**20] * 2)], ids=["sized", "chunked"])
def test_a_body_past_the_limit_is_refused_with_the_limit(settings, client, body):
    settings.max_request_mb = 1
    answer = client.post("/api/v1/runs", content=body, headers=JSON)
    assert answer.status_code == 413
    assert "1 MB" in answer.json()["detail"]


@pytest.mark.parametrize(
    "body", [b"{", b"\xff\xfe\xfd", b"[" * 100_000, b'{"\\ud800": 1}'], ids=len
)
def test_a_body_that_is_not_sound_json_is_refused(client, body):
    assert client.post("/api/v1/terminals", content=body, headers=JSON).status_code in (400, 422)


def test_the_api_docs_load_only_our_own_assets(client):
    assets = re.findall(r'<(?:script|link)[^>]* (?:src|href)="([^"]+)"', client.get("/docs").text)
    assert "/docs/swagger-ui-bundle.js" in assets
    for asset in assets:
        assert asset.startswith("/")
        assert client.get(asset).status_code == 200


def test_the_web_process_never_imports_a_solver(tmp_path):
    script = """
import sys
from quayline.cli.main import build_command
from quayline.server.serving import Settings, create_app
build_command()
create_app(Settings(data_dir=sys.argv[1]))
print(*sorted({"numba", "ortools"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path]).strip() == b""


def test_an_unexpected_error_is_a_page_under_the_same_policy(app, monkeypatch):
    monkeypatch.setattr("quayline.web.home.list_terminals", lambda *_: 1 / 0)
    client = TestClient(app, "http://127.0.0.1", raise_server_exceptions=False)
    page, usual = client.get("/"), client.get("/docs")
    assert (page.status_code, "Something went wrong" in page.text) == (500, True)
    assert page.headers["content-security-policy"] == usual.headers["content-security-policy"]
