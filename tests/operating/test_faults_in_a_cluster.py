"""A run ends exactly once on real Celery workers, Redis and PostgreSQL, whatever befalls them."""

import os
import signal

import pytest

from tests.cluster import running_cluster
from tests.operating.watching import ENDLESS, FAULT_SETTINGS, SHORT, Run, http
from tests.servers import wait_for


@pytest.fixture(scope="module")
def cluster(postgres, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with running_cluster(folder, postgres.new_database(), **FAULT_SETTINGS) as cluster:
        yield cluster


def holder(cluster, run, attempt=1):
    """The worker that makes this attempt, and the id of its solving process."""
    worker = wait_for(lambda: next((w for w in cluster.workers if run.solver_in(w, attempt)), None))
    return worker, run.solver_in(worker, attempt)


def times_stored(cluster, run):
    def count():
        return sum(worker.log.count(f"run={run.id} done") for worker in cluster.workers)

    return wait_for(count)


def test_a_run_goes_through_the_services_of_the_compose_file(cluster):
    run = Run(cluster.web, SHORT)
    assert run.front()["search"]["method"] == "engine"
    assert f"run={run.id} queued" in cluster.web.log
    assert times_stored(cluster, run) == 1
    assert cluster.is_healthy("web")
    assert cluster.is_healthy("worker")


def test_cancelling_frees_the_worker(cluster):
    run = Run(cluster.web, ENDLESS)
    run.wait_until_searching()
    assert run.request("POST", "/cancel").json()["state"] == "cancelled"
    holder(cluster, run)[0].wait_for_log(f"run={run.id} cancelled or taken over")
    assert run.request("GET", "/front").status_code == 409


def test_a_worker_killed_mid_run(cluster):
    run = Run(cluster.web, ENDLESS)
    run.wait_until_searching()
    worker, _ = holder(cluster, run)
    worker.process.kill()
    replacement = cluster.add_worker()

    run.skip_to_end_of_lease()
    run.wait_until_searching(attempt=2)
    run.stop_for_front()
    assert times_stored(cluster, run) == 1
    replacement.wait_until_ready()


def test_a_worker_frozen_and_then_resumed(cluster):
    run = Run(cluster.web, ENDLESS)
    run.wait_until_searching()
    worker, solver = holder(cluster, run)
    os.kill(solver, signal.SIGSTOP)
    try:
        run.skip_to_end_of_lease()
        run.wait_until_searching(attempt=2)
        front, status = run.stop_for_front(), run.status()
    finally:
        os.kill(solver, signal.SIGCONT)

    worker.wait_for_log(f"run={run.id} cancelled or taken over")
    assert (run.front(), run.status()["finished_at"]) == (front, status["finished_at"])
    assert times_stored(cluster, run) == 1


def test_redis_wiped_with_a_run_queued_and_down_when_another_is_submitted(cluster):
    busy = [Run(cluster.web, ENDLESS) for _ in range(2)]
    for run in busy:
        run.wait_until_searching()
    wiped = Run(cluster.web, SHORT)
    cluster.redis.close()
    try:
        unannounced = Run(cluster.web, SHORT)
        for run in busy:
            run.stop_for_front()
    finally:
        cluster.redis.start()

    for run in (wiped, unannounced, *busy):
        run.front()
        assert times_stored(cluster, run) == 1


def test_postgresql_restarted_mid_run(cluster, postgres):
    run = Run(cluster.web, ENDLESS)
    run.wait_until_searching()
    worker, _ = holder(cluster, run)
    postgres.stop()
    try:
        worker.wait_for_log("the database did not answer")
        assert http.get(f"{cluster.web.url}/healthz").status_code == 503
    finally:
        postgres.start()

    run.stop_for_front()
    assert (run.status()["attempts"], times_stored(cluster, run)) == (1, 1)


def test_a_job_that_crashes_its_worker_every_time(cluster):
    run = Run(cluster.web, ENDLESS)
    for attempt in (1, 2, 3):
        os.kill(holder(cluster, run, attempt)[1], signal.SIGKILL)
        run.skip_to_end_of_lease(attempt)

    status = run.ending()
    assert (status["state"], status["attempts"]) == ("failed", 3)
    assert "3 attempts" in status["error"]
    Run(cluster.web, SHORT).front()
