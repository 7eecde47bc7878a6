"""What a plan will cost, as far as can be told while it is being worked out."""

from quayline_worker.engine.core.prices import gang_price
from quayline_worker.engine.core.timing import working_steps
from quayline_worker.engine.dispatch.layout import DONE, Dispatch
from quayline_worker.jit import helper

# In typical stays. A plan with a fault is never handed on, but the search may pass through it.
_FAULT_PRICE = 30.0


@helper
def count_in(dispatch: Dispatch, number: int, sign: int) -> None:
    """Add a call to the tally's prices, as done or as still to do. A sign of -1 takes it out."""
    tally, job = dispatch.tally, dispatch.candidate.jobs[number]
    if job.phase == DONE:
        tally.prices += sign * (dispatch.candidate.stays[number].price + _FAULT_PRICE * job.faults)
    else:
        tally.prices += sign * (job.base_price + job.work_price)
        tally.urgency += sign * job.urgency


@helper
def outlook(dispatch: Dispatch, shifts: int, time: int) -> float:
    """The price of so many shifts and of the calls that are done, and a guess at the others'."""
    port, plan, tally = dispatch.port, dispatch.candidate, dispatch.tally
    total = float(tally.prices + tally.urgency * time)
    for number in dispatch.by_priority[: tally.at_work]:
        job, stay = plan.jobs[number], plan.stays[number]
        if job.work_left > 0:
            speed = port.speeds[number, job.cranes] if job.cranes else 0.0
            left = job.work_left - speed * working_steps(port, stay, job.since, time)
            total -= job.work_price * (1 - left / port.places[stay.place].work)
    for shift in range(shifts):
        total += plan.orders[shift].peak * gang_price(port, dispatch.tariff, shift)
    return total


@helper
def setback(dispatch: Dispatch, shift: int, time: int) -> float:
    """How much worse the candidate's outlook is than the current plan's, as a shift begins."""
    order = dispatch.candidate.orders[shift]
    order.outlook = outlook(dispatch, shift, time)
    return float(order.outlook - dispatch.current.orders[shift].outlook)
