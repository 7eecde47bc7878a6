"""Files that place ships by bollard, and exports that name them."""

import pytest

from quayline.files.exports import cranes_csv, plan_csv
from quayline.files.schedules.actuals import ActualsReader
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.reading import open_schedule, read_schedule
from quayline.store.terminals import add_terminal
from tests.builders import berth, call, plan, problem, quay, stay
from tests.files.test_exports import rows_of
from tests.updating.test_lists import Lists


def every_20_m(prefix):
    """1 at 0 m, 2 at 20 m, … 31 at 600 m."""
    return [{"id": f"{prefix}{number + 1}", "at_m": 20 * number} for number in range(31)]


MAIN = quay(bollards=every_20_m(""), zero_mark="left")
NORTH = quay("North", bollards=every_20_m("N-"), berths=[berth("N", 0, 600)])
SOUTH = quay(
    "South",
    bollards=every_20_m("S"),
    layout="discrete",
    berths=[berth("A", 0, 300), berth("B", 300, 600)],
)


def read(header, cells, quays=(MAIN,), data=None, meaning="pinned"):
    """The row of a ship of 200 m, and the notes."""
    options = ScheduleOptions(time_zone="UTC", file_berth=meaning)
    data = data or f"Vessel,LOA,ETA,{header}\nTern,200,2027-01-04 02:00,{cells}\n".encode()
    reading = read_schedule(open_schedule(data, options), options)
    terminal = problem(call("A"), quays=quays, rules={"margin_m": 10}).terminal
    notes = ActualsReader(reading.rows, reading.columns, terminal, options).notes
    return reading.rows[0], notes


@pytest.mark.parametrize(
    ("header", "cells", "position_m", "side"),
    [
        ("Bollards", "6-16", 100, None),
        ("Bitt No.", "16 ~ 06", 100, None),
        ("Poller von,Poller bis", "6,16", 100, None),
        ("Bollard from,Bollard to", "6.0,16.0", 100, None),
        # Lines lead beyond the hull, which lies midway between 80 and 340 m.
        ("Bollards", "5 to 18", 110, None),
        ("Bow bollard,Stern bollard", "16,6", 100, "starboard"),
        ("선수 비트,선미 비트", "6,16", 100, "port"),
        ("Bow bollard,Side", "16,S", 100, "S"),
        ("Bow bollard,Side", "16,Backbord", 300, "port"),
        ("Aft bollard,Side", "16,P", 100, "P"),
        ("From bollard", "6 +7 m", 107, None),
        # The end of the quay leaves no room for the gap.
        ("Bollards", "21/31", 390, None),
    ],
)
def test_bollards_give_the_place_and_may_give_the_side(header, cells, position_m, side):
    row, _ = read(header, cells)
    found = row.values["pin.quay"], row.values["pin.position_m"], row.values.get("side")
    assert (found, row.doubts) == (("Q", position_m, side), {})


@pytest.mark.parametrize(
    ("cells", "place"),
    [(",N-6-N-16", ("North", 100)), ("N,6-16", ("North", 100)), (",s18-s28", ("South", 300))],
)
def test_a_bollard_or_the_berth_beside_it_tells_the_quay(cells, place):
    row, _ = read("Berth,Bollards", cells, (NORTH, SOUTH))
    assert (row.values["pin.quay"], row.values["pin.position_m"]) == place


@pytest.mark.parametrize(
    ("header", "cells", "reason"),
    [
        ("Bollards", "S6-S99", "no bollard “S99”"),
        ("Bollards", "6-16", "more than one bollard “6”"),
        ("Bollards", "S6", "“S6” is not two bollards"),
        ("Bollards", "S6-S8", "40 m apart"),
        ("From bollard,To bollard", "S6,N-16", "on two quays"),
        ("Bow bollard", "S16", "does not tell where its other end is"),
    ],
)
def test_bollards_that_tell_no_place_are_named_and_not_guessed_at(header, cells, reason):
    row, _ = read(header, cells, (NORTH, SOUTH))
    assert reason in " ".join(row.doubts.values())
    assert ("pin.quay" in row.values, row.faults) == (False, {})


def test_a_ship_alongside_lies_at_its_bollards_whatever_is_chosen_for_the_others():
    row, _ = read("Bollards,Status", "6-16,Working", meaning="ignored")
    assert (row.actual.quay, row.actual.position_m) == ("Q", 100)
    assert "pin.quay" not in read("Bollards", "6-16", meaning="ignored")[0].values


def test_a_side_that_bow_and_stern_contradict_is_pointed_out():
    row, _ = read("Bow bollard,Stern bollard,Side", "16,6,port")
    assert (row.values["side"], list(row.doubts)) == ("port", ["side"])


def test_a_terminal_without_bollards_is_told_once():
    row, notes = read("Bollards", "6-16", (quay(),))
    assert (row.doubts, len(notes), "add the quay's" in notes[0]) == ({}, 1, True)


def test_a_list_by_bollard_is_planned_and_comes_out_as_it_went_in(client, db, work):
    terminal = add_terminal(db, problem(call("A"), quays=[MAIN]).terminal)
    db.commit()
    lists = Lists(client, work, terminal.id)
    lists.upload(
        "V1,Tern,200,900,16,6,2027-01-04 02:00,2027-01-04 20:00,Working",
        "V2,Lark,160,600,20,28,2027-01-04 22:00,2027-01-05 14:00,Planned",
        header="Visit,Vessel,LOA,Moves,Bow bollard,Stern bollard,ETB,ETD,Status",
        file_berth="pinned",
    )
    lists.publish(lists.update(8))
    names = ("position_m", "side", "bow_bollard", "stern_bollard")
    assert [[row[name] for name in names] for row in lists.exported().values()] == [
        ["100", "starboard", "16", "6"],
        ["380", "port", "20", "28"],
    ]


def exported(write, own):
    made = problem(call("A", side="P"), call("B", 5), quays=[own])
    return write(made, plan(stay("A", 0, 4, 100), stay("B", 5, 9, 305)))


@pytest.mark.parametrize("write", [plan_csv, cranes_csv])
def test_exports_add_bollards_after_their_other_columns(write):
    plain = list(rows_of(exported(write, quay()))[0])
    first, second, *_ = rows_of(exported(write, MAIN))
    assert list(first)[: len(plain)] == plain
    assert dict(list(first.items())[len(plain) :]) == {
        **{"from_bollard": "6", "to_bollard": "16", "bow_bollard": "6", "stern_bollard": "16"},
        **{"bow_m": "100", "stern_m": "300"},
    }
    assert list(second.values())[len(plain) :] == ["16", "26", "", "", "", ""]


def test_an_export_with_bollards_is_read_again():
    row, _ = read("", "", data=exported(plan_csv, MAIN))
    assert (row.values["pin.position_m"], row.values["side"], row.doubts) == (100, "P", {})
