"""A session that ends under an open page costs nothing that was typed."""

import pytest
from playwright.sync_api import expect

from quayline.access.passwords import hash_password
from quayline.store.credentials import revoke_credentials
from quayline.store.drafts import add_draft
from quayline.store.kept_plans import Lineage, Source
from quayline.store.people import add_user, find_user
from quayline.store.problems import import_problem
from tests.browser.planner import drag, wait_for_plan
from tests.builders import call, plan, problem, stay
from tests.servers import serving

PASSWORD = "a long enough password"


@pytest.fixture
def live_server(settings, database):
    """One of its own, since an account would close the shared one to the other tests."""
    with database.transaction() as db:
        add_user(db, "planner", hash_password(PASSWORD))
        import_problem(db, problem(call("A")), "Week")
    with serving(settings.data_dir, QUAYLINE_THREADS="1") as server:
        yield server


def sign_in(form, password):
    form.get_by_label("password").fill(password)
    form.get_by_role("button", name="Sign in").click()


def test_a_form_is_sent_after_signing_in_again_over_its_page(page, database):
    page.goto("/schedules/1")
    page.get_by_label("Name").fill("planner")
    sign_in(page, PASSWORD)
    page.get_by_label("A, Moves").fill("777")
    with database.transaction() as db:
        revoke_credentials(db, find_user(db, "planner"))

    page.get_by_role("button", name="Save changes").dispatch_event("click")
    dialog = page.get_by_role("dialog")
    sign_in(dialog, "a slip of the hand")
    expect(dialog).to_contain_text("do not go together")
    sign_in(dialog, PASSWORD)

    expect(page.get_by_role("button", name="Save changes")).to_be_disabled()
    assert page.request.get("/api/v1/schedules/1/calls/1").json()["call"]["moves"] == 777


def test_a_drag_is_saved_after_signing_in_again_over_its_page(page, database):
    stays = plan(stay("A", 0, 4), stay("B", 4, 8, position_m=300))
    source = Source("a plan", problem(call("A"), call("B")), stays, Lineage(1, 1, None, []))
    with database.transaction() as db:
        add_draft(db, source, "Mine", "planner", None)
    page.goto("/drafts/1")
    page.get_by_label("Name").fill("planner")
    sign_in(page, PASSWORD)
    wait_for_plan(page, "drafts")
    with database.transaction() as db:
        revoke_credentials(db, find_user(db, "planner"))

    drag(page, "A", onto="B")
    sign_in(page.get_by_role("dialog"), PASSWORD)

    expect(page.locator("#last-change")).to_contain_text("A moves from 0 m")
    assert page.request.get("/api/v1/drafts/1").json()["revision"] == 2
