"""Which cranes the stays that are at work beside one leave to it. Each keeps one count."""

from quayline_worker.engine.core.layout import Port, Row, Rows
from quayline_worker.engine.core.rail import in_reach, out_of_service
from quayline_worker.jit import helper


@helper
def count_free(port: Port, stay: Row, stays: Rows, beside: Rows) -> int:
    """The fewest that are idle at any time of its work, where any crane can work any call."""
    most_in_use = 0
    for one in beside:
        time, in_use = max(stays[one].begin, stay.begin), 0
        for other in beside:
            if stays[other].begin <= time < stays[other].release:
                in_use += stays[other].cranes
        most_in_use = max(most_in_use, in_use)
    return int(port.lanes[stay.lane].cranes - most_in_use)


@helper
def free_throughout(port: Port, call: Row, stay: Row, stays: Rows, beside: Rows) -> int:
    """The bit set of those in reach, in service, and between the blocks below and above."""
    lane = port.lanes[stay.lane]
    out, stay.skippable = out_of_service(port, lane, stay.begin, stay.work_end)
    free = in_reach(port, lane, call, stay.position) & ~out
    for other in beside:
        if stays[other].position < stay.position:
            free &= -1 << stays[other].end_crane
        else:
            free &= (1 << stays[other].first_crane) - 1
    return free
