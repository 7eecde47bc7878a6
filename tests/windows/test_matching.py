"""Times are hours after a Monday's midnight."""

import random
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from quayline.planning.window_matching import Arrival, match_windows
from tests.builders import at, hours
from tests.windows.conftest import TERMINAL, window

BERLIN = TERMINAL.replace(time_zone="Europe/Berlin")


def matched(windows, *etas, terminal=TERMINAL):
    """For each ETA, when its turn opens and how it stands to it."""
    arrivals = {number: Arrival("AX", at(eta)) for number, eta in enumerate(etas)}
    matches = match_windows(arrivals, windows, terminal)
    return [(hours(matches[n].turn.opens), matches[n].punctuality) for n in arrivals]


@pytest.mark.parametrize(
    ("eta", "expected"),
    [
        (8, (8, "on_window")),
        (14, (8, "on_window")),
        (14.1, (8, "late")),
        (32, (8, "late")),
        (8 + 4 * 24, (8, "late")),
        (176 - 48, (176, "early")),
        (176 - 24, (176, "on_window")),
    ],
)
def test_a_ship_is_on_its_window_from_a_day_early_until_its_grace_ends(eta, expected):
    assert matched([window()], eta) == [expected]


def test_it_is_the_time_at_the_berth_that_counts():
    far_in = TERMINAL.replace(channel={"transit_min": 120})
    assert matched([window()], 12, terminal=far_in) == [(8, "on_window")]
    assert matched([window()], 13, terminal=far_in) == [(8, "late")]


def test_a_window_of_sunday_night_takes_mondays_ship():
    assert matched([window(day="sun", time="22:00")], 2) == [(-2, "on_window")]
    assert matched([window(time="01:00")], 166) == [(169, "on_window")]


def test_a_service_is_known_however_it_is_spelt_and_no_other_is():
    arrivals = {name: Arrival(name, at(8)) for name in ("ａｅ 7", "AE71", "", None)}
    assert list(match_windows(arrivals, [window("AE-7")], TERMINAL)) == ["ａｅ 7"]


def test_two_windows_a_week_each_take_their_own_ship():
    both = [window(), window(day="wed")]
    assert matched(both, 32) == [(8, "late")]
    # Alone, a ship 40 hours late for Monday would pass for Wednesday's.
    assert matched(both, 48) == [(56, "on_window")]
    assert matched(both, 76, 48) == [(56, "late"), (8, "late")]


def test_a_turn_goes_to_the_ship_that_fits_it_best():
    assert matched([window()], 13, 8) == [(8, "extra"), (8, "on_window")]


def test_a_ship_that_has_slipped_keeps_the_turn_for_which_it_was_announced():
    (match,) = match_windows({1: Arrival("AX", at(160), at(8))}, [window()], TERMINAL).values()
    assert (hours(match.turn.opens), match.punctuality) == (8, "late")


@pytest.mark.parametrize(
    ("monday", "day", "time", "opens", "closes"),
    [
        ("2027-03-22", "mon", "08:00", "2027-03-22T08:00+01:00", "2027-03-22T18:00+01:00"),
        ("2027-03-29", "mon", "08:00", "2027-03-29T08:00+02:00", "2027-03-29T18:00+02:00"),
        ("2027-03-22", "sat", "22:00", "2027-03-27T22:00+01:00", "2027-03-28T09:00+02:00"),
        ("2027-03-22", "sun", "02:30", "2027-03-28T03:30+02:00", "2027-03-28T13:30+02:00"),
        ("2027-10-25", "sun", "02:30", "2027-10-31T02:30+02:00", "2027-10-31T11:30+01:00"),
    ],
)
def test_a_window_opens_by_the_clocks_and_keeps_all_its_hours(monday, day, time, opens, closes):
    turn = window(day=day, time=time).in_week(date.fromisoformat(monday), ZoneInfo("Europe/Berlin"))
    assert [each.isoformat(timespec="minutes") for each in turn[1:]] == [opens, closes]


def test_any_ship_of_any_week_finds_a_turn_and_none_is_taken_twice():
    rng, start = random.Random(1), datetime.fromisoformat("2027-03-15T00:00Z")
    for windows in ([window(day="sun", time="02:30")], [window(), window(day="tue")]):
        etas = [start + timedelta(hours=rng.randrange(240 * 24)) for _ in range(300)]
        matches = match_windows({n: Arrival("AX", e) for n, e in enumerate(etas)}, windows, BERLIN)
        taken = [each.turn.opens for each in matches.values() if each.punctuality != "extra"]
        assert len(matches) == len(etas)
        assert len(set(taken)) == len(taken) > 30
