import re
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from quayline.access import passwords
from quayline.store.attempts import AttemptRow
from quayline.store.base import utc_now
from quayline.store.credentials import CredentialRow
from tests.access.people import PASSWORD, is_signed_in, sign_in
from tests.page_forms import text_of

EDIT = {"calls.1.moves": "5"}


def test_passwords_are_salted_argon2id_at_the_librarys_cost():
    first, second = (passwords.hash_password(PASSWORD) for _ in range(2))
    assert first.startswith("$argon2id$v=19$m=65536,t=3")
    assert first != second


def test_a_stranger_is_sent_to_sign_in_and_then_on_to_the_page(visitor):
    client = visitor()
    # A proxy's own sign-in is no API token.
    client.auth = ("proxy", "password")
    assert client.get("/schedules/1").headers["location"] == "/sign-in?next=%2Fschedules%2F1"
    assert sign_in(client, " Viewer", next="/schedules/1").headers["location"] == "/schedules/1"


@pytest.mark.parametrize("onward", ["https://x.example", "//x.example", "/\\x.example", "/\t/x"])
def test_signing_in_never_leads_to_another_site(visitor, onward):
    assert sign_in(visitor(), "viewer", next=onward).headers["location"] == "/"


def test_a_wrong_password_and_an_unknown_name_look_alike(visitor):
    client = visitor()
    wrong, unknown = sign_in(client, "viewer", "a guess"), sign_in(client, "no\0body")
    assert (wrong.status_code, text_of(wrong)) == (unknown.status_code, text_of(unknown))
    assert not is_signed_in(client)


def test_guessing_is_throttled_for_a_while_without_locking_the_person_out(visitor, db):
    guesser = visitor()
    statuses = [sign_in(guesser, "admin", f"guess {n}").status_code for n in range(6)]
    assert statuses == [401] * 5 + [429]
    assert sign_in(guesser, "ADMIN").status_code == 429
    assert is_signed_in(visitor("admin", address="192.0.2.2"))
    db.execute(update(AttemptRow).values(at=utc_now() - timedelta(minutes=16)))
    db.commit()
    assert sign_in(guesser, "admin").status_code == 303


def test_guesses_spread_over_addresses_or_names_are_throttled_too(visitor, monkeypatch):
    monkeypatch.setattr(passwords, "TRIES_FOR_NAME", 3)
    monkeypatch.setattr(passwords, "TRIES_FOR_ADDRESS", 3)
    by_address = [sign_in(visitor(address=f"192.0.2.{10 + n}"), "admin", "x") for n in range(4)]
    by_name = [sign_in(visitor(), f"name {n}", "x") for n in range(4)]
    assert [each.status_code for each in by_address + by_name] == [401, 401, 401, 429] * 2


@pytest.mark.parametrize(
    ("base_url", "headers", "is_secure"),
    [
        ("http://plans.example", {}, False),
        ("https://plans.example", {}, True),
        ("http://plans.example", {"x-forwarded-proto": "https"}, True),
        ("http://plans.example", {"origin": "https://plans.example"}, True),
    ],
)
def test_the_cookie_is_secure_wherever_the_browser_uses_https(
    visitor, base_url, headers, is_secure
):
    form = {"name": "viewer", "password": PASSWORD}
    answer = visitor(base_url=base_url).post("/sign-in", data=form, headers=headers)
    flags = answer.headers["set-cookie"].split("; ")
    assert {"HttpOnly", "SameSite=lax"} <= set(flags)
    assert ("Secure" in flags) == ("strict-transport-security" in answer.headers) == is_secure


def test_a_write_needs_this_sessions_csrf_token(visitor):
    client, other = visitor("planner"), visitor("planner")
    own = client.headers.pop("X-CSRF-Token")
    statuses = [
        client.post("/schedules/1", data=EDIT | {"csrf_token": token}).status_code
        for token in ("", "é", other.headers["X-CSRF-Token"], own)
    ]
    assert statuses == [403, 403, 403, 303]


def test_another_site_cannot_write_even_with_the_token_nor_sign_anyone_in(visitor):
    client = visitor("planner")
    client.headers["origin"] = "https://other.example"
    assert client.post("/schedules/1", data=EDIT).status_code == 403
    assert sign_in(client, "viewer").status_code == 403


def test_signing_out_makes_a_copy_of_the_cookie_useless(visitor):
    client, copy = visitor("viewer"), visitor()
    copy.cookies.update(client.cookies)
    assert is_signed_in(copy)
    client.post("/sign-out")
    assert not is_signed_in(copy)


@pytest.mark.parametrize(("column", "days"), [("last_used_at", 4), ("created_at", 30)])
def test_a_session_ends_when_idle_or_old(visitor, db, column, days):
    client = visitor("viewer")
    for hours, is_alive in ((-1, True), (1, False)):
        db.execute(update(CredentialRow).values({column: utc_now() - timedelta(days, hours=hours)}))
        db.commit()
        assert is_signed_in(client) == is_alive


def test_people_can_end_their_own_sessions_and_nobody_elses(visitor):
    lost, at_hand, other = visitor("viewer"), visitor("viewer"), visitor("rival")
    assert other.post("/account/credentials/1/end").status_code == 404
    assert is_signed_in(lost)
    at_hand.post("/account/credentials/1/end")
    assert (is_signed_in(lost), is_signed_in(at_hand)) == (False, True)


def test_changing_a_password_takes_the_old_one_and_ends_the_other_sessions(visitor):
    client, elsewhere = visitor("viewer"), visitor("viewer")
    new = {"new": "another long one", "again": "another long one"}
    assert client.post("/account/password", data=new | {"current": "guess"}).status_code == 422
    assert client.post("/account/password", data=new | {"current": PASSWORD}).status_code == 200
    assert (is_signed_in(client), is_signed_in(elsewhere)) == (True, False)
    assert sign_in(elsewhere, "viewer").status_code == 401
    assert sign_in(elsewhere, "viewer", new["new"]).status_code == 303


def test_a_token_is_shown_once_stored_hashed_and_acts_as_its_person_until_revoked(visitor, db):
    browser, program = visitor("planner"), visitor()
    made = browser.post("/account/tokens", data={"label": "Import"})
    token = re.search(r"quayline_[\w-]{43}", made.text)[0]
    program.headers["Authorization"] = f"Bearer {token}"
    stored = str(db.execute(select(CredentialRow.__table__)).all())

    assert token not in browser.get("/account").text + stored
    assert browser.cookies["quayline_session"] not in stored
    assert program.delete("/api/v1/schedules/1").status_code == 204
    assert program.delete("/api/v1/schedules/2").status_code == 404
    assert program.post("/account/tokens", data={"label": "Heir"}).status_code == 403
    browser.post("/account/credentials/2/end")
    assert not is_signed_in(program)
