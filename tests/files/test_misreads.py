"""Schedules whose headers or layout suggest something that their cells do not bear out."""

import json

import pytest

from quayline.planning.errors import InputError
from tests.files.helpers import lines, read_calls, stays, values

ETA = "2027-03-15 06:00"


def test_names_win_over_a_vessel_column_of_codes():
    text = lines("Vessel,Name,ETA", [f"ALBY,ALDER BAY,{ETA}", f"BIPT,BIRCH POINT,{ETA}"])
    assert values("vessel", text) == ["ALDER BAY", "BIRCH POINT"]


@pytest.mark.parametrize(
    ("header", "cells", "moves"),
    [
        ("Import,Export,Transhipment", "100,200,50", 350),
        ("Discharge,Load,T/S Discharge,T/S Load", "100,200,50,7", 357),
        ("Discharge,Load,T/S,Total moves", "100,200,50,300", 300),
        ("Discharge", "4", None),
    ],
)
def test_which_counts_are_moves(header, cells, moves):
    assert values("moves", f"Vessel,ETA,{header}\nTern,{ETA},{cells}") == [moves]


def test_a_stretch_of_time_is_no_offset_unless_its_ending_recurs():
    calls, notes = read_calls(lines("Vessel,ETA", [f"Tern,{ETA}-08:00", f"Skua,{ETA}"]))
    assert len(calls) == 1
    assert "could be a stretch of time" in notes
    rows = [f"Tern,{ETA}-08:00", "Skua,2027-03-15 11:00-08:00"]
    assert [eta for _, eta, _ in stays(lines("Vessel,ETA", rows))] == ["15T15:00", "15T20:00"]


def test_titles_tell_arrivals_from_departures_and_shifts():
    sections = {"ARRIVALS": "Tern,06:00", "DEPARTURES": "Tern,22:00", "SHIFTS": "Skua,23:00"}
    text = "".join(
        f"{title}\nVessel,Time,Date\n{row},15/03/2027\n\n" for title, row in sections.items()
    )
    assert stays(text) == [("Tern", "15T06:00", "15T22:00")]


def test_a_departure_row_may_have_its_time_in_a_column_of_its_own():
    rows = [f"Tern,Arrival,{ETA},", "Tern,Departure,,2027-03-15 22:00"]
    assert stays(lines("Vessel,Kind,ETA,ETD", rows)) == [("Tern", "15T06:00", "15T22:00")]


def test_a_ship_that_has_departed_is_still_a_call_beside_its_eta():
    rows = [f"Tern,Inbound,{ETA}", f"Skua,Departed,{ETA}"]
    assert values("vessel", lines("Vessel,Status,ETA", rows)) == ["Tern", "Skua"]


def test_a_date_named_once_heads_its_times():
    text = lines("Date,Time,Vessel", ["15/03/2027,06:00,A", ",08:00,B", "16/03/2027,01:00,C"])
    assert [eta for _, eta, _ in stays(text)] == ["15T06:00", "15T08:00", "16T01:00"]


def test_headings_of_a_page_date_the_tables_under_them():
    page = "".join(
        f"<h3>Plan for {day} March 2027</h3><table><tr><th>Time<th>Ship<tr><td>06:00<td>A</table>"
        for day in (15, 16)
    )
    assert [eta for _, eta, _ in stays(page)] == ["15T06:00", "16T06:00"]


def test_the_date_of_printing_is_not_the_date_of_the_rows():
    with pytest.raises(InputError, match="not a date"):
        read_calls("Printed 10/03/2027\nVessel,ETA\nTern,06:00")


def test_rows_dropped_for_having_no_terminal_are_named():
    text = lines("Terminal,Vessel,ETA", [f"{at},Tern,{ETA}" for at in ("South", "South", "")])
    assert "having no terminal: row 4" in read_calls(text, terminal=["South"])[1]


def test_a_call_flagged_as_omitted_is_left_out():
    calls = [{"vessel": name, "eta": ETA, "isOmitted": name == "Skua"} for name in ("Tern", "Skua")]
    assert values("vessel", json.dumps(calls)) == ["Tern"]
