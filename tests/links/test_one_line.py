"""A line's link holds no other line's ship, voyage or figures."""

import re

from tests.links.publisher import RIVAL, week
from tests.page_forms import text_of

# Tokens, events' ids and the times of publishing.
INCIDENTAL = re.compile(
    r"shared/[\w-]+|[0-9a-f]{8}-[0-9a-f-]{27}|(DTSTAMP|LAST-MODIFIED):\w+"
    r'|(changed|published)_at": ?"[^"]+|([Pp]ublished|In version \d,) [\w ]+\d\d:\d\d'
)


def test_other_ships_are_only_occupied_quay(publisher):
    publisher.publish("Rivalia goes first")
    whole, blue = publisher.share(), publisher.share("blue")
    everything = "".join(answer.text for answer in whole.answers())
    own = "".join(answer.text for answer in blue.answers())

    assert [secret for secret in RIVAL.values() if secret not in everything] == []
    assert [secret for secret in RIVAL.values() if re.search(rf"\b{secret}\b", own)] == []
    assert (list(blue.ships()), len(blue.events())) == (["A", "B"], 2)
    place = {"quay": "Q", "from_m": 0, "to_m": 200}
    assert blue.told()["occupied"] == [
        place | {"start": "2027-01-04T00:00:00Z", "end": "2027-01-04T04:00:00Z"},
        place | {"start": "2027-01-04T20:00:00Z", "end": "2027-01-05T00:00:00Z"},
    ]


def test_nothing_on_the_link_depends_on_who_the_others_are(open_publisher):
    """Two weeks whose rivals lie alike and differ in all else. This catches sums and sentences."""
    other = {"vessel": "Zed", "line": "Green", "moves": 350, "draft_m": 9, "priority": 3, "due": 2}
    weeks = [(week(), "Q1 Q2"), (week(other, "Zed", rates={"berth_hour": 9}), "Q2 Q3 Q4")]
    seen = {}
    for problem, cranes in weeks:
        publisher = open_publisher(problem)
        publisher.publish(cranes, R=(0, 4, 0, cranes), S=(20, 24, 0, cranes))
        publisher.publish(cranes, R=(0, 4, 0, cranes), S=(30, 34, 0, cranes), A=(5, 9))
        for line in ("Blue", None):
            texts = [INCIDENTAL.sub("", each.text) for each in publisher.share(line).answers()]
            seen.setdefault(line, []).append(texts)
    assert seen["Blue"][0] == seen["Blue"][1]
    assert all(one != other for one, other in zip(*seen[None], strict=True))


def test_what_changed_last_is_the_lines_own_last_change(publisher):
    publisher.publish()
    publisher.publish(A=(5, 9))
    publisher.publish(A=(5, 9), S=(30, 34))
    page = text_of(publisher.share("Blue").page())
    assert re.search(r"In version 2, [^.]+\. Nothing since\. Aurora berths 1 h later", page)
    assert "Rivalia" not in page


def test_a_call_that_passes_to_another_line_takes_nothing_across(publisher):
    publisher.publish()
    blue, red = publisher.share("Blue"), publisher.share("Red")
    publisher.edit("A", vessel="Secreta", line="Red", voyage="555X")
    publisher.publish(A=(5, 9))

    assert (blue.ships()["A"]["state"], len(blue.told()["occupied"])) == ("cancelled", 3)
    assert not any(re.search("Secreta|555X", answer.text) for answer in blue.answers())
    assert red.ships()["A"]["was"] is None
    assert not any(re.search(r"Aurora|\b11E\b", answer.text) for answer in red.answers())


def test_a_line_whose_last_ship_is_gone_still_sees_no_other(publisher):
    publisher.publish()
    red = publisher.share("Red")
    publisher.drop("R")
    publisher.publish()
    assert "The plan in force has no ship of Red." in text_of(red.page())
    assert not any("Aurora" in answer.text for answer in red.answers())
