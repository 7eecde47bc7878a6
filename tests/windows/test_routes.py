import pytest

from quayline.store.renaming import Renames, rename_in_schedules
from tests.windows.conftest import Port, window


def test_windows_are_added_changed_and_removed(port):
    later, sooner = port.add(day="fri"), port.add("BY", time="6:00")
    assert port.get(port.path) == [sooner, later]
    path = f"{port.path}/{later['row']}"
    port.ask("PUT", path, 200, json=later["window"] | {"hours": 12})
    assert port.get(path)["window"]["hours"] == 12
    port.ask("DELETE", path, 204)
    assert port.get(port.path) == [sooner]


def test_a_window_is_found_only_under_its_own_terminal(port, client, work):
    Port(client, work).get(f"/terminals/2/services/{port.add()['row']}", 404)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"quay": "X"}, "there is no quay 'X'"),
        ({"berth": "X"}, "there is no berth 'X'"),
        ({"position_m": 500, "length_m": 200}, "past the end of the quay"),
        ({"service": "a-x", "time": "08:00"}, "already has a window then"),
    ],
)
def test_a_window_that_cannot_be_is_refused_alone_or_in_a_list(port, fields, reason):
    first, bad = port.add(), window(**{"time": "09:00"} | fields).to_document()
    assert reason in port.post(port.path, 422, **bad)["detail"]
    listed = [first["window"], window("NEW").to_document(), bad]
    assert reason in port.ask("PUT", port.path, 422, json=listed)["detail"]
    assert port.get(port.path) == [first]


def test_a_whole_list_keeps_the_rows_of_the_windows_that_stay(port):
    kept, _ = port.add(), port.add("GONE")
    listed = [kept["window"] | {"moves": 9}, window("NEW", "tue").to_document()]
    answer = port.ask("PUT", port.path, 200, json=listed)
    assert [(each["row"], each["window"]) for each in answer] == [(1, listed[0]), (3, listed[1])]


def test_a_writer_who_read_an_older_state_is_refused(port, client):
    one = port.add()
    path = f"{port.path}/{one['row']}"
    tags = {
        at: {"If-Match": client.get(f"/api/v1{at}").headers["ETag"]} for at in (path, port.path)
    }
    port.ask("PUT", path, 200, json=one["window"] | {"hours": 5}, headers=tags[path])
    for method, at, body in (
        ("PUT", path, one["window"]),
        ("DELETE", path, None),
        ("POST", port.path, window("NEW").to_document()),
        ("PUT", port.path, []),
    ):
        port.ask(method, at, 412, json=body, headers=tags[at])


def test_a_window_follows_its_berths_new_name(port, db):
    port.add(berth="B2")
    rename_in_schedules(db, port.id, Renames({}, {"B2": "East"}, {}))
    db.commit()
    assert port.get(port.path)[0]["window"]["berth"] == "East"
