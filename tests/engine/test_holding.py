"""Which call the search holds back, on a quay that takes one at a time."""

import numpy as np

from quayline_worker.engine.aims import Aim, Goals
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import unplaced_stays
from quayline_worker.engine.holding import Hold, choose_hold
from tests.builders import call, problem, quay


def queue_behind_a_long_call(**long):
    """In order of arrival: 20 hours of call 0, and then ten calls of an hour."""
    short = (call(f"Short{number}", eta=1, handling_min=60) for number in range(10))
    queue = problem(
        call("Long", handling_min=1200, **long),
        *short,
        quays=[quay(length_m=200)],
        rules={"time_step_min": 60},
    )
    goals = Goals(queue, build_port(queue), ("port_time",))
    annealer = Annealer(goals, 1, np.random.default_rng(0))
    annealer.aim(Aim(1 / goals.units))
    annealer.start_from(unplaced_stays(annealer.calls))
    return annealer


def test_the_call_that_holds_up_a_queue_is_sent_to_its_end_once():
    annealer = queue_behind_a_long_call()
    assert choose_hold(annealer.state, [], annealer.generator) == Hold(call=0, until=29)
    assert choose_hold(annealer.state, [0], annealer.generator) is None


def test_a_hold_keeps_the_deadline():
    annealer = queue_behind_a_long_call(deadline=44)
    assert choose_hold(annealer.state, [], annealer.generator) == Hold(call=0, until=24)


def test_a_hold_lasts_until_the_next_plan_is_started_from():
    annealer = queue_behind_a_long_call()
    annealer.hold_back(Hold(call=0, until=40))
    assert annealer.state.stays["start"][0] == 40
    annealer.start_from(unplaced_stays(annealer.calls))
    assert annealer.state.stays["start"][0] == 0
