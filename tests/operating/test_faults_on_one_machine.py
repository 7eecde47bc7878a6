"""A run ends exactly once under `quayline serve`, with SQLite and its own worker."""

import os
import signal
import subprocess

import pytest

from tests.operating.watching import ENDLESS, FAULT_SETTINGS, SHORT, Run
from tests.servers import PATIENCE_SECONDS, serving, wait_for

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def is_alive(process_id):
    """A process that has ended, but that nobody has waited for yet, does not count."""
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(process_id)], capture_output=True).stdout
    return state.strip()[:1] not in (b"", b"Z")


def test_a_worker_that_dies_is_replaced_and_its_lease_lapses_in_real_time(tmp_path):
    with serving(tmp_path, **FAULT_SETTINGS | {"QUAYLINE_LEASE_SECONDS": "3"}) as server:
        run = Run(server, ENDLESS)
        first = wait_for(lambda: run.solver_in(server))
        os.kill(first, signal.SIGKILL)
        assert wait_for(lambda: run.solver_in(server, attempt=2)) != first
        server.wait_for_log(f"run={run.id} queued: its worker fell silent")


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
        second.process.wait(PATIENCE_SECONDS)
        assert not is_alive(second.wait_until_ready())
        assert "Traceback" not in second.log
