"""Databases and brokers that are set up in less usual ways, or wrongly."""

import shutil
import subprocess
import time
from contextlib import closing
from pathlib import PureWindowsPath

import pytest
import yaml
from fastapi import FastAPI, Request
from fastapi.testclient import TestClient
from sqlalchemy import make_url, text
from sqlalchemy.exc import OperationalError
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from quayline.planning.errors import InputError
from quayline.services.broker import Broker
from quayline.settings import Settings
from quayline.store.database import Database, open_database, sqlite_file
from quayline.store.people import add_user, list_users
from tests.cluster import COMPOSE_FILE, compose_services
from tests.servers import Redis, free_port, unavailable


def test_the_options_of_a_postgresql_url_are_kept_beside_ours(postgres):
    url = postgres.new_database()
    with closing(Database(url)) as database, database.transaction() as db:
        db.execute(text("CREATE SCHEMA berths"))
    settings = Settings(database_url=f"{url}?options=-csearch_path%3Dberths")
    with closing(open_database(settings)) as database, database.session() as db:
        assert db.scalar(text("SELECT count(*) FROM berths.runs")) == 0
        assert db.scalar(text("SHOW idle_in_transaction_session_timeout")) == "1min"


def test_a_transaction_ended_for_standing_idle_is_an_outage_like_any_other(postgres):
    with closing(Database(postgres.new_database())) as database:
        with database.session() as db:
            db.execute(text("SET idle_in_transaction_session_timeout = 1"))
            with pytest.raises(OperationalError, match="idle-in-transaction"):  # noqa: PT012
                for _ in range(100):
                    time.sleep(0.1)
                    db.execute(text("SELECT 1"))
        with database.session() as db:
            assert db.scalar(text("SELECT 1")) == 1


def test_a_sql_ascii_database_keeps_any_name(postgres):
    settings = Settings(database_url=postgres.new_database(encoding="SQL_ASCII"))
    with closing(open_database(settings)) as database:
        with database.transaction() as db:
            add_user(db, "Łukasz 海", "hash")
        with database.session() as db:
            assert [user.name for user in list_users(db)] == ["Łukasz 海"]


def test_a_latin1_database_says_what_it_cannot_hold(postgres):
    settings = Settings(database_url=postgres.new_database(encoding="LATIN1"))
    with closing(open_database(settings)) as database, database.session() as db:
        add_user(db, "José", "hash")
        with pytest.raises(InputError, match="not in UTF8"):
            add_user(db, "Łukasz", "hash")


@pytest.mark.parametrize("name", ["100%41", "what?x=1", "a#b @c"])
def test_the_data_folder_is_a_path_and_no_part_of_a_url(tmp_path, name):
    settings = Settings(data_dir=tmp_path / name)
    Database(settings.resolved_database_url).engine.connect().detach()
    assert sqlite_file(settings) == tmp_path / name / "quayline.db"
    assert [each.name for each in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize("folder", [r"\\server\share\berths", r"\\?\C:\berths"])
def test_a_unc_path_survives_the_url(monkeypatch, tmp_path, folder):
    settings = Settings(data_dir=tmp_path)
    monkeypatch.setattr(type(tmp_path), "resolve", lambda _: PureWindowsPath(folder))
    assert make_url(settings.resolved_database_url).database == rf"{folder}\quayline.db"


def test_rediss_checks_the_certificate_and_its_name_unless_told_not_to(tmp_path):
    if not shutil.which("openssl"):
        unavailable("OpenSSL is not installed")
    key, certificate, port = tmp_path / "key.pem", tmp_path / "redis.pem", free_port()
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=redis"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*make.split(), *names, "-keyout", key, "-out", certificate], check=True)
    tls = ["--tls-port", str(port), "--tls-cert-file", certificate, "--tls-key-file", key]
    with closing(Redis(["redis-server", "--save", "", *tls, "--tls-auth-clients", "no"], "")):
        url, trust = f"rediss://127.0.0.1:{port}/0", f"?ssl_ca_certs={certificate}"
        assert Broker(url + trust).answers()
        assert not Broker(url).answers()
        assert not Broker(url.replace("127.0.0.1", "localhost") + trust).answers()
        assert Broker(f"{url}?ssl_cert_reqs=none").answers()
    with pytest.raises(InputError, match="ssl_cert_reqs"):
        Broker(f"{url}?ssl_cert_reqs=yes")


@pytest.mark.parametrize("visitor", ["192.168.1.20", "172.17.0.9"])
def test_under_compose_only_the_proxy_says_where_a_visitor_is(visitor):
    app = FastAPI()

    @app.get("/")
    def address(request: Request) -> str:
        return request.client.host

    def seen(peer, forwarded):
        trusted = compose_services()["web"]["environment"]["FORWARDED_ALLOW_IPS"]
        client = TestClient(ProxyHeadersMiddleware(app, trusted), client=(peer, 1))
        return client.get("/", headers={"X-Forwarded-For": forwarded}).json()

    assert seen(visitor, "192.0.2.1") == visitor
    (network,) = yaml.safe_load(COMPOSE_FILE.read_text())["networks"]["default"]["ipam"]["config"]
    assert seen(network["gateway"], f"192.0.2.1, {visitor}") == visitor
