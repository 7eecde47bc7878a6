"""A tide table's unit, zone and datum, and the holes for which it is refused."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import lines, read_points, tides

SUMMER = tides(12, first="2027-07-13T02:10")


def table(header="Time,Height (m)", points=SUMMER):
    return lines(header, (f"{time:%Y-%m-%d %H:%M},{height}" for time, height in points))


def series(first, count, minutes, zone=UTC):
    start = datetime.fromisoformat(first)
    times = (start + timedelta(minutes=minutes * step) for step in range(count))
    return [(time.astimezone(zone), step / 100) for step, time in enumerate(times)]


def test_a_unit_known_from_neither_file_nor_option_is_asked_for():
    with pytest.raises(OpenQuestionError) as asked:
        read_points(table("Time,Height"))
    assert asked.value.option == "unit"


@pytest.mark.parametrize(
    ("header", "height"),
    [
        ("Time,Height", 0.006),
        ("Time,Height (ft)", 0.1829),
        ("Time,Metres", 0.6),
        ("Heights in feet\nTime,Height", 0.1829),
        ("Tide table (feet)\nTime,Height", 0.1829),
        ("Mean height 2.3 m\nTime,Height", 0.006),
        ("Times are a.m. or p.m. and heights are in feet\nTime,Height", 0.1829),
    ],
)
def test_a_unit_in_the_file_wins_over_the_option(header, height):
    assert read_points(table(header), unit="cm")[1][0][1] == height


@pytest.mark.parametrize(
    ("header", "offset"),
    [
        ("Time,Height (m)", "-07:00"),
        ("Time (GMT),Height (m)", "+00:00"),
        ("Time (PST),Height (m)", "-08:00"),
        ("Time Zone: LST\nTime,Height (m)", "-08:00"),
        ("Time Zone: LST/LDT\nTime,Height (m)", "-07:00"),
        ("Time Zone: PST/PDT\nTime,Height (m)", "-07:00"),
        ("Local time (UTC+ 5:30)\nTime,Height (m)", "+05:30"),
        ("Time zone: +02:00\nTime,Height (m)", "+02:00"),
        ("For BST add one hour. Times are GMT\nTime,Height (m)", "+00:00"),
        ("Made 2027-01-01 12:00 UTC\nTime,Height (m)", "-07:00"),
    ],
)
def test_a_zone_in_the_file_wins_over_the_option(header, offset):
    first = read_points(table(header), time_zone="America/Los_Angeles")[1][0]
    assert first[0] == f"2027-07-13T02:10:00{offset}"


def test_heights_are_taken_as_above_chart_datum_with_a_note():
    assert "taken as above chart datum" in read_points(table())[2]


@pytest.mark.parametrize(
    "header",
    [
        *(f"Time,{name}" for name in ("Height (m NAP)", "Level (mAHD)", "height_msl (m)")),
        *(
            f"{line}\nTime,Height (m)"
            for line in (
                *("Datum: MSL", "Datum,Town hall", "requestDatum: LAT\nresponseDatum: MSL"),
                *("Alturas sobre el nivel medio del mar", "潮高基准面：平均海平面"),
            )
        ),
    ],
)
def test_another_datum_needs_its_offset(header):
    with pytest.raises(OpenQuestionError, match="not chart datum"):
        read_points(table(header))
    assert read_points(table(header), datum_offset_m=1.5)[1][0][1] == 2.1


@pytest.mark.parametrize("line", ["MSL is 2.1 m above the datum", "Datum: CD, 2.1 m below MSL"])
def test_a_level_named_in_passing_is_not_the_datum(line):
    assert read_points(table(f"{line}\nTime,Height (m)"))[1][0][1] == 0.6


@pytest.mark.parametrize("cell", ["(0.12)", "0.12-", "−0.12 m", "-0.12*"])
def test_ways_to_write_a_negative_height(cell):
    assert read_points(table(points=[(SUMMER[0][0], cell), *SUMMER[1:]]))[1][0][1] == -0.12


def test_a_depth_is_not_taken_for_the_tide():
    with pytest.raises(OpenQuestionError, match="which column"):
        read_points(table("Time,Depth (m)"))


def test_the_repeated_hour_of_a_series_is_told_apart_by_order():
    points = series("2027-10-30T22:00Z", 12, 30, ZoneInfo("Europe/London"))
    _, found, _ = read_points(table(points=points), time_zone="Europe/London")
    assert found == [(time.isoformat(), height) for time, height in points]


def test_a_series_through_the_skipped_hour_cannot_be_in_local_time():
    text = table(points=series("2027-03-27T22:00Z", 12, 30))
    with pytest.raises(InputError, match="clocks skip 2027-03-28 01:00"):
        read_points(text, time_zone="Europe/London")
    assert len(read_points(text, time_zone="UTC+1")[1]) == 12


@pytest.mark.parametrize(
    ("points", "reason"),
    [
        (SUMMER[:4] + SUMMER[5:], "missing.*2027-07-13 20:49"),
        (SUMMER[:4] + SUMMER[6:], "gaps.*2027-07-13 20:49 to 2027-07-14 15:28"),
        (SUMMER[:4] + SUMMER[8:], "gaps.*2027-07-13 20:49"),
        (SUMMER[1::2], "missing"),
        ([*SUMMER, (SUMMER[0][0], 2)], "Rows 2 and 14 give different heights"),
        ([*SUMMER[:3], (SUMMER[3][0], 9999), *SUMMER[4:]], "Row 5: the height “9999”"),
        ([*SUMMER[:3], (SUMMER[3][0], "4.1?"), *SUMMER[4:]], "Row 5: the height “4.1"),
        ([*SUMMER[:3], (SUMMER[3][0], "4,1"), *SUMMER[4:]], "Row 5 has more cells"),
        ([*SUMMER[:5], (SUMMER[5][0], 9.99), *SUMMER[6:]], "Row 7: 9.99 m is far from"),
        (SUMMER[:1], "at least two"),
    ],
)
def test_a_table_with_no_sound_curve_is_refused(points, reason):
    with pytest.raises(InputError, match=reason):
        read_points(table(points=points))


def test_a_gap_in_a_series_is_refused_unless_it_is_short():
    points = series("2027-07-13T00:00Z", 60, 6)
    with pytest.raises(InputError, match="2027-07-13 00:54 to 2027-07-13 03:00"):
        read_points(table(points=points[:10] + points[30:]))
    assert "bridged" in read_points(table(points=points[:10] + points[11:]))[2]


def test_two_stations_are_not_merged():
    rows = (f"{'AB'[n % 2]},{time},{height}" for n, (time, height) in enumerate(SUMMER))
    with pytest.raises(InputError, match="holds A, B"):
        read_points(lines("station,time,height_m", rows))


def test_one_tide_a_day_is_no_gap():
    start = SUMMER[0][0]
    daily = [
        (start + timedelta(hours=15 * (n % 2) + 25 * (n // 2)), 0.2 + 3 * (n % 2)) for n in range(9)
    ]
    assert len(read_points(table(points=daily))[1]) == 9
