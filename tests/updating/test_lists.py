"""Actuals from a terminal's list, morning after morning."""

import pytest

from quayline.store.terminals import add_terminal
from tests.builders import berth, call, problem, quay
from tests.page_forms import text_of, values_in
from tests.updating.conftest import Office

BERTHS = [berth("T1", 0, 300), berth("T2", 300, 600), berth("T3", 600, 900)]
TERMINAL = problem(call("A"), quays=[quay(length_m=900, cranes=8, berths=BERTHS)]).terminal
HEADER = "Visit,Vessel,LOA,Moves,Berth,ETB,ETD,Status"
MONDAY = (
    "V1,Tern,250,900,T2(S),2027-01-04 02:00,2027-01-04 20:00,ARRIVED",
    "V2,Lark,200,600,T1(P),2027-01-04 22:00,2027-01-05 14:00,PLANNED",
    "V3,Wren,200,600,T3(S),2027-01-05 02:00,2027-01-05 16:00,PLANNED",
    "V4,Swan,200,600,T3(S),2027-01-07 02:00,2027-01-07 16:00,PLANNED",
)
TUESDAY = (
    "V2,Lark,200,600,T3(P),2027-01-04 23:10,2027-01-05 14:00,ARRIVED",
    "V3,Wren,200,600,T3(S),2027-01-05 02:00,2027-01-05 16:00,PLANNED",
)


class Lists(Office):
    def __init__(self, client, work, terminal_id):
        super().__init__(client, work, "")
        self.terminal_id, self.schedule = terminal_id, {}

    def upload(self, *rows, header=HEADER, **options):
        file = {"file": ("list.csv", "\n".join((header, *rows)).encode())}
        path = f"/terminals/{self.terminal_id}/schedules"
        stored = self.ask("POST", path, 201, files=file, data=self.schedule | options)
        self.path, self.schedule = f"/schedules/{stored['id']}", {"schedule_id": stored["id"]}
        return " ".join(stored["notes"])

    def actual(self, name):
        return self.calls()[name].get("actual", {})


@pytest.fixture
def lists(client, db, work):
    terminal = add_terminal(db, TERMINAL)
    db.commit()
    return Lists(client, work, terminal.id)


def alongside(run):
    return [name for name, each in run["calls"].items() if each["status"] == "alongside"]


def test_two_mornings_go_through_with_nothing_typed(lists):
    lists.upload(*MONDAY)
    run = lists.update()
    assert (alongside(run), run["label"]) == (["V1"], "First plan, from Mon 4 Jan 08:00")
    lists.publish(run)
    assert "Sailed: Tern (V1). Gone: Swan (V4)." in lists.upload(*TUESDAY)
    assert lists.news()[:3] == [("sailed", "V1"), ("berthed", "V2"), ("gone", "V4")]
    run = lists.update(32)
    # The plan had Wren alongside by now, but the list does not.
    assert (alongside(run), list(run["calls"])) == (["V2"], ["V2", "V3"])
    lists.publish(run)
    row = lists.exported()["V2"]
    assert (row["berth"], row["side"], row["moves"]) == ("T3", "port", "600")
    assert row["berth_at"] == "2027-01-04T23:10:00+00:00"
    assert list(lists.calls()) == ["V1", "V2", "V3"]
    assert "unberthed_at" in lists.actual("V1")["assumed"]


def test_a_dropped_call_is_the_same_call_when_it_comes_back(lists):
    lists.upload(*MONDAY)
    row = lists.edit("V4", priority=3)["row"]
    lists.upload(*MONDAY[:3])
    lists.upload(*MONDAY[:3], MONDAY[3].replace("01-07", "01-12"))
    assert (lists.calls()["V4"]["row"], lists.calls()["V4"]["call"]["priority"]) == (row, 3)


def test_a_ship_left_out_by_mistake_is_alongside_again(lists):
    for rows in (MONDAY, MONDAY[1:], MONDAY):
        lists.upload(*rows)
    assert alongside(lists.update(8)) == ["V1"]


def test_a_ship_that_calls_again_under_its_old_number_is_a_new_call(lists):
    lists.upload(*MONDAY)
    lists.upload(*TUESDAY)
    lists.upload(*TUESDAY, "V1,Tern,250,900,T2(S),2027-01-07 02:00,2027-01-07 20:00,PLANNED")
    terns = [each for each in lists.calls().values() if each["call"]["vessel"] == "Tern"]
    assert [each["actual"]["status"] for each in terns] == ["berthed", "expected"]


def test_a_planners_word_stands_while_the_list_repeats_itself(lists):
    lists.upload(*MONDAY)
    lists.report("V1", berthed_at=None)
    lists.report("V2", berthed_at="2027-01-04T07:00Z")
    lists.upload(*MONDAY)
    assert alongside(lists.update(8)) == ["V2"]


def test_a_list_takes_back_its_own_mistake(lists):
    lists.upload(*MONDAY)
    lists.upload(MONDAY[0].replace("ARRIVED", "PLANNED"), *MONDAY[1:])
    assert lists.actual("V1") == {"status": "expected", "assumed": []}


T, U, V = "2027-01-04 01:00", "2027-01-04 03:00", "2027-01-04 09:00"


@pytest.mark.parametrize(
    ("header", "cells", "status", "times"),
    [
        ("ATA,ATB,ATD", f"{T},,", "arrived", {"arrived_at": 1}),
        ("ATA,ATB,ATD", f"{T},{U},", "berthed", {"arrived_at": 1, "berthed_at": 3}),
        ("ATB,ATD", f"{U},{V}", "sailed", {"berthed_at": 3, "unberthed_at": 9}),
        ("Actual berthing,Abfahrt (Ist)", f"{U},", "berthed", {"berthed_at": 3}),
        ("At anchor,ATA", f"{T},{U}", "berthed", {"arrived_at": 1, "berthed_at": 3}),
        ("ATB date,ATB time", "2027-01-04,03:00", "berthed", {"berthed_at": 3}),
        ("Phase,ATA", f"40WORKING,{T}", "berthed", {"arrived_at": 1, "berthed_at": 1}),
        ("Status", "At anchor", "arrived", {}),
        ("ATB,ATD", f"{V},{U}", "sailed", {"berthed_at": 0, "unberthed_at": 20}),
    ],
)
def test_actual_times_and_statuses_are_read(lists, header, cells, status, times):
    row = f"V1,Tern,200,500,2027-01-04 00:00,2027-01-04 20:00,{cells}"
    lists.upload(row, header=f"Visit,Vessel,LOA,Moves,ETA,ETD,{header}")
    actual = lists.actual("V1")
    assert actual["status"] == status
    assert {name: int(at[11:13]) for name, at in actual.items() if name.endswith("_at")} == times


def test_what_arrived_means_is_asked_once(lists):
    header = HEADER.replace("ETB", "ETA")
    assert "arrived_means" in lists.upload(*MONDAY, header=header)
    assert lists.actual("V1")["status"] == "arrived"
    lists.upload(*MONDAY, header=header, arrived_means="berth")
    assert "arrived_means" not in lists.upload(*TUESDAY, header=header)
    assert lists.actual("V2")["assumed"] == ["berthed_at"]


def test_the_files_berth_is_ignored_preferred_or_pinned(lists):
    def wren(**options):
        lists.upload(*MONDAY, **options)
        stored = lists.calls()["V3"]["call"]
        return stored.get("preferred_position_m"), stored.get("pin")

    assert wren() == (None, None)
    assert wren(file_berth="preferred") == wren() == (700, None)
    assert wren(file_berth="pinned") == (None, {"quay": "Q", "position_m": 700})
    assert wren(file_berth="ignored") == (None, None)


def test_an_exported_plan_reads_back_with_the_work_that_was_left(lists):
    lists.upload(*MONDAY)
    run = lists.update(11)
    lists.publish(run)
    header, *rows = lists.client.get(f"/api/v1{lists.path}/plan.csv").text.splitlines()
    lists.schedule = {}
    lists.upload(*rows, header=header)
    tern = lists.calls()["V1"]["call"]
    assert (tern["moves"], tern["berthed_at"]) == (450, run["calls"]["V1"]["berthed_at"])


def test_a_typed_eta_stands_until_a_list_brings_another(lists):
    def wren(row):
        lists.upload(*MONDAY[:2], row, MONDAY[3])
        return lists.calls()["V3"]["call"]["eta"][11:16]

    wren(MONDAY[2])
    lists.publish(lists.update())
    lists.edit("V3", eta="2027-01-05T05:00Z")
    assert wren(MONDAY[2]) == "05:00"
    assert wren(MONDAY[2].replace("02:00", "07:00")) == "07:00"


def test_a_ship_that_came_and_went_between_two_lists_can_be_reported(lists):
    lists.upload(*MONDAY)
    row = lists.calls()["V4"]["row"]
    lists.upload(*TUESDAY)
    stay = {"berthed_at": "2027-01-04T12:00Z", "unberthed_at": "2027-01-04T20:00Z"}
    lists.ask("PUT", f"{lists.path}/calls/{row}/actual", 200, json=stay)
    assert lists.actual("V4")["unberthed_at"] == "2027-01-04T20:00:00Z"


def test_the_next_list_is_offered_to_the_schedule_in_force_and_gives_it_its_name(lists):
    lists.upload(*MONDAY, name="list 4.1")
    lists.publish(lists.update())
    file = {"file": ("list 5.1.csv", "\n".join((HEADER, *TUESDAY)).encode())}
    preview = lists.client.post(f"/terminals/{lists.terminal_id}/upload/schedule", files=file)
    assert "2 of these calls are in list 4.1, which has a plan in force" in text_of(preview)
    for action in ("follow", "store"):
        preview = lists.client.post(preview.url, data=values_in(preview) | {"action": action})
    assert (preview.url.path, lists.get(lists.path)["name"]) == (lists.path, "list 5.1")


def test_a_ship_that_berthed_elsewhere_is_not_counted_as_moved(lists):
    lists.upload(*MONDAY[:2], file_berth="pinned")
    lists.publish(lists.update())
    lists.upload(TUESDAY[0])
    run = lists.update(26)
    path = f"/runs/{run['id']}/plans/1/comparison"
    (lark,) = lists.get(path, origin_run_id=run["id"])["moved"]
    assert (lark["is_moved"], lark["has_berthed"]) == (False, True)
    assert lark["message"].startswith("Lark (V2) lies at 700 m (T3), not 0 m (T1)")
