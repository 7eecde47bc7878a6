"""Tide tables that are laid out for the eye, or say things in ways of their own."""

import json

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import html_table, lines, read_points

TIDES = [("01:10", 4.1), ("07:20", 0.6), ("13:30", 4.2), ("19:45", 0.5)]
EXPECTED = [(f"2027-03-15T{time}:00+00:00", height) for time, height in TIDES]
TIMES, HEIGHTS = ([str(cell) for cell in cells] for cells in zip(*TIDES, strict=True))
RECORDS = [{"time": f"2027-03-15 {time}", "height": height} for time, height in TIDES]
TITLE = "<h3>Mon 15 March 2027</h3>"
FORMS = {
    "each height under its time": TITLE
    + html_table(
        *(row for t, h in TIDES for row in (f"{'High' if h > 1 else 'Low'}|{t}", f"{h} m"))
    ),
    "a row of heights under one of times": TITLE + html_table("|".join(TIMES), "|".join(HEIGHTS)),
    "stacked in cells": html_table(
        "Date|Heure|Hauteur|Coeff", f"15/03/2027|{'<br>'.join(TIMES)}|{'<br>'.join(HEIGHTS)}|80"
    ),
    "AM and PM in the header": "Date,High AM,m,High PM,m,Low AM,m,Low PM,m\n"
    "03/15/2027,1:10,4.1,1:30,4.2,7:20,0.6,7:45,0.5",
    "days under a month": json.dumps({"2027-03": [[15, *(c for tide in TIDES for c in tide)]]}),
    "in a page's script": f"<html><script>var tides = {json.dumps(RECORDS)};</script></html>",
    "beside a place and a flag": lines(
        "time,LAT,lon,z,q", [f"2027-03-15 {t},3.5,4.25,{h},{int(h > 1)}" for t, h in TIDES]
    ),
    "beside another datum": lines(
        "time,Height (m OD),Height (m)", [f"2027-03-15 {t},{h - 2:.1f},{h}" for t, h in TIDES]
    ),
    "after other times": lines("date,best,time,m", [f"2027-03-15,17:00,{t},{h}" for t, h in TIDES]),
    "today and tomorrow": json.dumps({"today": RECORDS[:2], "tomorrow": RECORDS[2:]}),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_same_tides(form):
    assert read_points(FORMS[form], unit="m")[1] == EXPECTED


def test_columns_without_headers_may_state_the_zone_and_the_unit_among_the_sky_s_events():
    rows = [f"2027-03-15 {time} PDT {height} feet Tide" for time, height in TIDES]
    rows[2:2] = ["2027-03-15 07:25 PDT Sunrise", "2027-03-15 09:00 PDT Full Moon"]
    points = read_points("\n".join(rows), time_zone="UTC", unit="m")[1]
    assert points[0] == ("2027-03-15T01:10:00-07:00", 1.2497)
    assert len(points) == 4


def test_a_preamble_of_names_and_values_states_the_zone_and_the_datum():
    def table(level):
        preamble = "Time Zone =,1000E\nStation Datum =,LOWEST ASTRONOMICAL TIDE\n"
        preamble += f"Readings are referred to ,{level} DATUM\nDate,Time,Reading"
        return lines(preamble, [f"15/03/2027,{time},{height}" for time, height in TIDES])

    points = read_points(table("LOWEST ASTRONOMICAL TIDE"), unit="m")[1]
    assert points[0] == ("2027-03-15T01:10:00+10:00", 4.1)
    with pytest.raises(OpenQuestionError, match="not chart datum"):
        read_points(table("AUSTRALIAN HEIGHT"), unit="m")


def test_heights_that_swing_about_zero_are_doubted():
    def notes(lowered):
        rows = [f"2027-03-15 {time},{height / 3 - lowered:.2f}" for time, height in TIDES]
        return read_points(lines("time,height_m", rows))[2]

    assert "swing about zero" in notes(0.8)
    assert "swing about zero" not in notes(0.3)


@pytest.mark.parametrize(
    ("key", "value", "offset"),
    [
        ("utc_offset_seconds", 7200, "+02:00"),
        ("gmtOffset", -3.5, "-03:30"),
        ("utc_offset", "+05:30", "+05:30"),
        ("utcOffset", "+0530", "+05:30"),
        ("generated_utc", "2027-03-01 09:00", "+08:00"),
        ("Time zone", "-0800", "+08:00"),
    ],
)
def test_what_a_key_says_of_the_zone(key, value, offset):
    text = json.dumps({key: value, "tides": RECORDS})
    assert read_points(text, "Asia/Singapore", unit="m")[1][0][0] == f"2027-03-15T01:10:00{offset}"


def test_a_hydrographer_s_zone_has_no_summer_time_and_must_be_the_port_s():
    text = lines("TIME ZONE -1000\nDate,Time,m", [f"15/03/2027,{t},{h}" for t, h in TIDES])
    assert read_points(text, "Australia/Sydney")[1][0][0] == "2027-03-15T01:10:00+10:00"
    with pytest.raises(InputError, match="east or west"):
        read_points(text, "Europe/London")


def test_a_quarter_past_midnight_that_a_spreadsheet_made_15():
    text = "Date,Time,m\n15/03/2027,15,4.1\n15/03/2027,630,0.6\n15/03/2027,1240,4.2"
    for points in (read_points(text), read_points(text.replace("Time", "q"), time_column="q")):
        assert [time[11:16] for time, _ in points[1]] == ["00:15", "06:30", "12:40"]


@pytest.mark.parametrize("header", ["Wave height (m)", "Knots", "Water_Level_ODMalin"])
def test_what_is_no_height_above_chart_datum_is_asked_about(header):
    with pytest.raises(OpenQuestionError):
        read_points(lines(f"time,{header}", [f"2027-03-15 {t},{h}" for t, h in TIDES]), unit="m")


def test_a_number_is_no_date_if_its_year_could_not_be_planned():
    with pytest.raises(InputError):
        read_points("time,m\n20000.1,4\n20000.35,1")
