"""Positions on a quay's grid, and when two stays may lie closer than their margins."""

from quayline_worker.engine.core.layout import NOWHERE, Port, Row
from quayline_worker.jit import helper


@helper
def round_down(metres: int, grid: int) -> int:
    return metres if grid == 1 else metres // grid * grid


@helper
def round_up(metres: int, grid: int) -> int:
    return metres if grid == 1 else (metres + grid - 1) // grid * grid


@helper
def clamp(value: int, low: int, high: int) -> int:
    return max(low, min(value, high))


@helper
def nearest_position(port: Port, wanted: int, low: int, high: int) -> int:
    grid = port.rules.position_step
    return clamp(round_down(wanted + (grid >> 1), grid), low, high)


@helper
def need_no_margin(port: Port, call: Row, stay: Row, other_call: Row, other: Row) -> bool:
    """Whether both are pinned on a continuous quay, with their hulls apart."""
    return bool(
        call.position_is_pinned
        and other_call.position_is_pinned
        and port.places[stay.place].berth == NOWHERE
        and (
            stay.position + call.hull <= other.position
            or other.position + other_call.hull <= stay.position
        )
    )
