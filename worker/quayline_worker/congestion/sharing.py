"""What cranes cost a call whose number of them may change, or that may idle.

Value a unit of work at v, and in each step hire the cranes that gain most. The work then costs at
least v times its amount, less those gains. That holds for any v, so we take the best of a few.
"""

import math

from quayline_worker.congestion.layout import Relaxation
from quayline_worker.engine.core.layout import Port
from quayline_worker.jit import helper

LEVELS = 16


@helper
def tabulate_gains(port: Port, relaxed: Relaxation, number: int, quay: int, steps: int) -> None:
    call, slot = port.calls[number], relaxed.settings.slot
    cheapest, dearest = math.inf, 0.0
    for index in range(call.earliest // slot, (call.earliest + steps - 1) // slot + 1):
        cheapest = min(cheapest, relaxed.crane_prices[quay, index])
        dearest = max(dearest, relaxed.crane_prices[quay, index])
    lowest, highest = math.inf, 0.0
    for cranes in range(call.min_cranes, call.max_cranes + 1):
        crane_min = cranes * port.rules.step_min / port.speeds[number, cranes]
        lowest, highest = min(lowest, cheapest * crane_min), max(highest, dearest * crane_min)
    for level in range(LEVELS):
        # The last crane does less than the mean, so the top level lies above the dearest work.
        share = level / (LEVELS - 1)
        value = lowest + (1.3 * highest - lowest) * share * (0.3 + 0.7 * share)
        relaxed.values[level], relaxed.gains[0, level], step = value, 0.0, 0
        while step < steps:
            index = (call.earliest + step) // slot
            price = relaxed.crane_prices[quay, index]
            cranes = _hired(port, number, value, price)
            gain = _gain(port, number, cranes, value, price) if cranes else 0.0
            first, before = step, relaxed.gains[step, level]
            while step < min(steps, (index + 1) * slot - call.earliest):
                step += 1
                minutes = relaxed.steps[step].worked - relaxed.steps[first].worked
                relaxed.gains[step, level] = before + gain * minutes
    relaxed.settings.tried += 4 * steps


@helper
def _gain(port: Port, number: int, cranes: int, value: float, price: float) -> float:
    return float(value * port.speeds[number, cranes] / port.rules.step_min - price * cranes)


@helper
def _hired(port: Port, number: int, value: float, price: float) -> int:
    best, most = 0, 0.0
    for cranes in range(port.calls[number].min_cranes, port.calls[number].max_cranes + 1):
        gain = _gain(port, number, cranes, value, price)
        if gain >= most:
            best, most = cranes, gain
    return best


@helper
def cost_at(relaxed: Relaxation, level: int, begin: int, end: int, work: float) -> float:
    gained = relaxed.gains[end, level] - relaxed.gains[begin, level]
    return float(relaxed.values[level] * work - gained)


@helper
def best_level(relaxed: Relaxation, level: int, begin: int, end: int, work: float) -> int:
    """The cost is concave in the value of work, so climbing from any level finds the top."""
    cost, way = cost_at(relaxed, level, begin, end, work), -1
    while way <= 1:
        other = min(max(level + way, 0), LEVELS - 1)
        found = cost_at(relaxed, other, begin, end, work)
        if found > cost:
            level, cost = other, found
        else:
            way += 2
    return level


@helper
def hire_cranes(port: Port, relaxed: Relaxation, number: int) -> None:
    """Add the cranes of the call's choice to those used: a mix of two levels that does its work."""
    choice = relaxed.choices[number]
    spot, first = relaxed.spots[choice.spot], port.calls[number].earliest
    level = best_level(relaxed, LEVELS // 2, choice.begin - first, choice.end - first, spot.work)
    done = _hire(port, relaxed, number, level, 0.0)
    other = min(LEVELS - 1, level + 1) if done < spot.work else level - 1
    other_done = _hire(port, relaxed, number, other, 0.0) if other >= 0 else 0.0
    share = 0.0 if done == other_done else min(1.0, (spot.work - done) / (other_done - done))
    _hire(port, relaxed, number, level, 1 - share)
    if other >= 0:
        _hire(port, relaxed, number, other, share)


@helper
def _hire(port: Port, relaxed: Relaxation, number: int, level: int, share: float) -> float:
    """Use that share of the cranes that the level hires. Gives the work that all of them do."""
    choice, slot, done = relaxed.choices[number], relaxed.settings.slot, 0.0
    quay = relaxed.spots[choice.spot].quay
    for index in range(choice.begin // slot, (choice.end - 1) // slot + 1):
        since, until = max(choice.begin, index * slot), min(choice.end, (index + 1) * slot)
        minutes = relaxed.worked[quay, until] - relaxed.worked[quay, since]
        cranes = _hired(port, number, relaxed.values[level], relaxed.crane_prices[quay, index])
        relaxed.cranes_used[quay, index] += share * cranes * minutes
        done += minutes * port.speeds[number, cranes] / port.rules.step_min if cranes else 0.0
    return done
