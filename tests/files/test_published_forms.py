"""Small invented files in the forms that ports and agencies publish, and their readings."""

from pathlib import Path

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import read_calls, read_points

FOLDER = Path(__file__).with_name("small")
ETAS = ["15T06:00", "15T14:00", "16T08:00", "16T20:00", "17T09:00"]
DUES = ["15T22:00", "16T02:00", "17T10:00", "17T06:00", "18T07:00"]
NAMES = ["ALDER BAY", "BIRCH POINT", "CEDAR SOUND", "DUNE RUNNER", "ELM STRAIT"]


def calls_in(name, time_zone="UTC", **options):
    return read_calls((FOLDER / name).read_bytes(), time_zone=time_zone, **options)


def column(name, field, **options):
    return [call.get(field) for call in calls_in(name, **options)[0]]


def march(times, offset="+00:00"):
    return [f"2027-03-{time}:00{offset}" for time in times]


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("table-below-long-menu.html", 5),
        ("n4-data-table.json", 5),
        ("eta-in-nested-list.json", 5),
        ("iftsai.edi", 5),
        ("departures-as-calls.csv", 3),
        ("dcsa-port-call-events.json", 3),
    ],
)
def test_the_same_calls_in_other_forms(name, count):
    found = [(call["vessel"], call["eta"], call["due"]) for call in calls_in(name)[0]]
    assert found == list(zip(NAMES, march(ETAS), march(DUES), strict=True))[:count]


@pytest.mark.parametrize(
    ("name", "field", "expected"),
    [
        (
            "tug-count-as-clock.csv",
            "due",
            march(["16T21:49", "18T15:58", "18T17:09", "19T13:16", "20T08:45"]),
        ),
        (
            "date-inside-title.csv",
            "eta",
            march(f"15T{t}" for t in ("00:30", "03:00", "06:30", "08:00", "10:30")),
        ),
        ("one-ship-short-year.csv", "eta", march(["15T06:00"])),
        ("eta-in-nested-list.json", "draft_m", [8.5] * 5),
        ("draft-headers.csv", "length_m", [172, 180, 294, 150, 260]),
        ("draft-headers.csv", "draft_m", [9.1, 8.2, 13.4, 7.0, 11.5]),
        ("draft-headers.csv", "draft_out_m", [8.4, 9.0, 12.1, 7.5, 12.0]),
        ("draft-headers.csv", "imo", [None] * 5),
        ("draft-headers-fr.csv", "draft_m", [8.6, 9.5, 10.5, 6.2, 11.5]),
    ],
)
def test_a_field_is_read_from_its_own_column(name, field, expected):
    assert column(name, field) == expected


def test_a_draught_is_no_time_of_day():
    assert column("draught-as-clock.xml", "eta", time_zone="UTC+2") == march(ETAS, "+02:00")
    assert column("draught-as-clock.xml", "due", time_zone="UTC+2") == march(DUES, "+02:00")


def test_a_terminal_named_once_heads_its_rows():
    assert column("terminal-named-once.csv", "vessel", terminal=["South"]) == NAMES[2:]


def test_one_old_row_does_not_set_the_year_of_the_others():
    days = [eta[:10] for eta in column("yearless-among-dated.csv", "eta")]
    assert days[5:] == ["2027-01-17", "2027-02-26", "2027-03-10"]


def test_dates_without_a_year_may_have_their_own_order():
    days = [eta[5:10] for eta in column("yearless-month-first.csv", "eta")]
    assert days == ["03-21", "03-25", "03-31", "04-08", "04-14", "05-06"]


def test_an_eta_weeks_before_its_etd_and_the_others_is_doubted():
    notes = calls_in("past-eta.csv")[1]
    assert "Row 4 (CEDAR SOUND): its ETA is weeks before" in notes
    assert "Row 6 (ELM STRAIT): its ETA is months away" in notes


DUTCH = {"time_zone": "UTC+1", "unit": "cm", "datum_offset_m": 1}
EXTREMES = [2.3, -0.4, 2.4, -0.3, 2.25, -0.35]


@pytest.mark.parametrize(
    ("name", "options", "first", "heights"),
    [
        (
            "gmt-bst-title.txt",
            {"time_zone": "Europe/London"},
            "07-14T02:10",
            [2.4, 8.1, 2.55, 8.35, 2.3, 8.45],
        ),
        ("kartverket.xml", {"time_zone": "UTC+1"}, "03-02T00:00", [1.2, 1.31, 1.43, 1.55]),
        ("measured-and-computed.csv", DUTCH, "05-17T00:00", [0.5, 0.59, 0.7]),
        (
            "measured-and-computed.csv",
            DUTCH | {"series": "Waterhoogte"},
            "05-17T00:00",
            [0.34, 0.42, 0.55],
        ),
        ("rws-service.json", DUTCH, "03-02T01:10", EXTREMES),
        ("rws-extremes.dia", DUTCH, "03-02T01:10", EXTREMES),
        (
            "date-above-list.json",
            {"time_zone": "UTC+1", "unit": "m"},
            "03-02T01:10",
            [3.1, 0.4, 3.2, 0.5],
        ),
        (
            "two-stations.json",
            {"time_zone": "UTC+1", "series": "Northwick"},
            "03-02T01:10",
            [2.1, 0.41, 2.12, 0.43],
        ),
    ],
)
def test_tides(name, options, first, heights):
    points = read_points((FOLDER / name).read_bytes(), **options)[1]
    assert points[0][0] == f"2027-{first}:00+01:00"
    assert [height for _, height in points] == heights


def test_of_two_stations_neither_is_chosen_unasked():
    with pytest.raises(OpenQuestionError, match=r"(?i)northwick, southmere"):
        read_points((FOLDER / "two-stations.json").read_bytes())


def test_a_low_water_above_a_high_is_doubted_or_refused():
    text = (FOLDER / "low-above-high.csv").read_text()
    assert "Rows 5 and 6: a low water is above" in read_points(text)[2]
    with pytest.raises(InputError, match="Rows 5 and 6"):
        read_points(text.replace("04:59,L,0.51", "04:59,L,0.91"))
