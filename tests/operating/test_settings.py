import socket

import pytest

from quayline.cli.main import main
from tests.servers import free_port


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("QUAYLINE_THREADS", "many", "QUAYLINE_THREADS"),
        ("QUAYLINE_BROKER_URL", "amqp://:secret@127.0.0.1", "QUAYLINE_BROKER_URL"),
        ("QUAYLINE_DATABASE_URL", "mysql://me:secret@127.0.0.1/x", "QUAYLINE_DATABASE_URL"),
        ("QUAYLINE_DATABASE_URL", "postgres://me:secret@127.0.0.1:{port}/x", "cannot open"),
    ],
)
def test_a_bad_setting_is_named_without_its_password(
    name, value, message, monkeypatch, capsys, tmp_path
):
    monkeypatch.setenv(name, value.format(port=free_port()))
    with pytest.raises(SystemExit, match="2"):
        main(["health", "--data-dir", str(tmp_path)])
    said = capsys.readouterr().err
    assert message in said
    assert "secret" not in said


def test_health_fails_where_no_worker_is_alive(database, settings):
    with pytest.raises(SystemExit, match="1"):
        main(["health", "--data-dir", str(settings.data_dir)])


def test_a_port_in_use_is_a_clear_error(database, settings, monkeypatch, capsys):
    monkeypatch.setattr("quayline.server.serving.configure_logging", lambda *_: None)
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match="2"):
        main(["serve", "--port", str(taken.getsockname()[1]), "--data-dir", str(settings.data_dir)])
    assert "--port" in capsys.readouterr().err
