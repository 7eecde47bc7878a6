"""Two terminals, and clients that act as their people."""

from contextlib import ExitStack

import pytest
from fastapi.testclient import TestClient
from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher

from quayline.access import passwords
from quayline.planning.measures import measured
from quayline.planning.plan import Front
from quayline.store.drafts import add_draft
from quayline.store.kept_plans import Lineage, Source
from quayline.store.lease import claim_next, finish
from quayline.store.origins import add_origin
from quayline.store.people import add_user, set_access
from quayline.store.problems import build_problem, import_problem
from quayline.store.runs import RunOptions, submit_run
from quayline.store.schedules import get_schedule
from quayline.store.share_links import add_link
from quayline.store.uploads import UploadRow, add_upload
from quayline.store.versions import publish
from quayline.store.windows import add_window
from tests.access.people import OURS, PASSWORD, ROLES, THEIRS, sign_in, week
from tests.builders import plan, stay
from tests.windows.conftest import window


@pytest.fixture
def quick_hashes(monkeypatch):
    """The real cost would make these tests mostly wait."""
    hasher = PasswordHash([Argon2Hasher(time_cost=1, memory_cost=8, parallelism=1)])
    monkeypatch.setattr(passwords, "_hasher", hasher)
    monkeypatch.setattr(passwords, "_unguessable_hash", lambda: hasher.hash("nobody's"))


@pytest.fixture
def people(db, quick_hashes):
    for whose in ("Our", "Their"):
        import_problem(db, week(whose), "Week")
    users = {name: add_user(db, name, passwords.hash_password(PASSWORD)) for name in ROLES}
    for name, user in users.items():
        set_access(db, user, user.is_admin, ROLES[name])
    db.commit()
    return users


@pytest.fixture
def visitor(app, people):
    """Makes a client that follows no redirects: a stranger, or signed in by name."""
    with ExitStack() as clients:

        def visitor(name=None, address="192.0.2.1", base_url="http://plans.example"):
            client = TestClient(app, base_url, follow_redirects=False, client=(address, 1))
            clients.callback(client.close)
            if name:
                assert sign_in(client, name).status_code == 303
            return client

        yield visitor


@pytest.fixture
def plans(db, settings, people):
    """For each terminal, one of every kind of row, numbered as the terminal is."""
    for number in (OURS, THEIRS):
        problem = build_problem(db, get_schedule(db, number))
        only = measured(problem, plan(stay("A", 0, 4)))
        options = RunOptions(objectives=["port_time"])
        run = submit_run(db, settings, problem, options, terminal_id=number, schedule_id=number)
        finish(db, claim_next(db, 60), Front(plans=[only], baseline=only))
        source = Source("plan 1", problem, only, Lineage.of(run))
        add_origin(db, run.id, "resolve", source, [])
        add_draft(db, source, "", "planner", None)
        add_link(db, publish(db, source, "", "planner", None), "Agents", "planner")
        add_window(db, get_schedule(db, number).terminal, window())
        file = b"vessel,eta,length_m,moves\nMira,2027-01-04 10:00,200,300\n"
        add_upload(db, UploadRow(terminal_id=number, kind="schedule", name="a.csv", data=file))
    db.commit()
