"""Whatever is reported, an update has a plan, and owns up to each report that it overrules."""

import pytest

from quayline.desk.repair import starting_plans
from quayline_worker.solve import Limit, solve
from tests.updating.hearsay import hearsay_days


def some_plan(made):
    """`solve` raises unless it has a plan that passes the rules check."""
    start_from = starting_plans(made.problem, made.plan)
    limit = Limit(iterations=20)
    return solve(made.problem, ["port_time"], limit, threads=1, start_from=start_from).plans[0]


@pytest.mark.parametrize("seed", range(10))
def test_no_update_fails_or_overrules_a_report_in_silence(seed):
    for known, in_force, made in hearsay_days(seed, some_plan):
        planned = {call.id: call for call in made.problem.calls}
        earlier = {call.id: call for call in in_force.problem.calls} if in_force else {}
        for call in known.problem.calls:
            said, new = known.actual(call.id).reported, planned.get(call.id)
            is_alongside = new is not None and new.status == "alongside"
            if said.phase in ("expected", "arrived", "sailed"):
                assert not is_alongside
            if any(call.label in note for note in made.notes):
                continue
            if said.phase == "berthed":
                assert is_alongside
                assert said.berthed_at in (None, new.berthed_at)
                assert said.quay in (None, new.pinned.quay)
            if is_alongside and (old := earlier.get(call.id)) and old.status == "alongside":
                assert new.pinned == old.pinned
