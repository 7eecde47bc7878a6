"""One job: claim a run, solve it while holding its lease, and store what came of it."""

import logging
import os
import time
from collections.abc import Callable
from functools import partial

from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from quayline.logs import logging_run
from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.plan import Front, Plan
from quayline.services.background import repeating
from quayline.settings import Settings
from quayline.store import lease as leases
from quayline.store.database import Database
from quayline.store.runs import get_run, load_problem
from quayline_worker.solve import solve
from quayline_worker.task import Limit, Progress

HEARTBEAT_SECONDS = 0.25
# Time for compiling and checking, beyond which a solver is taken to be stuck.
GRACE_SECONDS = 600
_STORE_TRIES = 60

_log = logging.getLogger(__name__)


def claim_job(settings: Settings, database: Database) -> "Job | None":
    with database.statements() as db:
        lease = leases.claim_next(db, settings.lease_seconds)
    return Job(settings, database, lease) if lease else None


class Job:
    def __init__(self, settings: Settings, database: Database, lease: leases.Lease) -> None:
        self._settings = settings
        self._database = database
        self._lease = lease
        self._progress = Progress("searching", 0.0, 0.0, 0)
        self._verdict = "go on"
        self._stuck_at = time.monotonic() + settings.max_run_seconds + GRACE_SECONDS

    def run(self) -> None:
        with logging_run(self._lease.run_id), repeating(self._heartbeat, HEARTBEAT_SECONDS):
            try:
                front = self._solve()
            except (InputError, NoPlanError) as error:
                self._fail(str(error))
            except OperationalError as error:
                _log.warning("could not read the run, so its lease will lapse: %s", error.orig)
            except Exception:
                _log.exception("the solver raised an error")
                self._fail("the solver met an internal error; the worker's log has the details")
            else:
                finish = partial(leases.finish, lease=self._lease, front=front)
                self._store(finish, f"done: {len(front.plans)} plans")

    def hand_back(self) -> None:
        """Put the run back in the queue, for a worker that is shutting down."""
        with self._database.transaction() as db:
            leases.release(db, self._lease)

    def _solve(self) -> Front:
        with self._database.transaction() as db:
            run = get_run(db, self._lease.run_id)
            problem = load_problem(run)
            start_from = [Plan.model_validate(plan) for plan in run.given.start_from]
        _log.info("attempt %d: %d calls by %s", run.attempts, run.call_count, run.method)
        return solve(
            problem,
            tuple(run.objectives),
            Limit(run.seconds, run.iterations),
            run.seed,
            run.method,
            threads=self._settings.threads,
            start_from=start_from,
            on_progress=self._note,
            should_stop=self._should_stop,
        )

    def _note(self, progress: Progress) -> None:
        self._progress = progress

    def _should_stop(self) -> bool:
        # A run bounded by iterations is held to the server's limit on time as well.
        return self._verdict != "go on" or self._progress.seconds > self._settings.max_run_seconds

    def _heartbeat(self) -> None:
        if time.monotonic() > self._stuck_at:
            self._fail("the solver did not stop at its time limit")
            # Nothing else ends a thread in compiled code. A new process takes this one's place.
            os._exit(1)
        now = self._progress
        with self._database.statements() as db:
            self._verdict = leases.renew(db, self._lease, now.stage, now.share, now.points)

    def _fail(self, reason: str) -> None:
        self._store(partial(leases.fail, lease=self._lease, reason=reason), f"failed: {reason}")

    def _store(self, write: Callable[[Session], bool], outcome: str) -> None:
        """Wait for a database that is restarting, rather than solve the run again."""
        for _ in range(_STORE_TRIES):
            try:
                with self._database.transaction() as db:
                    is_held = write(db)
            except OperationalError as error:
                _log.warning("could not store the outcome yet: %s", error.orig)
                time.sleep(1)
            else:
                _log.info(outcome if is_held else "cancelled or taken over: nothing stored")
                return
