"""A link follows the plan in force, and says what changed last."""

import pytest

from quayline.store.problems import import_problem
from tests.builders import at
from tests.links.publisher import Reader, week
from tests.page_forms import text_of
from tests.updating.conftest import WEEK, Office


def test_a_link_made_before_any_plan_shows_each_as_it_is_published(publisher):
    reader = publisher.share()
    assert "No plan has been published yet" in text_of(reader.page())
    assert (reader.events(), len(reader.calendar().subcomponents)) == ({}, 1)

    publisher.publish()
    page = text_of(reader.page())
    assert "version 1" in page
    assert "Nothing has changed since" in page
    assert "Q, 0–200 m Bow at bollard 9, stern at 1" in page

    publisher.publish("Fog", A=(6, 10))
    page = text_of(reader.page())
    assert "version 2" in page
    assert "Fog" in page
    assert "Aurora berths 2 h later, Mon 4 Jan 06:00." in page
    assert "Borealis berths" not in page


def test_each_kind_of_change_is_worded(publisher):
    publisher.publish()
    publisher.drop("S")
    publisher.edit("R", voyage="778W")
    publisher.edit("B", moves=300)
    late = {"id": "N", "vessel": "Nova", "eta": at(40), "length_m": 200, "moves": 240}
    publisher.post(f"{publisher.path}/calls", 201, **late)
    publisher.publish(A=(3, 7, 300, "Q3 Q4"), B=(24, 29), N=(40, 44))
    assert {name: ship["change"] for name, ship in publisher.share().ships().items()} == {
        "R": "has new particulars, at the same time and place",
        "A": "berths 1 h earlier, Mon 4 Jan 03:00; "
        "moves to Q, 300–500 m, bow at bollard 21, stern at 13",
        "S": "is no longer planned for Mon 4 Jan 20:00",
        "B": "leaves 1 h later, Tue 5 Jan 05:00",
        "N": "is new in the plan, for Tue 5 Jan 16:00",
    }


def test_the_next_ships_are_those_that_have_not_left(publisher, monkeypatch):
    """R is due out but still reported alongside. Of A there is no news, so the plan holds."""
    monkeypatch.setattr("quayline.web.following.utc_now", lambda: at(9))
    publisher.publish()
    publisher.report("R", berthed_at=at(0))
    coming, earlier = text_of(publisher.share().page()).split("Next ships")[1].split("1 earlier")
    assert "Rivalia Alongside" in coming
    assert ("Borealis" in coming, "Aurora" in coming, "Aurora" in earlier) == (True, False, True)


def test_an_update_tells_what_is_reported_from_what_is_assumed(client, db, work):
    schedule = import_problem(db, WEEK, "Week")
    db.commit()
    office = Office(client, work, schedule.id)
    office.publish(office.update(0))
    reader = Reader(client, office.post(f"{office.path}/links", 201, label="Pilots"))
    office.report("B", berthed_at=at(6.5))
    office.publish(office.update(9))

    ships = reader.ships()
    states = {name: (ship["state"], ship["is_assumed"]) for name, ship in ships.items()}
    assert states == {"A": ("sailed", True), "B": ("alongside", False), "C": ("planned", False)}
    assert ships["B"]["slot"]["berth_at"] == "2027-01-04T06:30:00Z"
    assert "A Sailed (assumed)" in text_of(reader.page())


def test_the_feeds_events_update_in_place(publisher):
    publisher.publish()
    reader = publisher.share()
    first, uids = reader.events(), {name: ship["uid"] for name, ship in reader.ships().items()}
    publisher.drop("S")
    publisher.publish(A=(6, 10))
    second = reader.events()

    assert second.keys() == first.keys() == set(uids.values())
    assert second[uids["B"]].to_ical() == first[uids["B"]].to_ical()
    was, moved, dropped = first[uids["A"]], second[uids["A"]], second[uids["S"]]
    assert (was.start, was.end, moved.start, moved.end) == (at(4), at(8), at(6), at(10))
    assert (was["sequence"], moved["sequence"], dropped["sequence"]) == (1, 2, 2)
    assert (moved["status"], dropped["status"]) == ("CONFIRMED", "CANCELLED")
    assert moved["summary"] == "Aurora 11E"
    assert moved["location"] == "Test, Q, 0–200 m, bow at bollard 9, stern at 1"


def test_two_schedules_share_no_event(open_publisher):
    publishers = [open_publisher(week()) for _ in range(2)]
    for publisher in publishers:
        publisher.publish()
    one, other = (publisher.share().events() for publisher in publishers)
    assert len(one.keys() | other.keys()) == 8


@pytest.mark.parametrize("name", ["한진; A,B \\ " * 12, "A\r\nEND:VEVENT\x07", "</script><b>"])
def test_a_name_stays_text(publisher, name):
    publisher.edit("A", vessel=name, voyage=None)
    publisher.publish()
    reader = publisher.share()
    summary = reader.events()[reader.ships()["A"]["uid"]]["summary"]
    assert summary.split() == name.replace("\x07", "").split()
    assert "</script><b>" not in reader.page().text
