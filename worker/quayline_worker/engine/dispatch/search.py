"""The kernel that Python calls: simulated annealing on the rules of dispatch."""

import math

from quayline_worker.engine.core.layout import NEVER
from quayline_worker.engine.core.rng import uniform
from quayline_worker.engine.core.timing import first_period
from quayline_worker.engine.dispatch.berthing import put_in_turn
from quayline_worker.engine.dispatch.layout import Dispatch, Plan
from quayline_worker.engine.dispatch.moves import make_move
from quayline_worker.engine.dispatch.simulation import simulate, start_of
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference

# A unit of effort is one event of the simulation, or copying so many calls.
_CALLS_AN_EFFORT = 10
# In temperatures: what an outlook may be out by once calls have moved, and the least uphill step.
_DOUBT, _LEAST_RISE = 0.5, 0.1
# The temperature is the one at which this share of the moves goes uphill.
_UPHILL_SHARE = 0.03
_CALIBRATION, _HOTTEST = 0.02, 1.0


@helper
def _copy(source: Plan, target: Plan, shifts: int) -> None:
    for number in range(len(source.jobs)):
        target.jobs[number], target.stays[number] = source.jobs[number], source.stays[number]
    for shift in range(shifts):
        target.orders[shift] = source.orders[shift]


@helper
def _shift_at(dispatch: Dispatch, time: int) -> int:
    """The last one that starts by then."""
    shift = dispatch.port.calendar.periods[first_period(dispatch.port, time)].shift
    while shift > 0 and start_of(dispatch, shift) > time:
        shift -= 1
    return int(shift)


@helper
def _accept(dispatch: Dispatch, energy: float) -> None:
    tally, candidate = dispatch.tally, dispatch.candidate
    tally.energy, tally.faults, tally.last_shift = energy, 0, 0
    for number, job in enumerate(candidate.jobs):
        tally.faults += job.faults
        # This keeps the order of any two that share space, and shows moves who is near in time.
        job.turn = job.turn if job.faults else candidate.stays[number].start
    gangs = 0
    for shift, order in enumerate(candidate.orders[: tally.shifts_used]):
        gangs, tally.last_shift = gangs + order.peak, shift if order.peak else tally.last_shift
    _copy(candidate, dispatch.current, tally.shifts_used)
    slot = gangs % len(dispatch.best_energies)
    if energy < dispatch.best_energies[slot] and not tally.faults:
        dispatch.best_energies[slot] = energy
        for number, stay in enumerate(candidate.stays):
            dispatch.best_stays[slot, number] = stay


@kernel
def anneal_rules(whole: Dispatch, effort: int, warmth: float) -> None:
    """Until the tally comes to so much effort. At a warmth of 1 this also finds the temperature.

    The energy stays infinite if the first rules never finish the work.
    """
    dispatch = by_reference(whole)
    tally = dispatch.tally
    while tally.effort < effort:
        put_in_turn(dispatch)
        tally.effort += 1 + len(dispatch.sequence) // _CALLS_AN_EFFORT
        time, leeway, energy, temperature = 0, math.inf, math.inf, warmth * tally.temperature
        if tally.energy < math.inf:
            time, leeway = make_move(dispatch), -temperature * math.log(1 - uniform(dispatch.rng))
        if time < NEVER:
            shift = 0 if tally.faults else _shift_at(dispatch, time)
            doubt = _DOUBT * tally.temperature if tally.moved else 0.0
            # What mends a fault may look worse until then.
            energy = simulate(dispatch, shift, math.inf if tally.faults else leeway + doubt)
        rise = energy - tally.energy
        if warmth == 1:
            error = _UPHILL_SHARE - (_LEAST_RISE * temperature < rise <= leeway)
            tally.temperature = min(temperature * (1 + _CALIBRATION * error), _HOTTEST)
        if rise <= leeway:
            _accept(dispatch, energy)
        else:
            _copy(dispatch.current, dispatch.candidate, tally.shifts_used)
