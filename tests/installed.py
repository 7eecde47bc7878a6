"""Install Quayline outside the checkout, and plan the sample week with it.

python -m tests.installed WHEEL_OR_GIT_URL
"""

import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

import httpx

from tests.servers import PATIENCE_SECONDS, Quayline, wait_for

LOCK = Path(__file__).parents[1] / "constraints.txt"


def install(source, folder):
    builder = venv.EnvBuilder()
    builder.create(folder)
    scripts = Path(builder.ensure_directories(folder).bin_path)
    pip = [sys.executable, "-m", "pip", "--python", folder]
    options = ["--quiet", "--no-compile", "--constraint", LOCK]
    subprocess.run([*pip, "install", *options, source], check=True)
    return scripts / "quayline"


def plan_the_sample(client):
    run_page = client.post("/sample", follow_redirects=True).raise_for_status()
    run = f"/api/v1{run_page.url.path}"
    wait_for(lambda: client.get(run).json()["finished_at"])
    rows = client.get(f"{run}/plans/1.csv").raise_for_status().text.splitlines()
    assert len(rows) == 1 + client.get(run).json()["call_count"]

    assets = re.findall(
        r'(?:src|href)="(/(?:static|docs)/[^"]+)"', run_page.text + client.get("/docs").text
    )
    assert assets
    for asset in assets:
        client.get(asset).raise_for_status()
    print(f"Planned the sample week: {len(rows) - 1} calls.")


def main(source):
    with tempfile.TemporaryDirectory() as folder:
        program = install(source, Path(folder) / "venv")
        server = Quayline(Path(folder) / "data", "serve", "--port", "0", program=[program])
        try:
            with httpx.Client(
                base_url=server.url, timeout=PATIENCE_SECONDS, trust_env=False
            ) as client:
                plan_the_sample(client)
        finally:
            server.stop()


if __name__ == "__main__":
    main(sys.argv[1])
