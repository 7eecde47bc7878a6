"""The calls that a format of the trade gives, as a table that the reader of schedules knows."""

from typing import Any

from quayline.files.limits import check_table_size
from quayline.files.tables.grid import Grid
from quayline.files.tables.nesting import cell_text
from quayline.planning.errors import InputError

_HEADERS = {"arrived_at": "ATA pilot", "berthed_at": "ATB", "unberthed_at": "ATD"}


def trade_grid(calls: list[dict[str, Any]], note: str) -> Grid:
    """Each call has the same keys, which are the model's names. Row numbers count the calls."""
    if not calls:
        raise InputError("The file lists no calls.")
    check_table_size(rows=len(calls))
    header = [_HEADERS.get(name, name) for name in calls[0]]
    rows = [[cell_text(value) for value in _as_it_happened(call).values()] for call in calls]
    return Grid([header, *rows], [note], first_row=0, lists_rotations=True)


def _as_it_happened(call: dict[str, Any]) -> dict[str, Any]:
    # These formats tell the pilot station from the berth, so "arrived" needs no question.
    is_waiting = call["arrived_at"] and not (call["berthed_at"] or call["unberthed_at"])
    return call | {
        "eta": call["arrived_at"] or call["berthed_at"] or call["eta"],
        "due": call["unberthed_at"] or call["due"],
        "status": call["status"] or ("anchored" if is_waiting else None),
    }
