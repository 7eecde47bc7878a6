import pytest

from tests.builders import at, berth, quay
from tests.page_forms import values_in
from tests.windows.conftest import TERMINAL, Port, planned_calls

BARE = "id,vessel,service,eta\nA,Alba,AX,2027-01-04 09:00\nB,Bora,AX,2027-01-12 08:00\n"
USUAL = {"line": "Axis", "berth": "B2", "length_m": 200, "moves": 480}
TWO_QUAYS = TERMINAL.replace(quays=[quay("N"), quay("S", berths=[berth("S1", 0, 600, depth_m=10)])])


def of(call, *names):
    return tuple(call.get(name) for name in names)


def test_a_file_without_length_or_moves_is_accepted_once_a_window_has_them(port):
    assert "there is no length" in port.upload(BARE, 422)["detail"]
    port.add(**USUAL)
    notes = port.upload(BARE)["notes"]
    assert sum("of 2 calls: from the service's window" in note for note in notes) == 2


def test_a_ship_a_day_late_has_the_place_but_no_priority_or_due_time(port):
    port.add(**USUAL)
    calls = planned_calls(port.schedule(BARE))
    fields = "length_m", "moves", "line", "preferred_position_m", "due", "priority"
    assert of(calls["A"], *fields) == (200, 480, "Axis", 400, "2027-01-04T18:00:00Z", 2)
    assert of(calls["B"], *fields) == (200, 480, "Axis", 400, None, 1)


def test_first_plans_and_updates_follow_the_windows_as_they_are_now(port):
    row = port.add(**USUAL)
    office = port.schedule(BARE)
    office.publish(office.update(0))
    port.ask("PUT", f"{port.path}/{row['row']}", 200, json=row["window"] | {"moves": 600})
    port.ask("PUT", f"{port.path}/priority", 200, json={"priority": 5})
    assert office.news() == [("changed", "A"), ("changed", "B")]
    assert of(office.update(0)["calls"]["A"], "moves", "priority") == (600, 5)
    run = port.post("/runs", 202, schedule_id=1, objectives=["port_time"], iterations=10)
    assert of(port.get(f"/runs/{run['id']}/problem")["calls"][0], "moves", "priority") == (600, 5)
    assert of(office.calls()["A"]["call"], "priority", "due") == (1, None)


def test_the_files_and_the_planners_values_win(port):
    port.add(**USUAL)
    office = port.schedule(
        "id,vessel,service,eta,etd,loa\nA,Al,AX,2027-01-04 09:00,2027-01-05 01:00,250"
    )
    assert of(planned_calls(office)["A"], "length_m", "due") == (250, "2027-01-05T01:00:00Z")
    office.edit("A", moves=100, priority=0.5, preferred_position_m=10, due=None)
    fields = "moves", "priority", "preferred_position_m", "due"
    assert of(planned_calls(office)["A"], *fields) == (100, 0.5, 10, None)


def test_a_window_without_moves_tells_the_work_by_its_hours(port):
    port.add(length_m=140)
    # Two cranes, midway through its range, for ten hours.
    assert planned_calls(port.schedule(BARE))["A"]["moves"] == 600


def test_a_ship_that_has_sailed_has_still_had_its_turn(port):
    port.add(**USUAL)
    office = port.schedule(BARE.replace("2027-01-12 08:00", "2027-01-04 13:00"))
    office.publish(office.update(0))
    office.report("A", berthed_at=at(9), unberthed_at=at(12))
    assert planned_calls(office)["B"]["priority"] == 1


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({}, (["S"], 50)),
        ({"draft_m": 12}, (None, None)),
        ({"pin": {"quay": "N"}}, (None, None)),
        ({"quays": ["N", "S"]}, (["N", "S"], None)),
        ({"eta": at(32)}, (None, None)),
    ],
)
def test_a_window_holds_a_ship_to_its_quay_only_if_that_suits_it(client, work, edit, expected):
    port = Port(client, work, TWO_QUAYS)
    port.add(quay="S", position_m=50, length_m=200, moves=480)
    office = port.schedule(BARE)
    office.edit("A", **edit)
    assert of(planned_calls(office)["A"], "quays", "preferred_position_m") == expected


def test_a_ship_may_berth_at_another_quay_than_its_windows(client, work):
    port = Port(client, work, TWO_QUAYS)
    port.add(quay="S", position_m=50, length_m=200, moves=480)
    office = port.schedule(BARE)
    office.report("A", berthed_at=at(9), quay="N", position_m=100)
    assert office.update(10)["calls"]["A"]["pin"] == {"quay": "N", "position_m": 100}


def save_table(client, office, **cells):
    typed = values_in(client.get(office.path)) | {f"calls.1.{n}": at for n, at in cells.items()}
    assert client.post(office.path, data=typed).status_code == 200


def test_the_table_shows_what_a_window_supplies_and_an_edit_does_not_freeze_it(port, client):
    row = port.add(**USUAL)
    office = port.schedule(BARE)
    shown = values_in(client.get(office.path))
    assert (shown["calls.1.priority"], shown["calls.1.due"]) == ("2", "2027-01-04 18:00")
    save_table(client, office, draft_m="9")
    port.ask(
        "PUT", f"{port.path}/{row['row']}", 200, json=row["window"] | {"hours": 12, "moves": 5}
    )
    fields = "draft_m", "due", "moves"
    assert of(planned_calls(office)["A"], *fields) == (9, "2027-01-04T20:00:00Z", 5)


def test_a_planner_may_decline_the_priority_and_due_time_for_good(port, client):
    port.add(**USUAL)
    office = port.schedule(BARE)
    save_table(client, office, priority="1", due="")
    port.upload(BARE.replace("09:00", "10:00"), schedule_id="1")
    fields = "priority", "due", "preferred_position_m"
    assert of(planned_calls(office)["A"], *fields) == (1, None, 400)
