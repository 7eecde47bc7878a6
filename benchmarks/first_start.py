"""A newcomer's wait, from a fresh clone and an empty cache: `python -m benchmarks.first_start`.

It runs `start.py` on the last commit, and so installs from the package index.
"""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import httpx

from benchmarks.command import run_command
from benchmarks.tables import markdown

_PATIENCE_SECONDS = 1200


def main() -> None:
    """A button pressed as soon as the pages answer waits for the difference of the two times."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["git", "clone", "--quiet", Path(__file__).parents[1], folder], check=True)
        pages, solver = _start(Path(folder))
    times = ("The pages answer", pages), ("The solver is ready", solver), ("Wait", solver - pages)
    print(markdown(("`python start.py`", "Seconds"), ((k, f"{v:.1f}") for k, v in times)))


def _start(clone: Path) -> tuple[float, float]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    variables = {k: v for k, v in os.environ.items() if not k.startswith(("QUAYLINE_", "PYTHON"))}
    variables["QUAYLINE_CACHE_DIR"] = str(clone / "cache")
    command = [sys.executable, "start.py", "--port", str(port), "--data-dir", str(clone / "data")]
    began, answers = time.perf_counter(), []
    with (
        httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False) as client,
        subprocess.Popen(command, cwd=clone, env=variables, stdout=sys.stderr) as server,
    ):
        try:
            while server.poll() is None and time.perf_counter() - began < _PATIENCE_SECONDS:
                with suppress(httpx.TransportError):
                    workers = client.get("/healthz").json()["workers"]
                    answers.append(time.perf_counter() - began)
                    if workers == "ready":
                        return answers[0], answers[-1]
                time.sleep(0.25)
        finally:
            server.terminate()
    sys.exit("Quayline did not start.")


if __name__ == "__main__":
    run_command(main)
