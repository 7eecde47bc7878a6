from tests.builders import at
from tests.windows.conftest import planned_calls


def listed(*calls):
    """Each call is a service and its hours from Monday. It stays ten hours."""
    rows = (
        f"{name}{hour},{name} {hour},{name},Axis,{at(hour)},{at(hour + 10)},200,480"
        for name, hour in calls
    )
    return "\n".join(["id,vessel,service,line,eta,etd,loa,moves", *rows])


def proposed(port, *calls):
    schedule = port.upload(listed(*calls))["id"]
    return port.post(f"{port.path}/proposals", schedule_id=schedule)["windows"]


def times(proposals):
    return [
        (*map(each["window"].get, ("service", "day", "time")), "doubt" in each)
        for each in proposals
    ]


def test_a_window_has_the_usual_time_and_size_though_one_ship_was_late(port):
    [only] = proposed(port, ("AX", 8), ("AX", 168 + 38), ("AX", 336 + 8))
    usual = {"day": "mon", "time": "08:00", "hours": 10, "length_m": 200, "moves": 480}
    assert only["window"].items() >= (usual | {"line": "Axis"}).items()
    assert port.get(port.path) == []


def test_ships_on_either_side_of_sunday_midnight_share_a_window(port):
    calls = ("AX", 167), ("AX", 168 + 169), ("AX", 336 + 166)
    assert times(proposed(port, *calls)) == [("AX", "sun", "23:00", False)]


def test_a_service_that_calls_twice_a_week_gets_two_windows(port):
    found = times(proposed(port, *(("AX", hour) for hour in (8, 80, 176, 248))))
    assert found == [("AX", "mon", "08:00", False), ("AX", "thu", "08:00", False)]


def test_the_eighth_day_of_a_list_is_not_taken_for_more_of_the_same_week(port):
    found = times(proposed(port, ("BY", 0), ("AX", 100), ("AX", 180)))
    assert [each for each in found if each[-1]] == [("AX", "mon", "12:00", True)]


def test_a_service_that_has_stopped_calling_is_in_doubt(port):
    calls = ("OLD", 0), *(("AX", 8 + 168 * week) for week in range(5))
    assert [(name, doubt) for name, *_, doubt in times(proposed(port, *calls))] == [
        ("OLD", True),
        ("AX", False),
    ]


def test_proposed_windows_match_a_later_list(port):
    windows = [each["window"] for each in proposed(port, ("AX", 8), ("BY", 60))]
    port.ask("PUT", port.path, 200, json=windows)
    calls = planned_calls(port.schedule(listed(("AX", 178), ("BY", 250), ("NEW", 180))))
    assert {name: each["priority"] for name, each in calls.items()} == {
        "AX178": 2,
        "NEW180": 1,
        "BY250": 1,
    }


def test_a_schedule_without_services_says_so(port):
    schedule = port.upload("vessel,eta,loa,moves\nAlba,2027-01-04 09:00,200,300")["id"]
    refusal = port.post(f"{port.path}/proposals", 422, schedule_id=schedule)
    assert "names its service" in refusal["detail"]
