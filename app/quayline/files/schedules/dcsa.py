"""DCSA's vessel schedules and Port Call events, as a table with a row for each call."""

from collections.abc import Iterator
from typing import Any

from quayline.files.schedules.port_call import calls_of, is_event
from quayline.files.tables.grid import Grid
from quayline.files.tables.nesting import cell_text
from quayline.files.tables.records import rotations_grid

# Omitted, blanked, in dry dock and out of service.
_NO_CARGO_CALL = ("OMIT", "BLNK", "DRYD", "OOSV")
_BEST_FIRST = ("ACT", "EST", "PLN")
# An ETA is at the channel's outer end, and an ETD is at the berth.
_PLACES = {"ARRI": ("PBPL", "BRTH"), "DEPA": ("BRTH", "PBPL")}


def dcsa_grid(document: Any) -> Grid | None:
    """None if the document is something else."""
    objects = list(_objects(document))
    if services := [item for item in objects if "vesselSchedules" in item]:
        records = [
            _record(service, vessel, call)
            for service in services
            for vessel in _objects(service["vesselSchedules"])
            for call in _objects(vessel.get("transportCalls"))
        ]
        note = "Read as a DCSA schedule: actual times before estimated before planned."
    elif events := [
        e for item in objects for e in _objects(item.get("events", item)) if is_event(e)
    ]:
        records = calls_of(events)
        note = "Read as DCSA Port Call events: a row for each call, by its latest events."
    else:
        return None
    return rotations_grid([{k: cell_text(v) for k, v in one.items()} for one in records], note)


def _objects(value: Any) -> Iterator[dict[str, Any]]:
    return (
        item for item in (value if isinstance(value, list) else [value]) if isinstance(item, dict)
    )


def _record(
    service: dict[str, Any], vessel: dict[str, Any], call: dict[str, Any]
) -> dict[str, Any]:
    location = next(_objects(call.get("location")), {})
    # The list of codes replaces the single one where both are given.
    codes = call.get("statusCodes")
    codes = codes if isinstance(codes, list) else [call.get("statusCode")]
    return {
        "id": call.get("transportCallReference"),
        "vessel": vessel.get("vesselName") or vessel.get("name"),
        # Dummy vessels share made-up numbers.
        "imo": None if vessel.get("isDummyVessel") is True else vessel.get("vesselIMONumber"),
        "line": vessel.get("vesselOperatorSMDGLinerCode"),
        "service": service.get("carrierServiceCode"),
        "voyage": call.get("carrierImportVoyageNumber"),
        "eta": _time(call, "ARRI"),
        "due": _time(call, "DEPA"),
        "port": location.get("UNLocationCode") or location.get("locationName"),
        "terminal": location.get("facilitySMDGCode"),
        "status": next((code for code in codes if code in _NO_CARGO_CALL), None),
    }


def _time(call: dict[str, Any], event: str) -> Any:
    stamps = [one for one in _objects(call.get("timestamps")) if one.get("eventTypeCode") == event]
    times = (
        stamp.get("eventDateTime")
        for classifier in _BEST_FIRST
        for place in _PLACES[event]
        for stamp in reversed(stamps)
        if stamp.get("eventClassifierCode") == classifier
        and (stamp.get("facilityTypeCode") or "BRTH") == place
    )
    return next(filter(None, times), None)
