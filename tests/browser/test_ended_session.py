"""A session that ends under an open page costs nothing that was typed."""

import pytest
from playwright.sync_api import expect

from quayline.access.passwords import hash_password
from quayline.store.credentials import revoke_credentials
from quayline.store.people import add_user, find_user
from quayline.store.problems import import_problem
from tests.builders import call, problem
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
