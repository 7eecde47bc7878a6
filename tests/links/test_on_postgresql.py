import pytest

from quayline.settings import Settings
from tests.port_call.events import event


@pytest.fixture
def settings(postgres):
    return Settings(database_url=postgres.new_database())


def test_an_event_reaches_a_lines_calendar_by_way_of_a_new_version(publisher):
    publisher.publish()
    reader, events = publisher.share("Blue"), f"{publisher.path}/port-call/events"
    late = event("PILOT_BOARDING_PLACE ARRI EST", 6, vessel="Aurora")
    stray = event("BERTH ARRI ACT", 6, vessel="Nul\x00")
    for _ in range(2):
        feedback = publisher.post(events, events=[late, stray])["feedbackElements"]
        assert [each["propertyPath"] for each in feedback] == ["$.events[1]"]
    assert publisher.calls()["A"]["call"]["eta"] == "2027-01-04T06:00:00Z"
    publisher.publish(A=(6, 10))

    ship = reader.ships()["A"]
    asked = publisher.get(events, terminalCallID=ship["uid"], classifierCode="REQ")["events"]
    assert [each["timestamp"]["serviceDateTime"] for each in asked] == ["2027-01-04T06:00:00Z"]
    assert reader.events()[ship["uid"]]["sequence"] == 2
    assert "Aurora</b> berths 2 h later" in reader.page().text
    publisher.ask("DELETE", publisher.path, 204)
    assert reader.page().status_code == 404
