"""The same tides, laid out as agencies lay them out."""

import json
from itertools import groupby

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import lines, read_points, tides, workbook

TIDES = tides(11)
EXPECTED = [(f"{time.isoformat()}+00:00", height) for time, height in TIDES]
DAYS = [(day, list(group)) for day, group in groupby(TIDES, lambda tide: tide[0].date())]


def long(header, row):
    waters = {0.6: "L", 4.1: "H"}
    rows = (row.format(t=t, m=m, cm=round(m * 100), ft=m / 0.3048, w=waters[m]) for t, m in TIDES)
    return lines(header, rows)


def by_day(header, day_format, tide_format):
    rows = (
        format(day, day_format) + "".join(tide_format.format(t=t, m=m) for t, m in group)
        for day, group in DAYS
    )
    return lines(header, rows)


def high_then_low(day, group):
    cells = [f"{day}"]
    for height in (4.1, 0.6):
        own = [f"{t:%H:%M},{m}" for t, m in group if m == height]
        cells += [*own, ","][:2]
    return ",".join(cells)


LAYOUTS = {
    "the model's names": long("time,height_m", "{t:%Y-%m-%dT%H:%M}Z,{m}"),
    "no header": long("", "{t:%Y-%m-%d %H:%M},{m}"),
    "unit in the cells": long("Date,Time,Height", "{t:%d %b %Y},{t:%H:%M},{cm} cm"),
    "decimal commas": long("Datum;Zeit;Höhe [m]", "{t:%d-%m-%Y;%H:%M};{m}").replace(".", ","),
    "times without a colon": long("Date,Time,Height", "{t:%d/%m/%Y},{t:%H%M},{m}"),
    "a column for each part": long("Year,Month,Day,Hour,Minute,Level", "{t:%Y,%m,%d,%H,%M},{m}"),
    "numbered rows": long("No,Date,Time,Height,Coefficient", "7,{t:%Y-%m-%d},{t:%H:%M},{m},85"),
    "row of units": long("time,station,Water_Level\nUTC,,metres", "{t:%Y-%m-%dT%H:%M},Quay,{m}"),
    "measured beside predicted": long("Date Time,Verified (m),Predicted (m)", "{t},9.9,{m}"),
    "NOAA CSV": long("Date Time, Prediction, Type", "{t:%Y-%m-%d %H:%M},{m},{w}"),
    "NOAA text": long(
        "From: 20270113 00:00 - 20270116 23:59\nUnits: Feet and Centimeters\nDatum: MLLW\n\n"
        "Date \t\tDay\tTime\t\tPred(Ft)\tPred(cm)\tHigh/Low",
        "{t:%Y/%m/%d\t%a\t%I:%M %p}\t{ft:.1f}\t\t{cm}\t\t{w}",
    ),
    "spaces": long("Date Day Time Pred(cm) High/Low", "{t:%Y/%m/%d %a %I:%M %p} {cm} {w}"),
    "aligned": long("# Units: cm\nDate        Time   Height", "{t:%Y-%m-%d  %H:%M}  {cm:6}"),
    "several a row, no header": by_day("Tidal heights in metres.", "%d,%a,%m,%Y", ",{t:%H:%M},{m}"),
    "several a row, no year": by_day(
        "Month,Date" + ",Time,Height(m)" * 4, "%m,%d", ",{t:%H%M},{m}"
    ),
    "a tide a cell": by_day("Date\t1st\t2nd\t3rd\t4th", "%Y-%m-%d", "\t{t:%H:%M} ({m} m)"),
    "highs, then lows": lines(
        "Date,HW,m,HW,m,LW,m,LW,m", (high_then_low(day, group) for day, group in DAYS)
    ),
    "a column of highs and one of lows": lines(
        "Time,High (m),Low (m)", (f"{t},{m}," if m > 1 else f"{t},,{m}" for t, m in TIDES)
    ),
    "a sentence above": long("Tidal predictions, heights in cm", "{t:%d/%m/%Y %H:%M} {cm}"),
    "the date once a day": lines(
        "Date,Time,Height",
        (
            f"{'' if n else day},{t:%H:%M},{m}"
            for day, group in DAYS
            for n, (t, m) in enumerate(group)
        ),
    ),
    "no header, a column for each part": long("", "{t:%Y %m %d %H %M} {m}"),
    "AM and PM apart": long("Date,Time,AM/PM,Height", "{t:%Y-%m-%d,%I:%M,%p},{m}"),
    "sunrise first": long("Date,Sunrise,Time,Height", "{t:%Y-%m-%d},07:40,{t:%H:%M},{m}"),
    "two datums": long("Time,Height (m ODN),Height (m CD)", "{t},1,{m}"),
    "the water beside the height": long("Time,Height", "{t},{w} {m}"),
    "the month in a title": long("January 2027\nDay,Time,Height", "{t:%a %d,%H:%M},{m}"),
    "the day in a title": by_day("Tides", "%d %B %Y", "\n{t:%H:%M},{m}"),
    "the height before its time": by_day("Date" + ",m,Time" * 4, "%Y-%m-%d", ",{m},{t:%H:%M}"),
    "side by side": lines(
        "Date,Time,m,Date,Time,m",
        (",".join(f"{t:%Y-%m-%d,%H:%M},{m}" for t, m in TIDES[n::6]) for n in range(6)),
    ),
    "newest first": lines("time,height", (f"{t},{m}" for t, m in reversed(TIDES))),
    "workbook": workbook(About=[["Port"]], Tides=[["Time", "Height (m)"], *TIDES]),
    "NOAA JSON": json.dumps({"predictions": [{"t": f"{t}", "v": f"{m}"} for t, m in TIDES]}),
    "NOAA XML": "<data>" + "".join(f'<pr t="{t}" v="{m}"/>' for t, m in TIDES) + "</data>",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_layout_changes_nothing(layout):
    assert read_points(LAYOUTS[layout], unit="m", year=2027)[:2] == ("extremes", EXPECTED)


def test_hours_across_end_at_midnight_and_ask_for_the_year():
    heights = ",".join(str(hour / 10) for hour in range(1, 25))
    header = "MM,DD," + ",".join(f"{hour:02}" for hour in range(1, 25))
    text = lines(header, [f"12,31,{heights}", f"01,01,{heights}"])
    with pytest.raises(OpenQuestionError, match="no year"):
        read_points(text, unit="m")
    kind, points, _ = read_points(text, unit="m", year=2026)
    assert (kind, len(points)) == ("series", 48)
    assert points[0] == ("2026-12-31T01:00:00+00:00", 0.1)
    assert points[-1] == ("2027-01-02T00:00:00+00:00", 2.4)


def test_only_one_order_of_day_and_month_makes_a_curve():
    rows = (f"{t:%m/%d/%Y %H:%M},{m}" for t, m in tides(first="2027-03-04T02:00"))
    assert read_points(lines("time,height_m", rows))[1][0][0] == "2027-03-04T02:00:00+00:00"


def test_two_columns_that_could_be_the_heights_are_asked_about():
    text = long("Time,North,South", "{t},{m},{m}5")
    with pytest.raises(OpenQuestionError, match=r"“North” \(0.6, 4.1, …\), “South”"):
        read_points(text, unit="m")
    assert read_points(text, unit="m", height_column="North")[1] == EXPECTED


def ukho(events):
    return json.dumps([event | {"IsApproximateHeight": False} for event in events])


UKHO_EVENTS = [
    {
        "Date": f"{t:%Y-%m-%d}T00:00:00",
        "EventType": "HighWater" if m > 1 else "LowWater",
        "DateTime": t.isoformat(),
        "Height": m,
    }
    for t, m in TIDES
]


def test_ukho_events_are_in_utc_and_metres():
    assert read_points(ukho(UKHO_EVENTS), time_zone="Europe/Paris")[1] == EXPECTED


def test_ukho_low_waters_without_times_are_refused_with_their_dates():
    events = [
        e if e["Height"] > 1 else {key: e[key] for key in ("Date", "EventType")}
        for e in UKHO_EVENTS
    ]
    with pytest.raises(InputError, match=r"Low waters are missing .*2027-01-13.*2027-01-15"):
        read_points(ukho(events))


def test_a_saved_error_from_noaa_is_quoted():
    with pytest.raises(InputError, match="No Predictions data was found"):
        read_points('{"error": {"message": "No Predictions data was found."}}')


def test_bsh_heights_are_brought_from_gauge_zero_to_chart_datum():
    header = "C03#Höhenniveau:#PNP#\nC05#EinheitHöhe:# m#\nD03#SKN ü. PNP :#  0.50 #\nLLL#"
    rows = (f"VB2#DE__1P# #H#Mo#{t:%d.%m.%Y#%H:%M}# {m + 0.5} # #  1#+ 0:00#1#" for t, m in TIDES)
    text = lines(header, (row.replace("#H#", "#N#") if " 1.1 " in row else row for row in rows))
    assert read_points(text.encode("latin-1"))[1] == EXPECTED


def test_jma_days_are_read_by_position():
    heights = "".join(f"{100 - 5 * hour:3}" for hour in range(24))
    points = read_points(f"{heights}27 113TK 412170\n{heights}27 114TK 455168\n")[1]
    assert points[0] == ("2027-01-13T00:00:00+09:00", 1.0)
    assert points[-1] == ("2027-01-14T23:00:00+09:00", -0.15)
