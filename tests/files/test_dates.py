"""Dates, times of day and zones in schedules."""

import pytest

from quayline.files.questions import OpenQuestionError
from tests.files.helpers import lines, read_calls, values


def arrivals(*cells, header="ETA"):
    return lines(f"Vessel;{header}", (f"Ship {n};{cell}" for n, cell in enumerate(cells)))


@pytest.mark.parametrize(
    "cell",
    [
        *("2027-03-24T20:12:00", "2027/3/24 20:12", "2027.03.24. 20:12", "202703242012"),
        *("24/03/2027 20:12", "3/24/2027 8:12 PM", "3/24/2027 8:12:00 p.m.", "24.03.2027 20.12"),
        *("24-03-2027 2012", "24 Mar 2027 20:12", "2027-Mar-24 2012H", "24MAR27 2012"),
        *("Wed, March 24th, 2027 at 8:12pm", "Wed Mar 24 20:12:00 2027", "20:12 24/03/2027"),
        *("24 de marzo de 2027 20:12", "24. März 2027 20:12 Uhr", "24 mars 2027 à 20h12"),
        *("2027년 3월 24일 오후 8:12", "2027年3月24日 20時12分", "2027/03/24(수) 20:12"),
        *("46470.841667", "46470,841667", "２０２７-０３-２４ ２０:１２", "(2027-03-24 20:12)"),
        *("2027-03-24T19:12:00Z", "2027-03-24 19:12 UTC", "2027-03-25T04:12+0900"),
        *("2027-03-24T14:12:00.000-05:00", "2027-03-24 20:11:59.999", "24/03/2027 - 20:12 LT"),
        *(
            "24/03/2027/2012",
            "2012 hrs 24 Mar 2027",
            "241912Z MAR 2027",
            "24-MAR-2027 08.12.00.0 PM",
        ),
        *("24/03/2027 20:12 (est.)", "24.03.2027 kl. 20.12", "2027-03-24 PM 08:12", "240320272012"),
        *("116/03/24 20:12", "24/03/2570 20:12", "令和9年3月24日 20:12", "/Date(1805915520000)/"),
        "Wed Mar 24 2027 19:12:00 GMT+0000 (Greenwich Mean Time)",
    ],
)
def test_ways_to_write_one_time(cell):
    assert values("eta", arrivals(cell)) == ["2027-03-24T20:12:00+01:00"]


@pytest.mark.parametrize(
    ("clock", "expected"),
    [
        ("24:00", "25T00:00"),
        ("12:05 AM", "24T00:05"),
        ("12:05 PM", "24T12:05"),
        ("8pm", "24T20:00"),
    ],
)
def test_midnight_and_noon(clock, expected):
    assert values("eta", arrivals(f"24 Mar 2027 {clock}")) == [f"2027-03-{expected}:00+01:00"]


@pytest.mark.parametrize("clock", ["08:30", "830", "0830", "8.30", "8h30", "0.354167", "8:30 AM"])
@pytest.mark.parametrize("header", ["eta_date;eta_time", "Arrival;Time", "Date;ETA"])
def test_date_and_time_in_separate_columns(header, clock):
    assert values("eta", arrivals(f"24/03/2027;{clock}", header=header)) == [
        "2027-03-24T08:30:00+01:00"
    ]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("ETA;;ETD;", "24/03/2027;2030;27/03/2027;0215"),
        ("Date;ETA;Date;ETD", "24/03/2027;20:30;27/03/2027;02:15"),
        ("Time;Arrival;Time;Departure", "20:30;24/03/2027;02:15;27/03/2027"),
        ("ETA;Day;Time;ETD;Day;Time", "24/03/2027;Wed;20:30;27/03/2027;Sat;02:15"),
        ("ETA;Time;AM/PM;ETD;Time;AM/PM", "24/03/2027;8:30;PM;27/03/2027;2:15;AM"),
        ("ETA;Hour;Minute;ETD;Hour;Minute", "24/03/2027;20;30;27/03/2027;2;15"),
        ("ETA date;ETA time;ETD", "24/03/2027;01/01/1970 20:30;27/03/2027 02:15"),
        ("ETA;ETD", "2027-03-24 20:30;27 Mar 02:15"),
    ],
)
def test_each_part_of_a_time_finds_its_date(header, cells):
    call = read_calls(arrivals(cells, header=header))[0][0]
    assert (call["eta"], call["due"]) == ("2027-03-24T20:30:00+01:00", "2027-03-27T02:15:00+01:00")


def test_a_date_may_stand_as_a_title_over_its_calls():
    text = "Ship;ETA\nWednesday 24 March 2027\nTern;08:30\nLark;20:00\n25 March 2027\nSwan;02:00"
    assert [eta[8:16] for eta in values("eta", text)] == ["24T08:30", "24T20:00", "25T02:00"]


def test_a_time_that_could_be_a_year_is_not_guessed():
    calls, notes = read_calls(arrivals("24 Mar 0830", "25 Mar 2015", "26 Mar 0900"), year=2027)
    assert [call["eta"][:16] for call in calls] == ["2027-03-24T08:30", "2027-03-26T09:00"]
    assert "“25 Mar 2015” could end in a year or in a time of day" in notes


def test_a_date_with_points_may_follow_its_time():
    found = values("eta", arrivals("08:30 12.03.27", "09:30 14.03.27"))
    assert found[0] == "2027-03-12T08:30:00+01:00"


def test_group_names_above_date_and_time():
    text = (
        "Vessel;Arrival;;Departure;\n;Date;Time;Date;Time\nTern;24/03/2027;08:30;25/03/2027;02:00"
    )
    call = read_calls(text)[0][0]
    assert (call["eta"], call["due"]) == ("2027-03-24T08:30:00+01:00", "2027-03-25T02:00:00+01:00")


def test_a_departure_without_a_date_follows_the_arrival():
    calls, notes = read_calls(arrivals("24/03/2027;18:00;02:00", header="Date;ETA;ETD"))
    assert calls[0]["due"] == "2027-03-25T02:00:00+01:00"
    assert "ETD has no date" in notes


@pytest.mark.parametrize(("later", "first"), [("13/04/2027", "04-03"), ("03/13/2027", "03-04")])
def test_one_date_settles_the_order_of_all(later, first):
    assert values("eta", arrivals("03/04/2027 08:00", f"{later} 08:00"))[0].startswith(
        f"2027-{first}"
    )


def test_a_column_that_is_not_read_can_settle_the_order():
    text = arrivals("03/04/2027 08:00;31/03/2027 12:00", header="ETA;Cut-off")
    assert values("eta", text)[0].startswith("2027-04-03")


def test_a_pattern_in_the_header_settles_the_order():
    text = arrivals("03/04/2027 08:00", header="ETA (mm/dd/yyyy hh:mm)")
    assert values("eta", text)[0].startswith("2027-03-04")


@pytest.mark.parametrize("second", ["04/04/2027 08:00", "13/04/2027 08:00\nThird;04/14/2027 08:00"])
def test_an_order_that_stays_open_is_asked_for(second):
    text = arrivals("03/04/2027 08:00", second)
    with pytest.raises(OpenQuestionError) as asked:
        read_calls(text)
    assert asked.value.option == "date_order"
    assert values("eta", text, date_order="mdy")[0].startswith("2027-03-04")


@pytest.mark.parametrize(
    "days",
    [
        ("27/03/24", "27/03/26"),
        ("24/03/27", "26/03/27"),
        ("27-Mar-24", "27-Mar-26"),
        ("24-Mar-27", "26-Mar-27"),
    ],
)
def test_two_digit_years_are_told_from_days_by_staying_the_same(days):
    found = values("eta", arrivals(*(f"{day} 08:00" for day in days)))
    assert [eta[:10] for eta in found] == ["2027-03-24", "2027-03-26"]


def test_dates_that_a_spreadsheet_may_have_swapped_are_pointed_out():
    _, notes = read_calls(arrivals("2027-12-03 08:00", "13/03/2027 08:00"))
    assert "Row 2 (Ship 0): a spreadsheet may have swapped" in notes


def test_a_missing_year_is_asked_for_and_turns_at_new_year():
    text = arrivals("30 Dec 08:00", "2 Jan 09:00")
    with pytest.raises(OpenQuestionError, match="no year"):
        read_calls(text)
    assert [eta[:10] for eta in values("eta", text, year=2026)] == ["2026-12-30", "2027-01-02"]


@pytest.mark.parametrize(
    "cell",
    ["31/02/2027 08:00", "24/03/2027 25:00", "soon", "24/03/2027 late", "24/03/2027 06:00-08:00"],
)
def test_what_is_no_time_leaves_its_row_out_by_name(cell):
    calls, notes = read_calls(arrivals("24/03/2027 08:00", cell))
    assert len(calls) == 1
    assert f"Row 3 (Ship 1): left out, as ETA “{cell}”" in notes


def test_a_date_without_a_time_is_pointed_out():
    calls, notes = read_calls(arrivals("24/03/2027 08:00", "25 Mar 2027"))
    assert calls[1]["eta"] == "2027-03-25T00:00:00+01:00"
    assert "Row 3 (Ship 1): ETA has no time of day" in notes


@pytest.mark.parametrize(
    ("cell", "expected", "word"),
    [
        ("2027-03-28 02:30", "2027-03-28T03:30:00+02:00", "skips"),
        ("2027-10-31 02:30", "2027-10-31T02:30:00+02:00", "repeats"),
    ],
)
def test_a_time_that_a_clock_change_touches_is_pointed_out(cell, expected, word):
    calls, notes = read_calls(arrivals(cell))
    assert calls[0]["eta"] == expected
    assert f"the clock change {word}" in notes


@pytest.mark.parametrize(
    ("text", "hour"),
    [
        (arrivals("2027-07-01 08:00", header="ETA (UTC)"), "10"),
        (arrivals("2027-07-01 08:00", header="ETA GMT+1"), "09"),
        (arrivals("2027-07-01 08:00", header="Arrival (EST)"), "08"),
        (arrivals("2027-07-01 10:00;2027-07-01 08:00", header="ETA;ETAUTC"), "10"),
        (arrivals("2027-07-01 08:00;Asia/Dubai", header="ETA;Time zone"), "06"),
        ("All times UTC\n" + arrivals("2027-07-01 08:00"), "10"),
        (arrivals("2027-07-01 08:00") + "All times UTC", "10"),
        (arrivals("2027-07-01 08:00", header="ETA (Z)"), "10"),
        (
            "<p>All times UTC<table><tr><td>Ship<td>ETA<tr><td>Tern<td>2027-07-01 08:00</table>",
            "10",
        ),
        ("Printed (UTC);2027-06-30 08:00\n" + arrivals("2027-07-01 08:00"), "08"),
        ("WEST QUAY LINE-UP\n" + arrivals("2027-07-01 08:00"), "08"),
    ],
)
def test_a_zone_that_the_file_states_wins(text, hour):
    assert values("eta", text) == [f"2027-07-01T{hour}:00:00+02:00"]
