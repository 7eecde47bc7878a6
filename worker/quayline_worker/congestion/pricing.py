"""Each call's cheapest stay when it may overlap the others, but pays for space and cranes.

Inside the search for one call's stay, times count from its earliest berthing.
"""

import math

from quayline_worker.congestion.layout import Relaxation
from quayline_worker.congestion.sharing import best_level, cost_at, hire_cranes, tabulate_gains
from quayline_worker.engine.core.layout import FLEXIBLE, NEVER, Port, Row
from quayline_worker.engine.core.timing import next_berthing, next_transit
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference


@kernel
def choose_stays(given_port: Port, given: Relaxation) -> None:
    """Fill in every call's choice, and add up what they use."""
    port, relaxed = by_reference(given_port), by_reference(given)
    for number in range(len(relaxed.choices)):
        call, choice = port.calls[number], relaxed.choices[number]
        most = max(0, min(len(relaxed.steps) - 1, relaxed.settings.horizon - call.earliest))
        last = min(choice.look_ahead, most)
        _choose(port, relaxed, number, last)
        while choice.is_cut_off and last < most:
            last = choice.look_ahead = min(last + last // 2 + 1, most)
            _choose(port, relaxed, number, last)
        _take(port, relaxed, number, last)


@helper
def _is_steady(port: Port, call: Row) -> bool:
    is_fixed = port.rules.crane_mode != FLEXIBLE or call.min_cranes == call.max_cranes
    return bool(is_fixed and not call.may_idle)


@helper
def _choose(port: Port, relaxed: Relaxation, number: int, last: int) -> None:
    call, choice = port.calls[number], relaxed.choices[number]
    choice.cost, choice.is_cut_off = math.inf, False
    _tabulate_ends(port, relaxed, call, last)
    for index in range(choice.first_mooring, choice.end_mooring):
        mooring = relaxed.moorings[index]
        _tabulate_cranes(port, relaxed, number, mooring.quay, last)
        start = next_berthing(port, call, call.earliest)
        while start < NEVER and _try_start(port, relaxed, number, mooring, start, last):
            start = next_berthing(port, call, start + relaxed.settings.stride)


@helper
def _tabulate_ends(port: Port, relaxed: Relaxation, call: Row, last: int) -> None:
    rules, rates, sails = port.rules, relaxed.settings, -1
    for step in range(last + 1):
        ready = call.earliest + step + rules.unmooring
        sails = next_transit(port, call.way_out, ready) if sails < ready else sails
        leave = sails if rules.waits_at_berth else ready
        late = max(0, leave * rules.step_min - call.due_min)
        cost = rates.port * ((sails + rules.transit) * rules.step_min - call.eta_min)
        cost += rates.late * late + (rates.late_call if late else 0.0)
        is_allowed = sails < NEVER and leave <= call.deadline
        relaxed.steps[step].cost = call.priority * cost if is_allowed else math.inf
        relaxed.steps[step].leave = leave
    rates.tried += last


@helper
def _tabulate_cranes(port: Port, relaxed: Relaxation, number: int, quay: int, last: int) -> None:
    call, steps = port.calls[number], relaxed.steps
    steps[0].worked, steps[0].crane_cost = 0, 0.0
    for step in range(last):
        time = call.earliest + step
        minutes = relaxed.worked[quay, time + 1] - relaxed.worked[quay, time]
        price = relaxed.crane_prices[quay, time // relaxed.settings.slot]
        steps[step + 1].worked = steps[step].worked + (
            minutes if call.max_cranes else port.rules.step_min
        )
        steps[step + 1].crane_cost = steps[step].crane_cost + price * minutes
    relaxed.settings.tried += last
    if last and not _is_steady(port, call):
        tabulate_gains(port, relaxed, number, quay, last)


@helper
def _try_start(
    port: Port, relaxed: Relaxation, number: int, mooring: Row, start: int, last: int
) -> bool:
    """Try the starts of one stride. Gives whether a later one could still be cheaper."""
    call, rates, step_min = port.calls[number], relaxed.settings, port.rules.step_min
    begin = min(start + call.mooring - call.earliest, last)
    waited = max(0, (start - port.rules.transit) * step_min - call.eta_min)
    base = 0.0 if call.is_alongside else call.priority * rates.waiting * waited
    fastest, thriftiest = 0.0, math.inf
    for cranes in range(call.min_cranes, call.max_cranes + 1):
        fastest = max(fastest, port.speeds[number, cranes])
        thriftiest = min(thriftiest, cranes * step_min / port.speeds[number, cranes])
    floor = rates.crane * thriftiest * mooring.least_work
    soonest = _work_end(relaxed, begin, mooring.least_work / fastest, step_min, last)
    if base + floor + relaxed.steps[soonest].cost >= relaxed.choices[number].cost:
        return False
    start += 0 if call.time_is_fixed else rates.stride - 1
    if _is_steady(port, call):
        _try_steady(port, relaxed, number, mooring, start, begin, last, base, floor)
    else:
        ends = _price_ends(relaxed, number, mooring, begin, soonest, last, base, floor)
        if base + relaxed.ends[0].least_from_here < relaxed.choices[number].cost:
            _try_changing(port, relaxed, number, mooring, start, begin, soonest, ends, last, base)
    return begin < last


@helper
def _work_end(relaxed: Relaxation, begin: int, steps: float, step_min: int, last: int) -> int:
    """When so many steps' worth of working minutes are over, or `last` if that is sooner."""
    end = begin + math.ceil(min(steps, last))
    total = relaxed.steps[begin].worked + steps * step_min
    while end < last and relaxed.steps[end].worked < total:
        end += math.ceil((total - relaxed.steps[end].worked) / step_min)
    return min(end, last)


@helper
def _try_steady(
    port: Port,
    relaxed: Relaxation,
    number: int,
    mooring: Row,
    start: int,
    begin: int,
    last: int,
    base: float,
    floor: float,
) -> None:
    call, choice, steps = port.calls[number], relaxed.choices[number], relaxed.steps
    paid_from = min(start + call.mooring - call.earliest, last)
    for cranes in range(call.max_cranes, call.min_cranes - 1, -1):
        pace, work, end, cost = 1 / port.speeds[number, cranes], -1.0, 0, 0.0
        # A quay's spots are in order of work.
        for index in range(mooring.first, mooring.end):
            spot = relaxed.spots[index]
            relaxed.settings.tried += 1
            if spot.work != work:
                work = spot.work
                end = _work_end(relaxed, begin, work * pace, port.rules.step_min, last)
                paid = cranes * (steps[end].crane_cost - steps[paid_from].crane_cost)
                cost = base + steps[end].cost + (max(floor, paid) if end < last else floor)
            if base + steps[end].cost + floor >= choice.cost:
                break
            if cranes <= spot.cranes and cost < choice.cost:
                total = cost + _place_cost(port, relaxed, spot, start, steps[end].leave)
                if total < choice.cost:
                    _keep(choice, total, index, start, steps[end].leave, end == last)
                    choice.cranes = cranes
                    choice.begin, choice.end = call.earliest + paid_from, call.earliest + end


@helper
def _price_ends(
    relaxed: Relaxation,
    number: int,
    mooring: Row,
    begin: int,
    soonest: int,
    last: int,
    base: float,
    floor: float,
) -> int:
    """The cranes' cost for the least work, by each stride of ends that is worth trying."""
    stride, count, level, end = relaxed.settings.stride, 0, 0, soonest
    while end <= last and base + floor + relaxed.steps[end].cost < relaxed.choices[number].cost:
        row, until = relaxed.ends[count], end + stride - 1
        row.crane_cost = floor
        if until < last:
            row.level = level = best_level(relaxed, level, begin, until, mooring.least_work)
            row.crane_cost = cost_at(relaxed, level, begin, until, mooring.least_work)
        row.least_from_here = relaxed.steps[end].cost + row.crane_cost
        count, end = count + 1, end + stride
    for index in range(count - 2, -1, -1):
        row = relaxed.ends[index]
        row.least_from_here = min(row.least_from_here, relaxed.ends[index + 1].least_from_here)
    relaxed.settings.tried += count
    return count


@helper
def _try_changing(
    port: Port,
    relaxed: Relaxation,
    number: int,
    mooring: Row,
    start: int,
    begin: int,
    soonest: int,
    ends: int,
    last: int,
    base: float,
) -> None:
    call, choice, stride = port.calls[number], relaxed.choices[number], relaxed.settings.stride
    for index in range(mooring.first, mooring.end):
        spot, fastest = relaxed.spots[index], 0.0
        for cranes in range(call.min_cranes, spot.cranes + 1):
            fastest = max(fastest, port.speeds[number, cranes])
        quickest = _work_end(relaxed, begin, spot.work / fastest, port.rules.step_min, last)
        for count in range((quickest - soonest) // stride, ends):
            row, until = relaxed.ends[count], soonest + (count + 1) * stride - 1
            relaxed.settings.tried += 1
            if base + row.least_from_here >= choice.cost:
                break
            step = relaxed.steps[max(quickest, until - stride + 1)]
            cost = base + _place_cost(port, relaxed, spot, start, step.leave)
            if cost + row.least_from_here >= choice.cost:
                break
            if cost + step.cost + row.crane_cost >= choice.cost:
                continue
            crane_cost = row.crane_cost
            if until < last:
                level = best_level(relaxed, row.level, begin, until, spot.work)
                crane_cost = cost_at(relaxed, level, begin, until, spot.work)
            if cost + step.cost + crane_cost < choice.cost:
                _keep(
                    choice, cost + step.cost + crane_cost, index, start, step.leave, until >= last
                )
                choice.cranes = 0
                choice.begin, choice.end = call.earliest + begin, call.earliest + until


@helper
def _keep(choice: Row, cost: float, spot: int, start: int, leave: int, is_cut_off: bool) -> None:
    choice.cost, choice.spot, choice.is_cut_off = cost, spot, is_cut_off
    choice.start, choice.leave = start, leave


@helper
def _place_cost(port: Port, relaxed: Relaxation, spot: Row, start: int, leave: int) -> float:
    relaxed.settings.tried += 2
    if leave <= start:
        return float(spot.off_position_cost)
    alongside = relaxed.settings.berth * (leave - start) * port.rules.step_min
    rent = _rent_until(relaxed, spot, leave) - _rent_until(relaxed, spot, start)
    return float(spot.off_position_cost + alongside + rent)


@helper
def _rent_until(relaxed: Relaxation, spot: Row, time: int) -> float:
    slots = min(time, relaxed.settings.horizon) / relaxed.settings.slot
    index = int(slots)
    before = _summed(relaxed, index, spot.high) - _summed(relaxed, index, spot.low)
    after = _summed(relaxed, index + 1, spot.high) - _summed(relaxed, index + 1, spot.low)
    return float(before + (slots - index) * (after - before))


@helper
def _summed(relaxed: Relaxation, slot: int, cells: float) -> float:
    index = int(cells)
    before = relaxed.space_prices[slot, index]
    return float(before + (cells - index) * (relaxed.space_prices[slot, index + 1] - before))


@helper
def _take(port: Port, relaxed: Relaxation, number: int, last: int) -> None:
    choice, slot = relaxed.choices[number], relaxed.settings.slot
    if choice.cost == math.inf:
        return
    spot, leave = relaxed.spots[choice.spot], min(choice.leave, relaxed.settings.horizon)
    for index in range(choice.start // slot, (leave - 1) // slot + 1):
        steps = max(0, min(leave, (index + 1) * slot) - max(choice.start, index * slot))
        for cell in range(int(spot.low), math.ceil(spot.high)):
            share = min(spot.high, cell + 1.0) - max(spot.low, float(cell))
            relaxed.space_used[index, cell] += steps * share
    if choice.is_cut_off:
        return
    if _is_steady(port, port.calls[number]):
        for time in range(choice.begin, choice.end):
            minutes = relaxed.worked[spot.quay, time + 1] - relaxed.worked[spot.quay, time]
            relaxed.cranes_used[spot.quay, time // slot] += choice.cranes * minutes
        return
    if spot.quay != relaxed.moorings[choice.end_mooring - 1].quay:
        _tabulate_cranes(port, relaxed, number, spot.quay, last)
    hire_cranes(port, relaxed, number)
