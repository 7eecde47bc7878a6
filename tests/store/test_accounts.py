from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier

from sqlalchemy.exc import OperationalError

from quayline.access.passwords import check_password, hash_password, set_password
from quayline.planning.errors import InputError
from quayline.sample.terminal import TERMINAL
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.store.audit_log import list_entries
from quayline.store.credentials import find_credential, issue_credential
from quayline.store.people import add_user, get_user, list_users, remove_user, set_access
from quayline.store.terminals import add_terminal


def test_a_new_password_ends_sessions_but_not_tokens(db):
    user = add_user(db, "Chief", hash_password("the old password"))
    secrets = {kind: issue_credential(db, user, kind, "") for kind in ("session", "token")}
    assert find_credential(db, "token", secrets["session"]) is None
    set_password(db, user, "the new password", keep_session=None)
    assert [kind for kind in secrets if find_credential(db, kind, secrets[kind])] == ["token"]
    assert check_password(db, "chief", "the new password", "192.0.2.1") is user
    assert check_password(db, "chief\0", "the new password", "192.0.2.1") is None


def test_the_log_outlives_a_terminal_and_roles_go_with_it(db):
    user, terminal = add_user(db, "chief", "a hash"), add_terminal(db, TERMINAL)
    for role in ("viewer", "planner"):
        set_access(db, user, True, {terminal.id: role})
    audit(db, Actor("chief"), "edited", "100%\0sure", terminal.id)
    db.commit()
    db.delete(terminal)
    db.commit()
    db.expire_all()
    assert user.roles == {}
    assert [entry.subject for entry in list_entries(db, None, "0% S", None, 10)] == ["100% sure"]


def test_two_administrators_cannot_remove_each_other_at_once(database, db):
    ids = [add_user(db, name, "a hash", is_admin=True).id for name in ("day", "night")]
    db.commit()
    both_have_looked = Barrier(2)

    def remove(user_id):
        with suppress(InputError, OperationalError), database.transaction() as own:
            user = get_user(own, user_id)
            both_have_looked.wait()
            remove_user(own, user)

    with ThreadPoolExecutor() as pool:
        list(pool.map(remove, ids))
    db.expire_all()
    assert [user.is_admin for user in list_users(db)] == [True]
