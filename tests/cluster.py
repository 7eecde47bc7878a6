"""The services of docker-compose.yml, with its commands and settings, as plain processes."""

import re
import secrets
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import yaml

from tests.servers import PROGRAM, Quayline, Redis

COMPOSE_FILE = Path(__file__).parents[1] / "docker-compose.yml"


def compose_services():
    """The services, with made-up secrets and every other variable at its default."""
    password = secrets.token_hex(8)
    text = re.sub(r"\$\{\w+:\?[^}]*\}", f"p{password}", COMPOSE_FILE.read_text())
    return yaml.safe_load(re.sub(r"\$\{\w+:-([^}]*)\}", r'"\1"', text))["services"]


class Cluster:
    """Only the addresses differ from the file: everything listens on loopback."""

    def __init__(self, stack, folder, database_url, env):
        self._stack, self._folder = stack, folder
        self.services = compose_services()
        self.env = self.services["web"]["environment"] | env
        redis = Redis(self.services["redis"]["command"], self.env["QUAYLINE_BROKER_URL"])
        self.redis = stack.enter_context(closing(redis))
        self.env |= {"QUAYLINE_DATABASE_URL": database_url, "QUAYLINE_BROKER_URL": redis.url}
        self.web = self._start("web")
        self.workers = []

    def add_worker(self):
        self.workers.append(self._start("worker"))
        return self.workers[-1]

    def is_healthy(self, service):
        _, program, *arguments = self.services[service]["healthcheck"]["test"]
        command = [*PROGRAM] if program == "quayline" else [sys.executable]
        command += [each.replace("http://127.0.0.1:8000", self.web.url) for each in arguments]
        return subprocess.run(command, env=self.web.env).returncode == 0

    def _start(self, service):
        local = {"0.0.0.0": "127.0.0.1", "8000": "0"}
        command = [local.get(word, word) for word in self.services[service]["command"]]
        process = Quayline(self._folder, *command, **self.env)
        self._stack.callback(process.stop)
        return process


@contextmanager
def running_cluster(folder, database_url, **env):
    """The web service and two workers, started at once on a database that may be empty."""
    with ExitStack() as stack:
        cluster = Cluster(stack, folder, database_url, env)
        for worker in [cluster.add_worker(), cluster.add_worker()]:
            worker.wait_until_ready()
        yield cluster
