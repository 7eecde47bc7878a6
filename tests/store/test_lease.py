from concurrent.futures import ThreadPoolExecutor

import pytest

from quayline.planning.errors import InputError
from quayline.planning.plan import Front, Plan
from quayline.store import lease, runs
from quayline.store.errors import ConflictError, QueueFullError
from quayline.store.queue import queue_position
from quayline.store.workers import mark_alive, mark_gone, worker_status
from tests.builders import call, plan, problem, stay

PROBLEM = problem(call("A"))
PROVED = Plan(calls=[stay("A", 0, 4)], objectives={"cost": 1}, proved_optimal=True)
FRONT = Front(plans=[PROVED], baseline=plan(stay("A", 1, 5)), bounds={"cost": 1})
LONG, LAPSED = 600, -1


@pytest.fixture
def submit(db, settings):
    def submit(user_id=None, **options):
        options = runs.RunOptions(objectives=["cost"], **options)
        return runs.submit_run(db, settings, PROBLEM, options, user_id=user_id)

    return submit


def state(db, run):
    db.refresh(run)
    return run.state


def test_a_run_gives_back_its_problem_and_its_front(db, submit):
    run = submit()
    held = lease.claim_next(db, LONG)
    with pytest.raises(ConflictError, match="running"):
        runs.load_front(db, run)

    assert lease.finish(db, held, FRONT)
    db.commit()
    db.expire_all()
    assert (runs.load_problem(run), runs.load_front(db, run)) == (PROBLEM, FRONT)
    (figures,) = runs.load_front_figures(db, run).plans
    assert figures == PROVED.model_copy(update={"calls": ()})


def test_workers_that_race_claim_each_run_once(db, database, submit):
    ids = [submit().id for _ in range(24)]
    db.commit()

    def claim_all(_):
        with database.statements() as own:
            return [held.run_id for held in iter(lambda: lease.claim_next(own, LONG), None)]

    with ThreadPoolExecutor(4) as pool:
        assert sorted(each for got in pool.map(claim_all, range(4)) for each in got) == ids


def test_a_lease_that_is_renewed_is_not_swept(db, submit):
    run = submit()
    held = lease.claim_next(db, LONG)
    assert lease.renew(db, held, "searching", 0.5, [{"cost": 3}]) == "go on"
    lease.sweep(db)
    assert (state(db, run), run.progress, run.points) == ("running", 0.5, [{"cost": 3}])


def test_a_worker_given_up_for_dead_can_write_nothing(db, submit):
    run = submit()
    old = lease.claim_next(db, LAPSED)
    lease.sweep(db)
    new = lease.claim_next(db, LONG)

    assert lease.renew(db, old) == "lost"
    assert not lease.finish(db, old, FRONT)
    assert not lease.fail(db, old, "too late")
    lease.release(db, old)
    assert state(db, run) == "running"
    assert lease.finish(db, new, FRONT)
    assert not lease.finish(db, new, FRONT)


def test_a_run_fails_with_a_reason_after_three_lapses(db, submit):
    run = submit()
    states = []
    while lease.claim_next(db, LAPSED):
        lease.sweep(db)
        states.append(state(db, run))
    assert states == ["queued", "queued", "failed"]
    assert "3 attempts" in run.error


def test_handing_a_run_back_costs_no_attempt(db, submit):
    run = submit()
    lease.release(db, lease.claim_next(db, LONG))
    assert (state(db, run), run.attempts) == ("queued", 0)


def test_stopping_tells_the_worker_and_cancelling_takes_its_lease(db, submit):
    run = submit()
    held = lease.claim_next(db, LONG)
    runs.stop_run(db, run)
    assert lease.renew(db, held) == "stop"
    runs.cancel_run(db, run)
    assert (run.state, lease.renew(db, held)) == ("cancelled", "lost")


def test_a_stopped_run_whose_worker_died_is_not_started_again(db, submit):
    run = submit()
    lease.claim_next(db, LAPSED)
    runs.stop_run(db, run)
    lease.sweep(db)
    assert state(db, run) == "cancelled"


def test_a_finished_run_cannot_be_cancelled(db, submit):
    run = submit()
    lease.finish(db, lease.claim_next(db, LONG), FRONT)
    runs.cancel_run(db, run)
    assert run.state == "done"


def test_users_take_turns(db, submit):
    busy = [submit(user_id=1).id for _ in range(4)]
    lease.claim_next(db, LONG)
    other = [submit(user_id=2) for _ in range(2)]
    assert queue_position(db, other[0]) <= 2

    order = [held.run_id for held in iter(lambda: lease.claim_next(db, LONG), None)]
    assert order == [other[0].id, busy[1], other[1].id, busy[2], busy[3]]


def test_one_users_full_queue_leaves_room_for_another(settings, submit):
    settings.max_queued_runs_per_user, settings.max_queued_runs = 2, 3
    submit(user_id=1)
    submit(user_id=1)
    with pytest.raises(QueueFullError, match="your queue"):
        submit(user_id=1)
    submit(user_id=2)
    with pytest.raises(QueueFullError, match="the server's queue"):
        submit(user_id=3)


def test_run_time_is_limited(submit):
    with pytest.raises(InputError, match="at most 600 seconds"):
        submit(seconds=601)


def test_a_worker_counts_as_alive_for_one_lease(db, settings):
    assert worker_status(db, settings) == "absent"
    mark_alive(db, "one", "compiling")
    assert worker_status(db, settings) == "compiling"
    mark_alive(db, "two", "ready")
    assert worker_status(db, settings) == "ready"
    mark_gone(db, "two")
    assert worker_status(db, settings) == "compiling"
    settings.lease_seconds = LAPSED
    assert worker_status(db, settings) == "absent"
