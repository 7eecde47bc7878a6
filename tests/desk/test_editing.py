import pytest

from quayline.desk.editing import Move, move_call, pin_call
from quayline.planning.check import check_plan
from quayline.planning.errors import InputError
from tests.builders import (
    at,
    berth,
    call,
    hours,
    period,
    plan,
    problem,
    quay,
    spell,
    stay,
    stay_of,
    tidal_problem,
)

A, B, C = call("A"), call("B"), call("C")


def moved(given, stays, **move):
    given, result = move_call(given, plan(*stays), Move(**move))
    assert check_plan(given, result) == []
    return result


def work(result, name):
    spells = stay_of(result, name).work
    return [(hours(each.start), hours(each.end), " ".join(each.cranes)) for each in spells]


@pytest.mark.parametrize(("dropped", "snapped"), [(123.4, 120), (-50, 10), (9000, 390)])
def test_a_move_snaps_to_the_grids_and_stays_on_the_quay(dropped, snapped):
    given = problem(A, rules={"time_step_min": 15, "position_step_m": 10, "margin_m": 7})
    result = moved(given, [stay("A", 0, 4, 50)], call="A", position_m=dropped, berth_at=at(1.2))
    assert result.calls == (stay("A", 1.25, 5.25, snapped),)


def test_on_a_discrete_quay_a_call_goes_to_the_berth_under_its_middle():
    other = quay("R", layout="discrete", berths=[berth("R-a", 0, 300), berth("R-b", 300, 600)])
    result = moved(
        problem(A, quays=[quay(), other]), [stay("A", 0, 4)], call="A", quay="R", position_m=210
    )
    assert result.calls == (stay("A", 0, 4, 300, "R3 R4", quay="R", berth="R-b"),)


def test_on_a_continuous_quay_a_moved_call_is_listed_at_the_berth_that_holds_most_of_it():
    given = problem(A, quays=[quay(berths=[berth("Q-a", 0, 300), berth("Q-b", 300, 600)])])
    result = moved(given, [stay("A", 0, 4, berth="Q-a")], call="A", position_m=210)
    assert stay_of(result, "A").berth == "Q-b"


def test_a_moved_call_leaves_on_the_next_tide():
    result = moved(
        tidal_problem(call("A", draft_m=12)), [stay("A", 3, 7)], call="A", berth_at=at(6)
    )
    assert result.calls == (stay("A", 6, 15, work=[spell(6, 10)]),)


def test_more_cranes_shorten_the_stay():
    assert work(moved(problem(A), [stay("A", 0, 4)], call="A", cranes=4), "A") == [
        (0, 2, "Q1 Q2 Q3 Q4")
    ]


def test_a_moved_call_takes_free_cranes_rather_than_disturb_another():
    stays = [stay("A", 0, 4), stay("B", 4, 8, 300)]
    result = moved(problem(A, B), stays, call="B", berth_at=at(0))
    assert result.calls == (stays[0], stay("B", 0, 4, 300, "Q3 Q4"))


def test_dedicated_cranes_are_named_again_along_a_chain_of_calls():
    stays = [stay("A", 20, 24), stay("B", 2, 6, 200), stay("C", 5, 9, 400, "Q3 Q4")]
    result = moved(problem(A, B, C, quays=[quay(cranes=6)]), stays, call="A", berth_at=at(0))
    assert [work(result, name)[0][2] for name in "ABC"] == ["Q1 Q2", "Q3 Q4", "Q5 Q6"]


def test_with_a_constant_number_a_call_swaps_cranes_where_dedicated_ones_could_not_serve():
    stays = [stay("A", 0, 4), stay("B", 20, 24, 200), stay("C", 4, 8, 400, "Q3 Q4")]
    result = moved(
        problem(A, B, C, rules={"crane_mode": "constant"}), stays, call="B", berth_at=at(2)
    )
    assert work(result, "B") == [(2, 4, "Q3 Q4"), (4, 6, "Q1 Q2")]
    assert result.calls[::2] == (stays[0], stays[2])
    _, dedicated = move_call(problem(A, B, C), plan(*stays), Move(call="B", berth_at=at(2)))
    assert {each.rule for each in check_plan(problem(A, B, C), dedicated)} == {"crane_order"}


def test_a_flexible_call_takes_cranes_as_they_come_free_one_at_a_time():
    rules = {"crane_mode": "flexible", "max_crane_change": 1, "time_step_min": 60}
    given = problem(call("A", moves=180), call("B", moves=210), rules=rules)
    stays = [stay("A", 0, 2, 0, "Q1 Q2 Q3"), stay("B", 9, 12, 300, "Q2 Q3 Q4")]
    result = moved(given, stays, call="B", berth_at=at(0))
    assert work(result, "B") == [(0, 2, "Q4"), (2, 3, "Q3 Q4"), (3, 4, "Q2 Q3 Q4")]


def test_a_crane_out_of_service_is_skipped():
    given = problem(A, quays=[quay(cranes=3)], outages=[period(4, 20, crane="Q2")])
    assert work(moved(given, [stay("A", 0, 4)], call="A", berth_at=at(5)), "A") == [(5, 9, "Q1 Q3")]


def test_taking_a_crane_from_one_call_mends_the_shortage_of_another():
    stays = [stay("A", 0, 3, 0, "Q1 Q2 Q3"), stay("B", 4, 8, 300)]
    given, short = move_call(problem(A, B), plan(*stays), Move(call="B", berth_at=at(0)))
    assert [each.message for each in check_plan(given, short)] != []
    assert work(moved(given, short.calls, call="A", cranes=2), "B") == [(0, 4, "Q3 Q4")]


def test_a_pin_follows_its_call_and_can_be_lifted():
    before = plan(stay("A", 0, 4))
    pinned = pin_call(problem(A), before, "A", place=True, time=False)
    pinned, after = move_call(pinned, before, Move(call="A", position_m=50, berth_at=at(2)))
    assert pinned.calls[0].pin.to_document() == {"quay": "Q", "position_m": 50}
    assert pin_call(pinned, after, "A", place=False, time=False).calls[0].pin is None


def test_unpinning_keeps_the_quay_that_a_preferred_position_refers_to():
    given = problem(call("A", preferred_position_m=0, pin={"quay": "Q"}), quays=[quay(), quay("R")])
    assert pin_call(given, plan(stay("A", 0, 4)), "A", place=False, time=False).calls[0].quays == (
        "Q",
    )


@pytest.mark.parametrize(
    ("move", "words"),
    [
        ({"call": "Z"}, "no call 'Z'"),
        ({"quay": "Z"}, "no quay 'Z'"),
        ({"berth": "Z"}, "no berth 'Z'"),
        ({"cranes": 6}, "takes 1 to 5 cranes"),
        ({"cranes": 5}, "does not have 5 cranes"),
        ({"berth_at": at(20_000)}, "two years"),
        ({"berth_at": at(1)}, "its time cannot change"),
        ({"position_m": 10}, "cannot be moved"),
    ],
)
def test_an_impossible_move_is_refused(move, words):
    given = problem(call("A", status="alongside", pin={"quay": "Q", "position_m": 0}))
    with pytest.raises(InputError, match=words):
        move_call(given, plan(stay("A", 0, 4)), Move(**{"call": "A"} | move))
