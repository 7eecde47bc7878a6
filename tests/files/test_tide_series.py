"""Tide files with several series or tables, too many heights, or columns to be pointed at."""

import json
from datetime import datetime, timedelta
from math import sin

import numpy as np
import pytest

from quayline.files.questions import OpenQuestionError
from quayline.files.tides import reading
from quayline.planning.errors import InputError
from tests.files.helpers import lines, read_points, tides

TIDES, ELSEWHERE = tides(8), tides(8, "2027-01-13T02:50")
EXPECTED = [(f"{time.isoformat()}+00:00", height) for time, height in TIDES]
START = datetime.fromisoformat("2027-01-13T00:00")


def test_stations_are_told_apart_without_a_known_header():
    rows = [f"Quay,{t},{m}" for t, m in TIDES] + [f"Bar,{t},{m}" for t, m in ELSEWHERE]
    text = lines("Wo,Time,Height (m)", rows)
    with pytest.raises(OpenQuestionError, match="holds Quay, Bar"):
        read_points(text)
    assert read_points(text, series="quay")[1] == EXPECTED


def test_a_prediction_at_another_station_is_not_preferred_unasked():
    rows = [f"Quay,observed,{t},{m}" for t, m in TIDES] + [
        f"Bar,predicted,{t},{m}" for t, m in TIDES
    ]
    with pytest.raises(OpenQuestionError, match="Quay, Bar"):
        read_points(lines("Station,Kind,Time,Height (m)", rows))


def test_flags_and_unknown_words_for_the_waters_make_no_series():
    by_day = sorted(TIDES, key=lambda tide: (tide[0].date(), tide[1]))
    rows = (f"{t},{'up' if m > 1 else 'down'},{m}" for t, m in by_day)
    assert read_points(lines("Time,Turn,Height (m)", rows))[1] == EXPECTED
    rows = (f"{t},{'checked' if t.minute % 3 else 'raw'},{m}" for t, m in TIDES)
    assert read_points(lines("Time,Quality,Height (m)", rows))[1] == EXPECTED


def test_two_tables_of_a_page_are_not_merged_and_one_can_be_chosen():
    rows = ("".join(f"<tr><td>{t}<td>{m}" for t, m in own) for own in (ELSEWHERE, TIDES))
    page = "".join(f"<table><tr><th>Time<th>Height (m){own}</table>" for own in rows)
    with pytest.raises(InputError, match="two stations"):
        read_points(page)
    assert read_points(page, sheet="table 2")[1] == EXPECTED


def test_columns_can_be_pointed_at():
    rows = (f"2026-12-01,{t:%Y-%m-%d},{t.hour * 100 + t.minute},7,{m}" for t, m in TIDES)
    text = lines("A,B,C,D,E", rows)
    with pytest.raises(OpenQuestionError, match="no times of day"):
        read_points(text, unit="m")
    pointed = {"date_column": "B", "time_column": "C", "height_column": "E"}
    assert read_points(text, unit="m", **pointed)[1] == EXPECTED


def test_columns_that_share_a_name_stay_apart():
    days = [
        ["01", f"{13 + day}", *(c for t, m in TIDES[4 * day :][:4] for c in (f"{t:%H%M}", f"{m}"))]
        for day in (0, 1)
    ]
    document = {"fields": ["Month", "Date", *["Time", "Height(m)"] * 4], "data": days}
    assert read_points(json.dumps(document), year=2027)[1] == EXPECTED


def test_a_date_in_the_letterhead_does_not_overrule_the_rows():
    rows = (f"{t:%d,%m,%Y,%H:%M},{m}" for t, m in TIDES)
    assert read_points(lines("Constituents of 01-Jan-2006", rows), unit="m")[1] == EXPECTED


def test_a_dense_series_is_thinned_within_a_centimetre(monkeypatch):
    monkeypatch.setattr(reading, "MAX_TIDE_POINTS", 1000)
    heights = [round(5 + 4 * sin(n / 118.6) + 0.2 * sin(n / 17), 3) for n in range(3000)]
    rows = (f"{START + timedelta(minutes=n)},{height}" for n, height in enumerate(heights))
    _, points, notes = read_points(lines("time,height_m", rows))
    minutes = [
        (datetime.fromisoformat(time[:19]) - START).total_seconds() / 60 for time, _ in points
    ]
    followed = np.interp(range(3000), minutes, [height for _, height in points])
    assert len(points) < 1000
    assert np.abs(followed - heights).max() <= 0.01
    assert "thinned from 3,000 heights" in notes


def test_of_several_heights_a_minute_the_one_on_the_minute_is_kept():
    rows = (f"{START + timedelta(seconds=15 * n)},{n / 100}" for n in range(41))
    _, points, notes = read_points(lines("time,height_m", rows))
    assert [height for _, height in points] == [n * 4 / 100 for n in range(11)]
    assert "one a minute is kept" in notes


def dia(*blocks, period="20270113;0000;20270113;0030;10;min"):
    parts = (
        f"[W3H]\nPAR;X;{name};J\nEHD;I;cm\nHDH;NAP;NAP\nLOC;Q;{place}\n[RKS]\nTYD;{period}\n[WRD]\n{values}\n"
        for place, name, values in blocks
    )
    return "[IDT;*DIF*;A;;20270101]\n" + "".join(parts)


def test_dia_values_at_a_step_are_in_dutch_winter_time_and_need_the_datum():
    text = dia(
        ("Quay", "Waterhoogte", "1/0:2/0:3/0:4/0:"),
        ("Quay", "Waterhoogte berekend", "-27/0:-999/99:\n-5/0:8/0:"),
    )
    with pytest.raises(OpenQuestionError, match="above NAP"):
        read_points(text)
    points = read_points(text, datum_offset_m=1)[1]
    expected = [("00:00:00+01:00", 0.73), ("00:20:00+01:00", 0.95), ("00:30:00+01:00", 1.08)]
    assert [(time[11:], height) for time, height in points] == expected


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (dia(("Quay", "", "1/0:" * 5)), "more values than the period"),
        (dia(("Quay", "", "1/0:"), period="soon"), "no period and step"),
        (dia(("Quay", "", "1:" * 600_001)), "limit is 600,000"),
        (dia(), "no values"),
    ],
    ids=lambda value: value if " " in value[:12] else "",
)
def test_a_dia_file_that_cannot_be_read_says_why(text, reason):
    with pytest.raises(InputError, match=reason):
        read_points(text)
