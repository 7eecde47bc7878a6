"""Which cranes of a rail can work a hull, as bit sets, and the blocks that they form."""

from quayline_worker.engine.core.layout import DEDICATED, NOWHERE, Port, Row
from quayline_worker.jit import helper


@helper
def count_of(cranes: int) -> int:
    count = 0
    while cranes:
        count, cranes = count + 1, cranes & (cranes - 1)
    return count


@helper
def in_reach(port: Port, lane: Row, call: Row, position: int) -> int:
    """The cranes that reach the hull there, and are large enough for it."""
    if not lane.has_short_reach:
        return int((1 << lane.cranes) - 1)
    cranes = 0
    for number in range(lane.cranes):
        crane = port.cranes[lane.first_crane + number]
        reaches = crane.low < position + call.hull and position < crane.high
        if reaches and call.length <= crane.max_length:
            cranes |= 1 << number
    return cranes


@helper
def out_of_service(port: Port, lane: Row, begin: int, end: int) -> tuple[int, int]:
    """The cranes that are out at some time of a spell, and those out for all of it."""
    sometime = throughout = 0
    for number in range(lane.first_outage, lane.end_outage):
        outage = port.outages[number]
        if outage.start >= end:
            break
        if outage.end > begin:
            sometime |= 1 << outage.crane
            if outage.start <= begin and end <= outage.end:
                throughout |= 1 << outage.crane
    return sometime, throughout


@helper
def find_usable_cranes(port: Port, number: int, stay: Row) -> None:
    """Fill in the cranes that could work a stay. Dedicated ones must be in service throughout."""
    lane = port.lanes[stay.lane]
    stay.usable = in_reach(port, lane, port.calls[number], stay.position)
    if port.rules.crane_mode == DEDICATED:
        out, stay.skippable = out_of_service(port, lane, stay.begin, stay.work_end)
        stay.usable &= ~out


@helper
def next_outage_change(port: Port, lane: Row, time: int, latest: int) -> int:
    """When an outage next starts or ends after `time`, if that is before `latest`."""
    for number in range(lane.first_outage, lane.end_outage):
        outage = port.outages[number]
        if outage.start > time:
            return int(min(latest, outage.start))
        if outage.end > time:
            latest = min(latest, outage.end)
    return latest


@helper
def block_bits(stay: Row) -> int:
    """The dedicated cranes that work a stay."""
    return int(((1 << stay.end_crane) - (1 << stay.first_crane)) & ~stay.skippable)


@helper
def cranes_cross(stay: Row, other: Row) -> bool:
    """Whether two dedicated blocks could not work at the same time."""
    if stay.cranes == 0 or other.cranes == 0:
        return False
    if stay.position < other.position:
        return bool(stay.end_crane > other.first_crane)
    return bool(other.end_crane > stay.first_crane)


@helper
def nearest_block(
    usable: int, skippable: int, count: int, edge: int, direction: int
) -> tuple[int, int]:
    """The first block of `count` neighbours beyond `edge`, going up (1) or down (-1) the rail.

    Edge k lies between cranes k - 1 and k. Gives the block's low and high edges, or NOWHERE.
    """
    low = edge if direction > 0 else edge - count
    if low < 0:
        return NOWHERE, NOWHERE
    side_by_side = (1 << count) - 1
    if (usable >> low) & side_by_side == side_by_side:
        return low, low + count
    crane = first = edge if direction > 0 else edge - 1
    found = 0
    while crane >= 0 and (direction < 0 or usable >> crane != 0):
        if (usable >> crane) & 1:
            first = first if found else crane
            found += 1
            if found == count:
                return min(first, crane), max(first, crane) + 1
        elif not (skippable >> crane) & 1:
            found = 0
        crane += direction
    return NOWHERE, NOWHERE
