"""How late each call need be considered. No cut here loses an optimum, so proofs hold."""

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ortools.sat.python.cp_model import Domain

from quayline.planning.timeline import FOREVER
from quayline_worker.exact.options import Options
from quayline_worker.exact.port import Port

# The objectives that add up over calls, and never gain when a call is later.
_PRICES_OF_TIME = ("port_time", "waiting", "lateness", "cost", "dissatisfaction")


class NoTimeError(Exception):
    """A call has no time left at which to berth and leave, so the model has no solution."""


def narrowed(port: Port, calls: Sequence[Options], caps: Mapping[str, float]) -> list[Options]:
    """The calls, with only the times that an optimal plan within the caps may need."""
    within = within_horizon(port, calls, caps)
    for name in _PRICES_OF_TIME:
        if caps.get(name, math.inf) < math.inf:
            within = _within_budget(within, partial(_least_price, port, name), caps[name])
    return within


def within_horizon(
    port: Port, calls: Sequence[Options], caps: Mapping[str, float]
) -> list[Options]:
    last = _horizon(port, calls, with_buffers="robustness" in caps)
    if caps.get("makespan", math.inf) < math.inf:
        last = min(last, math.floor(caps["makespan"] * 60 / port.step))
    return [until(options, last, last) for options in calls]


def _horizon(port: Port, calls: Sequence[Options], with_buffers: bool) -> int:
    """After the last date that the problem names, every step is like every other.

    From then on a step can be cut out of a plan, at no loss, unless some call berths, works,
    moors, unmoors or has its buffer in it. So the calls need no longer than they take in turn.
    Shifts never end, so under them that date is the last at which the model counts any work.
    """
    problem = port.problem
    dates = [problem.start, *(period.end for period in problem.periods)]
    for call in problem.calls:
        dates += [call.eta, call.pinned.berth_at or call.eta]
        if call.previous:
            dates.append(call.previous.berth_at)
        drafts = call.draft_m, call.leaving_draft_m
        if problem.tide and any(port.water.tide_needed_m(draft) is not None for draft in drafts):
            dates.append(problem.tide.points[-1].time)
    settled = port.steps_up(problem.minute(max(dates))) + port.transit + 1
    for options in calls:
        if problem.terminal.shifts and options.takes_cranes:
            last_date = port.calendar.last_minute // port.step
            settled = max(settled, min(options.last_unberth, options.counted_until, last_date))
    # One buffer follows the work, for the cranes, and one follows the stay.
    buffers = 2 * sum(options.longest_buffer for options in calls) if with_buffers else 0
    stays = sum(o.mooring + o.longest_work + o.unmooring + 1 for o in calls)
    # A pause may be what allows a large change in the number of cranes.
    is_limited = port.rules.crane_mode == "flexible" and port.rules.max_crane_change is not None
    pauses = sum(options.longest_work for options in calls if options.may_idle and is_limited)
    return settled + stays + pauses + buffers


def until(options: Options, last_berthing: int, last_unberth: int) -> Options:
    """The call, with none of its later times."""
    if options.sailings.is_empty():
        raise NoTimeError
    last_unberth = min(last_unberth, options.last_unberth, options.sailings.max())
    last_berthing = min(last_berthing, last_unberth - options.shortest_stay)
    berthings = options.berthings.intersection_with(Domain(-FOREVER, last_berthing))
    if berthings.is_empty():
        raise NoTimeError
    return replace(options, berthings=berthings, last_unberth=last_unberth)


Price = Callable[[Options, int, int], float]


def _within_budget(calls: Sequence[Options], price: Price, cap: float) -> list[Options]:
    """No call can cost more than the cap leaves once every other has paid its least."""
    least = [price(o, o.berthings.min(), o.berthings.min() + o.shortest_stay) for o in calls]
    spare = cap - sum(least)
    return [_affordable(o, price, own + spare) for o, own in zip(calls, least, strict=True)]


def _affordable(options: Options, price: Price, budget: float) -> Options:
    first, steps = options.berthings.min(), range(options.last_unberth + 1)
    stay = options.shortest_stay
    berthings = bisect_right(steps, budget, key=lambda step: price(options, step, step + stay))
    unberths = bisect_right(steps, budget, key=lambda step: price(options, first, step))
    return until(options, berthings - 1, unberths - 1)


def _least_price(port: Port, name: str, options: Options, berth: int, unberth: int) -> float:
    """The least that a call adds to an objective if it berths and unberths no sooner."""
    call, rules, rates = options.call, port.rules, port.problem.terminal.rates
    hours = port.step / 60
    wait = max(0, (berth - port.transit) * port.step - options.eta) / 60
    late = max(0, unberth * port.step - port.problem.minute(call.due)) / 60 if call.due else 0
    match name:
        case "port_time":
            return call.priority * ((unberth + port.transit) * hours - options.eta / 60)
        case "waiting":
            return call.priority * wait
        case "lateness":
            return call.priority * late
        case "dissatisfaction":
            loss = max(0, wait + late - call.tolerance_min / 60)
            return call.priority * rules.loss_aversion * math.pow(loss, rules.loss_exponent)
    delay = rates.waiting_hour * wait + rates.late_hour * late + rates.late_call * (late > 0)
    return (
        call.priority * delay
        + rates.berth_hour * hours * options.shortest_stay
        + rates.crane_hour * hours * _least_crane_steps(options)
        + rates.off_position_m * int(options.metres_off[0])
    )


def _least_crane_steps(options: Options) -> float:
    workload = options.workload
    need = min(map(workload.need, options.places))
    return need * min(count / workload.pace(count) for count in workload.counts)
