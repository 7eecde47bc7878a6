"""Two people's requests at the same moment: each edit is either kept and logged, or refused."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from threading import Barrier, BrokenBarrierError

import pytest
from sqlalchemy import event, select
from sqlalchemy.orm.exc import StaleDataError

from quayline.store.audit_log import AuditRow
from quayline.store.calls import change_call
from quayline.store.problems import import_problem
from quayline.store.schedules import get_schedule
from tests.builders import at, call, period, tidal_problem
from tests.page_forms import values_in

PAGE = "/schedules/1"
SCHEDULE = "/api/v1/schedules/1"


@pytest.fixture(autouse=True)
def week(db):
    week = tidal_problem(call("A"), call("B", eta=2), closures=[period(30, 40, quay="Q")])
    import_problem(db, week, "Week")
    db.commit()


@pytest.fixture
def at_once(database):
    """Sends requests together, and holds each at its first write until all have come that far."""

    def at_once(*requests):
        everyone = Barrier(len(requests))

        def meet(connection, cursor, statement, *_):
            if not statement.startswith("SELECT") and "runs" not in statement:
                with suppress(BrokenBarrierError):
                    everyone.wait(60)
                    everyone.abort()

        event.listen(database.engine, "before_cursor_execute", meet)
        with ThreadPoolExecutor(len(requests)) as pool:
            answers = list(pool.map(lambda send: send(), requests))
        event.remove(database.engine, "before_cursor_execute", meet)
        return answers

    return at_once


def statuses(answers):
    return sorted(answer.status_code for answer in answers)


def logged(db):
    return list(db.scalars(select(AuditRow.subject)))


def test_saves_from_pages_merge_unless_they_are_of_one_cell(client, db, at_once):
    shown = values_in(client.get(PAGE))
    edits = [{"calls.1.moves": "500"}, {"calls.1.moves": "600"}, {"calls.1.length_m": "150"}]
    *rivals, other = at_once(*(partial(client.post, PAGE, data=shown | each) for each in edits))
    assert (statuses(rivals), other.status_code) == ([200, 422], 200)
    won, lost = ("500", "600") if rivals[0].status_code == 200 else ("600", "500")
    stored = values_in(client.get(PAGE))
    assert (stored["calls.1.moves"], stored["calls.1.length_m"]) == (won, "150")
    assert values_in(max(rivals, key=lambda each: each.status_code))["calls.1.moves"] == lost
    assert sorted(logged(db)) == [
        "A (Length: 200 → 150) in schedule Week",
        f"A (Moves: 240 → {won}) in schedule Week",
    ]


def test_one_of_two_saves_of_a_terminal_is_refused(client, db, at_once):
    editor = "/terminals/1/edit"
    shown = values_in(client.get(editor))
    forms = [shown | {"terminal.name": name} for name in ("East", "West")]
    answers = at_once(*(partial(client.post, editor, data=form) for form in forms))
    assert statuses(answers) == [200, 422]
    assert logged(db) == [f"terminal {client.get('/api/v1/terminals/1').json()['name']}"]


def test_of_two_writes_with_one_tag_the_second_is_refused(client, db, at_once):
    point = {"time": at(6).isoformat()}
    for method, url, body, field, values in [
        ("PUT", f"{SCHEDULE}/calls/1", lambda read: read["call"], "moves", (1, 2)),
        ("PUT", f"{SCHEDULE}/closures/1", lambda read: read["period"], "reason", "ab"),
        ("PATCH", SCHEDULE, lambda read: {}, "name", "ab"),
        ("PUT", "/api/v1/terminals/1", lambda read: read, "name", "ab"),
        ("PUT", "/api/v1/tides/1/points", lambda read: point, "height_m", (4.1, 4.2)),
    ]:
        read, before = client.get(url), len(logged(db))
        send = partial(client.request, method, url, headers={"If-Match": read.headers["ETag"]})
        answers = at_once(*(partial(send, json=body(read.json()) | {field: v}) for v in values))
        assert statuses(answers) == [200, 412], url
        winner = min(answers, key=lambda answer: answer.status_code)
        assert winner.headers["ETag"] == client.get(url).headers["ETag"], url
        assert len(logged(db)) == before + 1, url


def test_writes_without_a_tag_all_take_effect(client, at_once):
    points = [{"time": at(hours).isoformat(), "height_m": 2} for hours in (200, 300)]
    answers = at_once(
        partial(client.patch, SCHEDULE, json={"name": "Renamed"}),
        partial(client.patch, SCHEDULE, json={"tide_id": 1}),
        *(partial(client.put, "/api/v1/tides/1/points", json=point) for point in points),
    )
    assert statuses(answers) == [200] * 4
    schedule, tide = client.get(SCHEDULE).json(), client.get("/api/v1/tides/1").json()
    assert (schedule["name"], schedule["tide_id"], tide["point_count"]) == ("Renamed", 1, 23)


def test_a_newer_file_and_an_edit_of_the_same_call_both_count(client, at_once):
    rows = "id,vessel,eta,length,moves\nA,A,2027-01-04 01:00,200,240\nB,B,2027-01-04 02:00,200,240"
    upload = {"data": {"schedule_id": 1}, "files": {"file": ("week.csv", rows)}}
    answers = at_once(
        partial(client.post, "/api/v1/terminals/1/schedules", **upload),
        partial(client.post, PAGE, data={"calls.1.moves": "500"}),
    )
    assert statuses(answers) == [200, 201]
    stored = values_in(client.get(PAGE))
    assert (stored["calls.1.eta"], stored["calls.1.moves"]) == ("2027-01-04 01:00", "500")


def test_what_two_people_remove_is_logged_once(client, db, at_once):
    answers = at_once(*[partial(client.delete, f"{SCHEDULE}/calls/1")] * 2)
    assert (statuses(answers), logged(db)) == ([204, 404], ["call A from Week"])


def test_a_writer_that_took_no_lock_cannot_overwrite(client, db):
    schedule = get_schedule(db, 1)
    row = schedule.calls[0]
    client.post(PAGE, data={"calls.1.moves": "500"})
    with pytest.raises(StaleDataError):
        change_call(db, schedule, row, row.call.replace(length_m=150))
