"""One ship fits at a time, and two cranes make 60 moves an hour. The new ship needs 12 hours."""

from datetime import date

import pytest

from quayline.desk.windows.lateness import PUNCTUAL, Lateness
from quayline.desk.windows.slots import NewService, Setting, rank_slots, try_slots
from quayline.planning.check import violations
from quayline.planning.errors import NoPlanError
from tests.builders import call, problem, quay, shift
from tests.windows.conftest import Port, window

MONDAY = date(2027, 1, 4)
NEW = NewService(service="NEW", length_m=200, moves=720, hours=12, every_h=24)
WINDOWS = [
    window(name, day, time, hours, length_m=200, moves=60 * hours)
    for name, day, time, hours in (
        ("A", "mon", "06:00", 10),
        ("B", "tue", "10:00", 10),
        ("C", "wed", "03:00", 4),
        ("D", "wed", "08:00", 4),
        ("E", "thu", "12:00", 8),
        ("F", "fri", "20:00", 12),
        ("G", "sun", "11:00", 2),
    )
]


def terminal(length_m=300, cranes=2, **fields):
    return problem(call("A"), quays=[quay(length_m=length_m, cranes=cranes)], **fields).terminal


def ranked(lateness=PUNCTUAL, **fields):
    ranking = rank_slots(Setting(terminal(**fields), WINDOWS, 2, lateness, MONDAY), NEW)
    return {slot.window.day: slot for slot in ranking.slots}


def test_slots_are_ranked_as_worked_out_by_hand():
    slots = ranked()
    assert [(day, s.is_free, s.wait_h, s.own_wait_h) for day, s in slots.items()] == [
        # Both are free, but on Thursday the gangs of 06:00 go on to work E.
        ("thu", True, 0, 0),
        ("fri", True, 0, 0),
        # G, B and A wait until noon.
        ("sun", False, 1, 0),
        ("tue", False, 2, 0),
        ("mon", False, 6, 0),
        # C waits until noon, and D until C has gone at 16:00.
        ("wed", False, 9 + 8, 0),
        # F stays until 08:00, so this is no window at midnight at all.
        ("sat", False, 0, 8),
    ]
    assert (slots["thu"].gang_shifts, slots["fri"].gang_shifts) == (2, 4)
    assert slots["wed"].delayed == {"C": 9, "D": 8}


def test_a_line_that_is_always_late_is_offered_the_slot_with_room_after_it():
    slots = ranked(Lateness(slips=[0], by_service={"new": [180] * 8}))
    assert [(day, slot.wait_h) for day, slot in slots.items()][:2] == [("fri", 0), ("thu", 3)]


@pytest.mark.parametrize(("waiting_hour", "first"), [(100, "thu"), (1000, "fri")])
def test_waits_and_gangs_are_weighed_at_the_terminals_rates(waiting_hour, first):
    """Three hours late, the ship holds E up on Thursday, where E's gangs of the day serve both."""
    shifts = [shift("Day", "00:00", "00:00", gang_cost=500)]
    late = Lateness(slips=[0], by_service={"new": [180] * 8})
    windows = [each for each in WINDOWS if each.service == "E"]
    priced = terminal(shifts=shifts, rates={"waiting_hour": waiting_hour})
    slots = rank_slots(Setting(priced, windows, 2, late, MONDAY), NEW).slots
    costs = {slot.window.day: slot.cost for slot in slots}
    assert (costs["thu"], costs["fri"]) == (3 * waiting_hour, 2 * 500)
    assert slots[0].cost == costs[first]


def test_in_a_crowded_week_no_slot_does_the_others_good_and_every_plan_is_valid():
    days = ("mon", "mon", "mon", "tue", "tue")
    crowd = [
        window(f"S{n}", day, f"{4 * n:02}:00", 14, length_m=180 + 30 * n, moves=900)
        for n, day in enumerate(days)
    ]
    trial = try_slots(Setting(terminal(600, 4), crowd, 2, Lateness(0.5, 6), MONDAY), NEW)
    delays = [each.slot.delay_h for each in trial.played]
    assert min(delays) == 0 < max(delays)
    assert not any(list(violations(trial.prepared, each.stays)) for each in trial.played)


def test_a_ship_that_no_quay_can_take_is_named():
    with pytest.raises(NoPlanError, match="400 m ship of NEW"):
        rank_slots(Setting(terminal(), WINDOWS, 2, PUNCTUAL, MONDAY), NEW.replace(length_m=400))


@pytest.mark.parametrize(("moves", "reason"), [(1200, "10,080 at most"), (None, "queues grow")])
def test_a_terminal_that_lacks_cranes_or_quay_is_told_so(moves, reason):
    crowd = [window(f"S{n}", hours=20, length_m=200, moves=moves) for n in range(12)]
    with pytest.raises(NoPlanError, match=reason):
        rank_slots(Setting(terminal(), crowd, 2, PUNCTUAL, MONDAY), NEW)


@pytest.fixture
def booked(client, work):
    port = Port(client, work, terminal())
    port.ask("PUT", port.path, 200, json=[each.to_document() for each in WINDOWS])
    return port


def test_the_best_slot_can_be_taken_as_a_window_and_is_then_no_longer_free(booked):
    asked = NEW.to_document() | {"late_share": 0}
    best = booked.post(f"{booked.path}/slots", **asked)["slots"][0]["window"]
    booked.post(booked.path, 201, **best)
    slots = booked.post(f"{booked.path}/slots", **asked)["slots"]
    assert (best["day"], [s["window"]["day"] for s in slots if s["is_free"]]) == ("thu", ["fri"])


def test_a_schedule_from_the_windows_alone_has_a_call_for_each_turn(booked):
    made = booked.post(f"{booked.path}/schedules", 201, first_day=MONDAY, weeks=2, late_share=0)
    calls = booked.get(f"/schedules/{made['id']}/problem")["calls"]
    assert [each["service"] for each in calls] == 2 * list("ABCDEFG")
    fields = [calls[7][name] for name in ("eta", "due", "moves", "priority")]
    assert fields == ["2027-01-11T06:00:00Z", "2027-01-11T16:00:00Z", 600, 2]
