import pytest
from sqlalchemy import func, select

from quayline.planning.call import Call
from quayline.planning.errors import InputError
from quayline.planning.problem import Closure, Outage
from quayline.planning.tide import Tide, TidePoint
from quayline.store import calls, tides
from quayline.store.errors import NotFoundError
from quayline.store.periods import add_period
from quayline.store.problems import TIDE_MARGIN, build_problem, import_problem, tide_for
from quayline.store.schedule_rows import CallRow, PeriodRow
from quayline.store.schedules import add_schedule, change_schedule
from quayline.store.terminals import add_terminal, get_terminal
from tests.builders import at, call, period, problem, tidal_problem, tide


@pytest.fixture
def schedule(db):
    given = tidal_problem(
        call("A", vessel="한진 <b>", pin={"berth_at": 2}),
        call("B", eta=5, handling_min_by_cranes={2: 600, 3: 420}),
        closures=[period(1, 2, quay="Q", from_m=400)],
        channel_closures=[period(3, 4, reason="Fog")],
        outages=[period(5, 6, crane="Q1")],
    )
    stored = import_problem(db, given, "Week 1")
    db.commit()
    db.expire_all()
    assert build_problem(db, stored) == given
    return stored


def test_the_plan_starts_on_the_first_calls_local_day_unless_the_planner_says(db):
    terminal = add_terminal(db, problem(call("A"), time_zone="Asia/Seoul").terminal)
    schedule = add_schedule(db, terminal, "Week", [Call(**call("B", 40)), Call(**call("A", 16))])
    assert build_problem(db, schedule).start.isoformat() == "2027-01-05T00:00:00+09:00"

    change_schedule(db, schedule, name="Week", start=at(20), tide_id=None)
    assert build_problem(db, schedule).start.isoformat() == "2027-01-05T05:00:00+09:00"


def test_a_schedule_with_no_calls_says_so(db, schedule):
    with pytest.raises(InputError, match="no calls"):
        build_problem(db, add_schedule(db, schedule.terminal, "Empty"))


def test_a_call_that_no_longer_fits_its_terminal_is_named(db, schedule):
    calls.add_call(db, schedule, Call(**call("C", quays=["Gone"])))
    with pytest.raises(InputError, match="call C: there is no quay 'Gone'"):
        build_problem(db, schedule)


def test_an_edit_clears_only_its_own_mark_and_keeps_the_upload(db, schedule):
    uploaded = Call(**call("C", eta=9, draft_m=11))
    filled = {"moves": "estimated", "draft_m": "default"}
    row = CallRow(call=uploaded, filled=filled, uploaded=uploaded.to_document())
    calls.append_rows(db, schedule, [row])
    row = schedule.calls[-1]
    calls.change_call(db, schedule, row, uploaded.replace(moves=500, eta=at(1)))

    assert row.filled == {"draft_m": "default"}
    assert row.uploaded == uploaded.to_document()
    assert [row.call_id for row in schedule.calls] == ["A", "C", "B"]


def test_call_ids_are_unique_in_a_schedule(db, schedule):
    with pytest.raises(InputError, match="'A'"):
        calls.add_call(db, schedule, Call(**call("A")))
    with pytest.raises(InputError, match="'B'"):
        calls.change_call(db, schedule, schedule.calls[0], Call(**call("B")))


def test_a_call_is_found_only_through_its_own_schedule(db, schedule):
    other = add_schedule(db, schedule.terminal, "Other")
    with pytest.raises(NotFoundError):
        calls.get_call(db, other, schedule.calls[0].id)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (Closure(**period(0, 1, quay="X")), "no quay 'X'"),
        (Closure(**period(0, 1, quay="Q", from_m=600)), "to_m"),
        (Outage(**period(0, 1, crane="X")), "no crane 'X'"),
    ],
)
def test_a_period_must_name_a_part_of_the_terminal(db, schedule, wrong, message):
    with pytest.raises(InputError, match=message):
        add_period(db, schedule, wrong)


def test_a_schedule_takes_the_tide_table_that_covers_it_unless_told_otherwise(db, schedule):
    covering = tide_for(db, schedule)
    next_year = [TidePoint(time=at(9000 + 6 * n), height_m=n % 2) for n in range(3)]
    newer = tides.add_tide(db, schedule.terminal, "Next", Tide(kind="extremes", points=next_year))
    assert tide_for(db, schedule) is covering

    change_schedule(db, schedule, name="Week", start=None, tide_id=newer.id)
    assert build_problem(db, schedule).tide.points == tuple(next_year)


def test_another_terminals_tide_table_cannot_be_chosen(db, schedule):
    elsewhere = add_terminal(db, schedule.terminal.terminal)
    table = tides.add_tide(db, elsewhere, "Theirs", Tide(**tide()))
    with pytest.raises(InputError, match="no tide table"):
        change_schedule(db, schedule, name="Week", start=None, tide_id=table.id)


def test_a_problem_takes_only_the_part_of_a_long_tide_table_around_its_calls(db):
    given = tidal_problem(call("A", eta=2400), start=at(2400), tide=tide(days=365))
    points = build_problem(db, import_problem(db, given, "Week")).tide.points
    assert (points[0].time, points[-1].time) == (at(2400) - TIDE_MARGIN, at(2400) + TIDE_MARGIN)


def test_tide_points_are_edited_one_by_one(db, schedule):
    table = tide_for(db, schedule)
    tides.set_tide_point(db, table, TidePoint(time=at(6), height_m=3.5))
    tides.set_tide_point(db, table, TidePoint(time=at(126), height_m=4))
    tides.remove_tide_point(db, table, at(0))

    assert (table.first_at, table.last_at, table.point_count) == (at(6), at(126), 21)
    assert [point.height_m for point in tides.load_tide(db, table, at(7), at(8)).points] == [3.5, 0]


def test_deleting_a_terminal_leaves_nothing_and_its_number_is_never_used_again(db, schedule):
    terminal = schedule.terminal
    db.delete(terminal)
    db.commit()

    for table in (CallRow, PeriodRow, tides.TidePointRow):
        assert db.scalar(select(func.count()).select_from(table)) == 0
    assert add_terminal(db, terminal.terminal).id > terminal.id


def test_a_number_too_big_for_the_database_is_simply_not_found(db):
    with pytest.raises(NotFoundError):
        get_terminal(db, 10**30)
