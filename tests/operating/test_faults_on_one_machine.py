"""A run ends exactly once under `quayline serve`, with SQLite and its own worker."""

import os
import signal
import subprocess
from urllib.parse import urlsplit

import pytest

from tests.operating.watching import ENDLESS, FAULT_SETTINGS, SHORT, Run
from tests.servers import Quayline, serving, wait_for

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def is_alive(process_id):
    """A process that has ended, but that nobody has waited for yet, does not count."""
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(process_id)], capture_output=True).stdout
    return state.strip()[:1] not in (b"", b"Z")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("data"), **FAULT_SETTINGS) as server:
        yield server


def test_cancelling_frees_the_worker_for_the_next_run(server):
    run = Run(server, ENDLESS)
    run.wait_until_searching()
    assert run.request("POST", "/cancel").json()["state"] == "cancelled"
    Run(server, SHORT).front()
    assert run.request("GET", "/front").status_code == 409


def test_a_worker_that_dies_is_replaced_and_its_run_started_again(server):
    run = Run(server, ENDLESS)
    run.wait_until_searching()
    os.kill(run.solver_in(server), signal.SIGKILL)
    run.wait_until_searching(attempt=2)
    assert run.stop_for_front()["search"]["seconds"] < ENDLESS


def test_a_port_in_use_is_a_clear_error(server, tmp_path):
    second = Quayline(tmp_path, "serve", "--port", str(urlsplit(server.url).port))
    assert second.process.wait() == 2
    assert "--port" in second.log


def test_serve_killed_takes_its_worker_along_and_started_again_ends_its_runs(tmp_path):
    with serving(tmp_path, **FAULT_SETTINGS) as first:
        running, queued = Run(first, ENDLESS), Run(first, SHORT)
        running.wait_until_searching()
        first.process.kill()
        wait_for(lambda: not is_alive(running.solver_in(first)))

    with serving(tmp_path, **FAULT_SETTINGS) as second:
        running.server = queued.server = second
        running.wait_until_searching()
        running.stop_for_front()
        queued.front()
        second.process.send_signal(signal.SIGINT)
        second.process.wait()
        assert not is_alive(second.wait_until_ready())
        assert "Traceback" not in second.log
