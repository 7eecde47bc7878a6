"""Real processes for tests and benchmarks: Quayline, PostgreSQL and Redis, all on loopback."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

# Long enough for a first compilation on a busy machine.
PATIENCE_SECONDS = 300
PROGRAM = (sys.executable, "-m", "quayline.cli")


def unavailable(reason):
    """Skip on a user's machine, but never in CI."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def wait_for(condition, seconds=PATIENCE_SECONDS):
    give_up = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > give_up:
            raise TimeoutError(f"waited {seconds} s in vain")
        time.sleep(0.05)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Quayline:
    """A `quayline` command, running in the background. `env` holds its QUAYLINE_* variables."""

    def __init__(self, data_dir, *arguments, program=PROGRAM, **env):
        self.data_dir = data_dir = Path(data_dir).resolve()
        self.env = os.environ | {"QUAYLINE_DATA_DIR": str(data_dir)} | env
        self.data_dir.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=data_dir, suffix=".log", delete=False) as log:
            self._log = Path(log.name)
            self.process = subprocess.Popen(
                [*program, *arguments],
                cwd=data_dir,
                env=self.env,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

    @property
    def log(self):
        return self._log.read_text(errors="replace")

    @property
    def url(self):
        return self.wait_for_log(r"Quayline is at (\S+)")[0]

    def wait_for_log(self, pattern, count=1):
        def matches():
            is_running = self.process.poll() is None
            found = re.findall(pattern, self.log)
            assert is_running or len(found) >= count, self.log
            return found if len(found) >= count else None

        return wait_for(matches)

    def wait_until_ready(self, count=1):
        """The id of the process that solves, once the `count`th of them has loaded the engine."""
        return int(self.wait_for_log(r"lifecycle\[(\d+)\] ready", count)[-1])

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        print(self.log, file=sys.stderr)


@contextmanager
def serving(data_dir, **env):
    server = Quayline(data_dir, "serve", "--port", "0", **env)
    try:
        server.wait_for_log("Quayline is at")
        yield server
    finally:
        server.stop()


class Postgres:
    def __init__(self, superuser="quayline"):
        installed = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        initdb = shutil.which("initdb") or (installed and installed[-1])
        if not initdb or os.name != "posix":
            unavailable("PostgreSQL is not installed")
        self._programs = Path(initdb).resolve().parent
        # PostgreSQL refuses to run as root.
        self._user = "postgres" if os.geteuid() == 0 else None
        self._folder = Path(tempfile.mkdtemp(prefix="quayline-postgres-"))
        if self._user:
            shutil.chown(self._folder, self._user)
        self._port = free_port()
        self._databases = 0
        # What leads PostgreSQL's own programs to this server.
        self.env = {"PGHOST": "127.0.0.1", "PGPORT": str(self._port), "PGUSER": superuser}
        self.env["PATH"] = f"{self._programs}{os.pathsep}{os.environ['PATH']}"
        self._run(
            "initdb", "--no-sync", "--auth=trust", f"--username={superuser}", "--encoding=UTF8"
        )
        self.start()

    def new_database(self, encoding="UTF8"):
        """The URL of an empty database."""
        self._databases += 1
        name = f"quayline_{self._databases}"
        self._run("createdb", "--template=template0", f"--encoding={encoding}", name)
        return f"postgresql://quayline@127.0.0.1:{self._port}/{name}"

    def start(self):
        # Only a crash of the whole machine calls for fsync, and a busy disk makes it very slow.
        options = f"-h 127.0.0.1 -p {self._port} -k {self._folder} -c fsync=off"
        self._run("pg_ctl", "start", "--wait", "--log=server.log", "-o", options)

    def stop(self):
        """As in a crash: there is no last checkpoint."""
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def close(self):
        self.stop()
        shutil.rmtree(self._folder)

    def _run(self, program, *arguments):
        env = os.environ | self.env | {"PGDATA": str(self._folder / "data"), "LC_ALL": "C"}
        env["PGCTLTIMEOUT"] = str(PATIENCE_SECONDS)
        subprocess.run(
            [self._programs / program, *arguments],
            env=env,
            user=self._user,
            cwd=self._folder,
            stdout=subprocess.DEVNULL,
            check=True,
        )


class Redis:
    """The server that `command` starts, on a free port in place of the one in `url`."""

    def __init__(self, command, url):
        if not shutil.which("redis-server"):
            unavailable("Redis is not installed")
        self._port = free_port()
        self._command = [*command, "--bind", "127.0.0.1", "--port", str(self._port)]
        self.url = url.replace("redis:6379", f"127.0.0.1:{self._port}")
        self.start()

    def start(self):
        self._process = subprocess.Popen(self._command, stdout=subprocess.DEVNULL)
        wait_for(self._is_listening)

    def close(self):
        self._process.kill()
        self._process.wait()

    def _is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self._port)) == 0
