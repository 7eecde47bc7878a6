import io

import pytest

from quayline.cli.main import main
from tests.access.people import OURS, PASSWORD, THEIRS, is_signed_in, sign_in
from tests.page_forms import text_of, values_in


def terminals_of(client):
    return [terminal["id"] for terminal in client.get("/api/v1/terminals").json()]


@pytest.fixture
def command(settings, database, capsys, monkeypatch, quick_hashes):
    def command(*arguments, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{typed}\n"))
        with pytest.raises(SystemExit) as ended:
            main(["user", *arguments, "--data-dir", str(settings.data_dir)])
        return ended.value.code, "".join(capsys.readouterr()).strip()

    return command


def test_the_first_account_from_the_command_line_is_an_administrator(command, client):
    client.follow_redirects = False
    status, said = command("add", "chief", typed=PASSWORD)
    assert (status, said.splitlines()[0]) == (0, "Added chief, an administrator.")
    command("add", "clerk", typed=PASSWORD)
    assert command("list") == (0, "chief (administrator)\nclerk")
    sign_in(client, "chief")
    assert client.get("/people/new").status_code == 200


@pytest.mark.parametrize(
    ("arguments", "typed", "reason"),
    [
        (("add", "clerk"), "", "a password has from 10"),
        (("add", "VIEWER"), PASSWORD, "already someone called"),
        (("add", " "), PASSWORD, "a name has from 1"),
        (("password", "nobody"), PASSWORD, "nobody called nobody"),
    ],
)
def test_the_command_refuses_bad_input(command, people, arguments, typed, reason):
    status, said = command(*arguments, typed=typed)
    assert status == 2
    assert reason in said


def test_the_command_lets_a_locked_out_person_back_in(command, visitor):
    old, client = visitor("admin"), visitor()
    for _ in range(6):
        sign_in(client, "admin", "forgotten")
    command("password", "admin", typed="a new long password")
    assert sign_in(client, "admin", "a new long password").status_code == 303
    assert not is_signed_in(old)


def test_the_command_makes_a_token(command, visitor):
    program = visitor()
    program.headers["Authorization"] = f"Bearer {command('token', 'rival')[1]}"
    assert terminals_of(program) == [THEIRS]


def test_an_administrator_adds_a_person_and_changes_their_rights_at_once(visitor):
    admin = visitor("admin")
    admin.post("/people/new", data={"name": "clerk", "password": PASSWORD, "role.1": "viewer"})
    clerk = visitor("clerk")
    assert terminals_of(clerk) == [OURS]
    admin.post("/people/6", data={"role.1": "planner", "role.2": "viewer"})
    assert clerk.get("/terminals/1/edit").status_code == 200
    admin.post("/people/6", data={"role.1": "", "role.2": "viewer"})
    assert terminals_of(clerk) == [THEIRS]


def test_a_refused_person_keeps_what_was_typed_but_the_password(visitor):
    typed = {"name": "Viewer", "role.2": "planner"}
    answer = visitor("admin").post("/people/new", data=typed | {"password": PASSWORD})
    assert "already someone called Viewer" in answer.text
    assert values_in(answer).items() >= typed.items()
    assert PASSWORD not in answer.text


@pytest.mark.parametrize(
    ("action", "form"), [("/sign-out", {}), ("/delete", {}), ("", {"password": "a new long one"})]
)
def test_an_administrator_can_end_a_persons_sessions(visitor, people, action, form):
    viewer = visitor("viewer")
    visitor("admin").post(f"/people/{people['viewer'].id}{action}", data=form)
    assert not is_signed_in(viewer)


@pytest.mark.parametrize("action", ["", "/delete"])
def test_the_last_administrator_stays(visitor, action):
    admin = visitor("admin")
    assert "the only administrator" in admin.post(f"/people/1{action}").text
    admin.post("/people/2", data={"is_admin": "on"})
    assert admin.post(f"/people/1{action}").status_code == 303


def test_the_log_shows_planners_only_their_own_terminals(visitor):
    planner, rival = visitor("planner"), visitor("rival")
    planner.post("/schedules/1", data={"calls.1.vessel": "<b>Bold</b>"})
    entry = "planner edited Our ship (A) (Vessel: Our ship → <b>Bold</b>)"
    assert entry in text_of(planner.get("/log"))
    assert entry in text_of(visitor("admin").get("/log", params={"find": "PLANNER edited"}))
    assert entry not in text_of(planner.get("/log", params={"find": "%"}))
    assert entry not in text_of(rival.get("/log"))
    assert "signed in" not in planner.get("/log").text
