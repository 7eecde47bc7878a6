import pytest
from fastapi.testclient import TestClient

from quayline.access.guards import require_safe_address
from quayline.cli.main import main
from quayline.planning.errors import InputError
from quayline.store.people import add_user, has_accounts
from tests.access.people import is_signed_in, week


def create_terminal(client, **headers):
    document = week("Our").terminal.to_document()
    return client.post("/api/v1/terminals", json=document, headers=headers).status_code


@pytest.mark.parametrize("host", ["localhost:8000", "LOCALHOST", "127.0.0.1:80", "[::1]:8000"])
def test_a_plain_client_on_this_machine_needs_no_token(client, host):
    assert create_terminal(client, host=host) == 201


@pytest.mark.parametrize(
    "headers",
    [
        {"host": "plans.example"},
        {"host": "127.0.0.1.example:8000"},
        {"host": "localhost.example"},
        {"host": "[::1"},
        {"host": ""},
        {"x-forwarded-for": "192.0.2.1"},
    ],
)
def test_a_foreign_host_or_a_proxy_is_refused_even_to_read(client, headers):
    answer = client.get("/api/v1/terminals", headers=headers)
    assert answer.status_code == 403
    assert "quayline user add" in answer.json()["detail"]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"origin": "http://127.0.0.1"}, 201),
        ({"sec-fetch-site": "same-origin"}, 201),
        ({"origin": "https://other.example"}, 403),
        ({"origin": "http://127.0.0.1:3000"}, 403),
        ({"origin": "null"}, 403),
        ({"referer": "https://other.example/127.0.0.1"}, 403),
        ({"sec-fetch-site": "cross-site"}, 403),
        ({"sec-fetch-site": "same-site"}, 403),
    ],
)
def test_only_our_own_pages_may_write(client, headers, status):
    assert create_terminal(client, **headers) == status


def test_another_machine_is_refused_whatever_host_it_names(app):
    elsewhere = TestClient(app, "http://localhost", client=("192.0.2.1", 1))
    assert elsewhere.get("/").status_code == 403


def test_a_link_from_another_site_opens(client):
    assert client.get("/", headers={"sec-fetch-site": "cross-site"}).status_code == 200


def test_serve_will_not_listen_elsewhere(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("quayline.server.serving._listen", lambda *_: pytest.fail("it listened"))
    monkeypatch.setattr("quayline.server.serving.configure_logging", lambda *_: None)
    with pytest.raises(SystemExit, match="2"):
        main(["serve", "--host", "0.0.0.0", "--data-dir", str(tmp_path)])
    assert "quayline user add" in capsys.readouterr().err


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "plans.example"])
def test_an_account_makes_any_address_safe(db, host):
    with pytest.raises(InputError):
        require_safe_address(db, host)
    add_user(db, "admin", "a hash")
    require_safe_address(db, host)


def test_a_running_server_closes_as_soon_as_an_account_exists(client, db):
    assert is_signed_in(client)
    add_user(db, "admin", "a hash")
    db.commit()
    assert not is_signed_in(client)
    assert client.get("/sign-in", headers={"host": "plans.example"}).status_code == 200


def test_the_first_account_cannot_be_made_in_the_pages(client, db):
    answer = client.post("/people/new", data={"name": "admin", "password": "a long password"})
    assert (answer.status_code, has_accounts(db)) == (403, False)


@pytest.mark.parametrize(
    "path", ["/", "/docs", "/api/v1/terminals", "/static/icon.svg", "/nowhere"]
)
def test_every_answer_carries_the_strict_policy(client, path):
    headers = client.get(path).headers
    policy = dict(part.split(" ", 1) for part in headers["content-security-policy"].split("; "))
    assert policy["default-src"] == policy["script-src"] == "'self'"
    assert policy["frame-ancestors"] == policy["base-uri"] == "'none'"
    assert headers["x-content-type-options"] == "nosniff"
