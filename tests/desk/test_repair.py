from random import Random

import pytest

from quayline.analysis.comparison import changes
from quayline.analysis.diagnosis import why_unplannable
from quayline.desk.editing import Move, move_call
from quayline.desk.repair import repair
from quayline.planning.check import check_plan
from quayline.planning.errors import NoPlanError
from tests.builders import call, hours, period, plan, problem, quay, stay, stay_of, tidal_problem
from tests.planned import planned

A, B, C = call("A"), call("B"), call("C")
ONE_BERTH = [quay(length_m=200, cranes=2)]


def starts(given, *stays, keep=(), spread=False):
    mended = repair(given, plan(*stays), keep, spread=spread)
    assert check_plan(given, mended) == []
    return [hours(each.berth_at) for each in mended.calls]


def test_one_call_moves_rather_than_the_two_that_it_overlaps():
    stays = stay("A", 0, 4), stay("B", 4, 8), stay("C", 3, 7)
    assert starts(problem(A, B, C, quays=ONE_BERTH), *stays) == [0, 4, 8]


def test_a_call_that_the_planner_moved_stays_and_the_others_give_way():
    stays = stay("A", 0, 4), stay("B", 3, 7)
    assert starts(problem(A, B, quays=ONE_BERTH), *stays, keep=["B"]) == [7, 3]
    assert starts(problem(A, B, quays=ONE_BERTH), *stays) == [0, 4]


def test_spreading_pushes_the_queue_on_where_the_fewest_changes_send_one_call_to_its_end():
    given = problem(A, call("B", 4), call("C", 8), call("D", 12), quays=ONE_BERTH)
    stays = stay("A", 1, 5), stay("B", 4, 8), stay("C", 8, 12), stay("D", 12, 16)
    assert starts(given, *stays, keep=["A"]) == [1, 16, 8, 12]
    assert starts(given, *stays, keep=["A"], spread=True) == [1, 5, 9, 13]


def test_spreading_goes_round_a_pinned_call():
    given = problem(A, call("B", 4), call("C", pin={"berth_at": 8}), quays=ONE_BERTH)
    stays = stay("A", 1, 5), stay("B", 4, 8), stay("C", 8, 12)
    assert starts(given, *stays, keep=["A"], spread=True) == [1, 12, 8]


def test_spreading_leaves_a_call_alone_if_a_gap_is_nearly_as_soon():
    given = problem(A, call("B", 4), call("C", handling_min=30), quays=ONE_BERTH)
    stays = stay("A", 1, 5), stay("B", 4, 8), stay("C", 5, 5.5, cranes="")
    assert starts(given, *stays, keep=["A"], spread=True) == [1, 5.5, 5]


def test_a_pin_outranks_a_move():
    pinned = call("A", pin={"quay": "Q", "position_m": 0, "berth_at": 0})
    assert starts(
        problem(pinned, B, quays=ONE_BERTH), stay("A", 0, 4), stay("B", 3, 7), keep=["B"]
    ) == [0, 4]


def test_a_few_metres_are_better_than_hours():
    mended = repair(problem(A, B), plan(stay("A", 0, 4), stay("B", 0, 4, 150, "Q3 Q4")))
    assert mended.calls == (stay("A", 0, 4), stay("B", 0, 4, 200, "Q3 Q4"))


def test_other_names_are_tried_before_any_move():
    mended = repair(problem(A, outages=[period(1, 2, crane="Q1")]), plan(stay("A", 0, 4)))
    assert mended.calls == (stay("A", 0, 4, 0, "Q2 Q3"),)


def test_fewer_cranes_are_tried_before_any_move():
    given = problem(A, B, quays=[quay(cranes=3)])
    mended = repair(given, plan(stay("A", 0, 4), stay("B", 0, 4, 300, "Q2 Q3")), keep=["A"])
    assert stay_of(mended, "B") == stay("B", 0, 8, 300, "Q3")


def test_a_call_off_the_tide_goes_to_the_nearest_window():
    assert starts(tidal_problem(call("A", draft_m=12)), stay("A", 13, 17)) == [15]


def test_a_call_with_a_deadline_ousts_another_if_it_finds_no_gap():
    given = problem(A, call("B", deadline=5), quays=ONE_BERTH)
    assert starts(given, stay("A", 0, 4), stay("B", 4, 8)) == [4, 0]


def test_what_cannot_be_mended_names_a_call():
    given = problem(call("A", deadline=5), call("B", deadline=5), quays=ONE_BERTH)
    with pytest.raises(NoPlanError, match=r"no place for [AB]"):
        repair(given, plan(stay("A", 0, 4), stay("B", 1, 5)))


@pytest.mark.parametrize("seed", range(40))
def test_a_call_dropped_on_another_is_repaired_by_moving_only_calls_at_fault(seed):
    given, valid = planned(seed, calls=10)
    assert why_unplannable(given) == []
    free = [each.id for each in given.calls if not (each.pin or each.handling_min_by_berth)]
    random = Random(seed)
    target, name = random.choice(valid.calls), random.choice(free)
    move = Move(call=name, quay=target.quay, position_m=target.position_m, berth_at=target.berth_at)
    given, broken = move_call(given, valid, move)
    at_fault = {name for violation in check_plan(given, broken) for name in violation.calls}
    mended = repair(given, broken, keep=[name])
    assert check_plan(given, mended) == []
    assert {
        each.call for each in changes(given, mended, given, broken) if each.is_moved
    } <= at_fault
    assert check_plan(given, repair(given, broken, keep=[name], spread=True)) == []
