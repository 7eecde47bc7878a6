"""DCSA Operational Vessel Schedules 3, as a table with a row for each transport call."""

from collections.abc import Iterator
from typing import Any

from quayline.files.tables.grid import Grid
from quayline.files.tables.records import grid_of

_NOT_CALLING = ("OMIT", "BLNK")
_BEST_FIRST = ("ACT", "EST", "PLN")


def dcsa_grid(document: Any) -> Grid | None:
    """None if the document is something else."""
    services = [item for item in _objects(document) if "vesselSchedules" in item]
    if not services:
        return None
    records = [
        _record(service, vessel, call)
        for service in services
        for vessel in _objects(service["vesselSchedules"])
        for call in _objects(vessel.get("transportCalls"))
    ]
    grid = grid_of(records, [])
    grid.lists_rotations = True
    grid.notes.append("Read as a DCSA schedule: actual times before estimated before planned.")
    return grid


def _objects(value: Any) -> Iterator[dict[str, Any]]:
    return (
        item for item in (value if isinstance(value, list) else [value]) if isinstance(item, dict)
    )


def _record(
    service: dict[str, Any], vessel: dict[str, Any], call: dict[str, Any]
) -> dict[str, str]:
    location = next(_objects(call.get("location")), {})
    # The list of codes replaces the single one where both are given.
    codes = call.get("statusCodes")
    codes = codes if isinstance(codes, list) else [call.get("statusCode")]
    record = {
        "id": call.get("transportCallReference"),
        "vessel": vessel.get("vesselName") or vessel.get("name"),
        "imo": vessel.get("vesselIMONumber"),
        "line": vessel.get("vesselOperatorSMDGLinerCode"),
        "service": service.get("carrierServiceCode"),
        "voyage": call.get("carrierImportVoyageNumber"),
        "eta": _time(call, "ARRI"),
        "due": _time(call, "DEPA"),
        "port": location.get("UNLocationCode") or location.get("locationName"),
        "terminal": location.get("facilitySMDGCode"),
        "status": next((code for code in codes if code in _NOT_CALLING), None),
    }
    return {
        name: str(value) if isinstance(value, str | int) else "" for name, value in record.items()
    }


def _time(call: dict[str, Any], event: str) -> Any:
    stamps = [one for one in _objects(call.get("timestamps")) if one.get("eventTypeCode") == event]
    times = (
        stamp.get("eventDateTime")
        for classifier in _BEST_FIRST
        for stamp in reversed(stamps)
        if stamp.get("eventClassifierCode") == classifier
    )
    return next(filter(None, times), None)
