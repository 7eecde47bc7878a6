"""What the operator's commands say, and leave behind, on machines that differ from ours."""

import os
import subprocess
from contextlib import closing

import pytest

from quayline.cli.main import main
from quayline.store.database import open_database, sqlite_file
from quayline.store.workers import living_workers
from quayline_worker.jobs.lifecycle import Lifecycle
from tests.cluster import compose_services
from tests.servers import PROGRAM, Redis, wait_for


def test_user_add_names_its_database_and_survives_an_output_that_lacks_a_letter(settings, database):
    done = subprocess.run(
        [*PROGRAM, "user", "add", "Łukasz", "--data-dir", settings.data_dir],
        input="a long enough password\n",
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        encoding="cp1252",
    )
    assert (done.returncode, done.stdout) == (0, "Added \\u0141ukasz, an administrator.\n")
    assert str(sqlite_file(settings)) in done.stderr


def test_a_worker_with_the_wrong_redis_password_is_not_healthy(
    settings, database, monkeypatch, capsys, caplog
):
    services = compose_services()
    url = services["worker"]["environment"]["QUAYLINE_BROKER_URL"]
    monkeypatch.setattr("quayline_worker.jobs.lifecycle.warm_up", lambda: None)
    monkeypatch.setattr(os, "nice", lambda _: 0)

    def living():
        with database.session() as db:
            return living_workers(db, settings)

    def health(url):
        monkeypatch.setenv("QUAYLINE_BROKER_URL", url)
        with pytest.raises(SystemExit) as ending:
            main(["health", "--data-dir", str(settings.data_dir)])
        return ending.value.code

    with closing(Redis(services["redis"]["command"], url)) as redis:
        wrong = redis.url.replace("@", "x@")
        workers = [
            Lifecycle(settings.model_copy(update={"broker_url": each}), database)
            for each in (redis.url, wrong)
        ]
        try:
            workers[0].begin()
            wait_for(living)
            assert (health(redis.url), health(wrong)) == (0, 1)
            workers[0].end()
            caplog.clear()
            workers[1].begin()
            wait_for(lambda: living() or "the broker cannot be reached" in caplog.text)
            assert living() == {}
        finally:
            for worker in workers:
                worker.end()
    assert "QUAYLINE_BROKER_URL" in capsys.readouterr().out


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="needs root")
def test_root_leaves_the_database_to_the_owner_of_its_folder(settings, tmp_path):
    service = (12345, 12346)
    settings.data_dir.mkdir()
    os.chown(settings.data_dir, *service)

    def owner():
        status = sqlite_file(settings).stat()
        return status.st_uid, status.st_gid

    open_database(settings).close()
    assert owner() == service
    for command in ("backup", "restore"):
        with pytest.raises(SystemExit, match="0"):
            main([command, str(tmp_path / "copy.db"), "--data-dir", str(settings.data_dir)])
    assert owner() == service
