"""When a call can come in, when its work ends, and when it can leave."""

import math

from quayline_worker.engine.core.layout import ALWAYS_OPEN, NEVER, Port, Row
from quayline_worker.jit import helper

# Work left below this is rounding error. The rules allow ten times as much.
WORK_TOLERANCE = 1e-7


@helper
def next_transit(port: Port, passage: int, time: int) -> int:
    """The first time from `time` at which the channel may be entered, or NEVER."""
    if passage == ALWAYS_OPEN:
        return time
    low, end = port.passages[passage].first_window, port.passages[passage].end_window
    high = end
    while low < high:
        middle = (low + high) >> 1
        if port.windows[middle].last < time:
            low = middle + 1
        else:
            high = middle
    return NEVER if low == end else max(time, port.windows[low].first)


@helper
def next_berthing(port: Port, call: Row, time: int) -> int:
    """The first time from `time` at which the call can reach the quay, or NEVER."""
    transit = port.rules.transit
    start = next_transit(port, call.way_in, max(time, call.earliest) - transit) + transit
    if start >= NEVER or (call.time_is_fixed and start != call.earliest):
        return NEVER
    return int(start)


@helper
def work_needed(call: Row, place: Row, position: int) -> float:
    return float(place.work * (1 + call.slowdown * abs(position - call.preferred)))


@helper
def steps_for(work: float, speed: float) -> int:
    """How long `work` takes if nothing interrupts it."""
    return math.ceil(min(max(0.0, work - WORK_TOLERANCE) / speed, NEVER))


@helper
def work_ends(port: Port, number: int, stay: Row, cranes: int, begin: int, work: float) -> int:
    """When so many cranes finish `work` of a moored stay. Every method's work ends by this rule."""
    speed = port.speeds[number, cranes]
    if cranes == 0 or not port.rules.has_calendar:
        return begin + steps_for(work, speed)
    row, step = port.lanes[stay.lane].calendar, port.rules.step_min
    worked, reached = port.calendar.worked, port.calendar.reached
    horizon = worked.shape[1] - 1
    total = worked[row, min(begin, horizon)] + steps_for(work, speed / step)
    if begin >= horizon or total > worked[row, horizon]:
        return NEVER
    low, high = reached[row, total // step], reached[row, total // step + 1]
    while worked[row, low] < total:
        middle = (low + high + 1) >> 1
        if middle < high and worked[row, middle] >= total:
            high = middle
        else:
            low = middle
    return int(max(low, begin))


@helper
def working_steps(port: Port, stay: Row, begin: int, end: int) -> float:
    """How much of a spell counts as work."""
    if not port.rules.has_calendar or stay.cranes == 0:
        return float(end - begin)
    row, worked = port.lanes[stay.lane].calendar, port.calendar.worked
    horizon = worked.shape[1] - 1
    minutes = worked[row, min(end, horizon)] - worked[row, min(begin, horizon)]
    return float(minutes / port.rules.step_min)


@helper
def first_period(port: Port, time: int) -> int:
    """The first period of the calendar that lasts beyond `time`."""
    period_at = port.calendar.period_at
    return int(period_at[min(time, len(period_at) - 1)])


@helper
def is_stopped(port: Port, period: Row, lane: int) -> bool:
    return bool((period.stopped >> port.lanes[lane].calendar) & 1)


@helper
def pad_for(place: Row, share: float) -> int:
    """The steps to keep empty after a call, for this share of a full buffer."""
    return int(min(place.full_buffer * share + 0.999999, 1 << 24))


@helper
def moor(port: Port, call: Row, stay: Row, place_number: int, position: int, start: int) -> None:
    """Fill in where and when the stay begins."""
    place = port.places[place_number]
    stay.place, stay.lane, stay.quay = place_number, place.lane, place.quay
    stay.position, stay.low, stay.high = position, position - place.below, position + place.above
    stay.start, stay.begin = start, start + call.mooring


@helper
def work_steadily(port: Port, number: int, stay: Row, cranes: int) -> bool:
    """Give a moored stay one spell with so many cranes, and its way out if it has one."""
    call = port.calls[number]
    work = work_needed(call, port.places[stay.place], stay.position)
    end = work_ends(port, number, stay, cranes, stay.begin, work)
    if end >= NEVER:
        return False
    stay.cranes, stay.short_jobs, stay.changes_at_turns = cranes, 0, 0
    stay.crane_steps = cranes * working_steps(port, stay, stay.begin, end)
    stay.spells = 1 if work > 0 else 0
    stay.spell_end[0], stay.spell_cranes[0] = end, cranes
    return leave(port, call, stay, end)


@helper
def leave(port: Port, call: Row, stay: Row, work_end: int) -> bool:
    """Fill in the rest of a stay whose work ends then. False if it could never sail."""
    ready = work_end + port.rules.unmooring
    sail = next_transit(port, call.way_out, ready)
    stay.work_end, stay.sail = work_end, sail
    stay.unberth = sail if port.rules.waits_at_berth else ready
    stay.release, stay.clear = work_end + stay.pad, stay.unberth + stay.pad
    return bool(sail < NEVER)
