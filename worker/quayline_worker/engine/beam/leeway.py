"""What else bounds a trial stay: closures, gangs, the cranes' reach, and calls with fixed times."""

from quayline_worker.engine.beam.holders import enough_from
from quayline_worker.engine.beam.layout import RAIL, Beam
from quayline_worker.engine.beam.outlook import at_work
from quayline_worker.engine.core.layout import DEDICATED, NEVER, Row
from quayline_worker.engine.core.rail import count_of, in_reach, out_of_service
from quayline_worker.engine.core.timing import WORK_TOLERANCE, first_period, is_stopped
from quayline_worker.jit import helper


@helper
def gangs_free_from(beam: Beam, option: Row) -> int:
    """The trial's start if it has gangs throughout, or else the first start that might."""
    port, trial, mooring = beam.port, beam.tally.trial, beam.tally.mooring
    if not port.rules.has_calendar or option.cranes == 0:
        return int(trial.start)
    periods, index = port.calendar.periods, first_period(port, trial.begin)
    while periods[index].first < trial.work_end:
        period, index = periods[index], index + 1
        cranes, later = at_work(beam, max(trial.start, period.first - mooring))
        beam.tally.effort += 2
        if cranes + option.cranes > period.gangs and not is_stopped(port, period, option.lane):
            return int(max(trial.start + 1, min(later, period.end - mooring)))
    return int(trial.start)


@helper
def open_stretch(beam: Beam, option: Row, low: int, start: int, clear: int) -> tuple[int, int, int]:
    """The first range of positions from `low` that meets no closure, and when one next ends."""
    place, reopens = beam.port.places[option.place], NEVER
    high, grid = place.max_position, beam.port.rules.position_step
    if beam.port.calls[option.call].time_is_fixed:
        return low, int(high), reopens
    for index in range(beam.first_closures[option.lane], beam.first_closures[option.lane + 1]):
        closure = beam.port.closures[index]
        if closure.start < clear and start < closure.end:
            reopens = min(reopens, closure.end)
            if low + place.above <= closure.low:
                high = min(high, max(low, (closure.low - place.above) // grid * grid))
            elif low - place.below < closure.high:
                low = -(-(closure.high + place.below) // grid) * grid
    return low, int(high), reopens


@helper
def find_leeway(beam: Beam, option: Row) -> bool:
    """Note how far the trial can be pushed, and keep its cranes and its times. False if it has too
    few cranes, or has grown so long that it meets a closure or a shortage of gangs."""
    port, child, trial = beam.port, beam.tally.child, beam.tally.trial
    call, lane, place = port.calls[option.call], port.lanes[option.lane], port.places[option.place]
    grid = port.rules.position_step
    low, high, _ = open_stretch(beam, option, place.min_position, child.start, child.clear)
    while low <= high < trial.position:
        low, high, _ = open_stretch(beam, option, high + grid, child.start, child.clear)
    if not low <= trial.position <= high or not _spares_fixed_calls(beam, option):
        return False
    if call.slowdown > 0 and option.cranes > 0:
        if gangs_free_from(beam, option) > child.start:
            return False
        done = port.speeds[option.call, option.cranes] * trial.crane_steps / option.cranes
        metres = int(min(((done + WORK_TOLERANCE / 2) / place.work - 1) / call.slowdown, 1e6))
        low, high = max(low, call.preferred - metres), min(high, call.preferred + metres)
    child.first_crane, child.end_crane = 0, lane.cranes
    if option.cranes > 0 and (lane.has_short_reach or lane.first_outage < lane.end_outage):
        if not _find_usable_run(beam, option):
            return False
        for number in range(child.first_crane, child.end_crane * lane.has_short_reach):
            crane = port.cranes[lane.first_crane + number]
            low, high = max(low, crane.low - call.hull + 1), min(high, crane.high - 1)
    if grid > 1:
        low, high = -(-low // grid) * grid, high // grid * grid
    child.min_position, child.max_position = min(low, trial.position), max(high, trial.position)
    return True


@helper
def _spares_fixed_calls(beam: Beam, option: Row) -> bool:
    """Whether the calls that must berth during the child's work still find their fewest cranes."""
    port, index = beam.port, beam.nodes[beam.tally.node].arrived
    if option.cranes == 0 or port.calls[option.call].time_is_fixed:
        return True
    on_rail = in_all = option.cranes
    while beam.next_fixed[index] < beam.tally.child.release:
        number, time, index = beam.arrivals[index], beam.next_fixed[index], index + 1
        call = port.calls[number]
        if call.time_is_fixed:
            on_rail += call.min_cranes * (beam.known[number].lane == option.lane)
            in_all += call.min_cranes
            if enough_from(beam, 2 * option.lane + RAIL, on_rail, time) > time:
                return False
            period = port.calendar.periods[first_period(port, time + call.mooring)]
            if port.rules.has_calendar and at_work(beam, time)[0] + in_all > period.gangs:
                return False
    return True


@helper
def _find_usable_run(beam: Beam, option: Row) -> bool:
    """Of the runs of cranes in reach and in service, the one with the most in the gap."""
    port, child, gap, trial = beam.port, beam.tally.child, beam.tally.gap, beam.tally.trial
    lane, most, first = port.lanes[option.lane], 0, gap.first_crane
    out = out_of_service(port, lane, trial.begin, trial.work_end)[0]
    usable = in_reach(port, lane, port.calls[option.call], trial.position)
    beam.tally.effort += lane.cranes >> 1
    wanted = option.cranes + count_of(out)
    if port.rules.crane_mode == DEDICATED:
        usable &= ~out
    elif enough_from(beam, 2 * option.lane + RAIL, wanted, child.start) > child.start:
        return False
    for crane in range(gap.first_crane, gap.end_crane + 1):
        if crane == gap.end_crane or not (usable >> crane) & 1:
            if crane - first > most:
                child.first_crane, child.end_crane, most = first, crane, crane - first
            first = crane + 1
    return bool(most >= option.cranes)
