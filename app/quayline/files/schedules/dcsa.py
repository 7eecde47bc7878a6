"""DCSA's vessel schedules and Port Call events, as a table with a row for each call."""

from collections.abc import Iterator
from typing import Any

from quayline.files.schedules.port_call import calls_of, is_event
from quayline.files.schedules.trade import trade_grid
from quayline.files.tables.grid import Grid

# Omitted, blanked, in dry dock and out of service.
_NO_CARGO_CALL = ("OMIT", "BLNK", "DRYD", "OOSV")
_PILOT, _BERTH = "PBPL", "BRTH"
_ACTUAL, _EXPECTED = ("ACT",), ("EST", "PLN")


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
    return trade_grid(records, note)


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
        # An ETA is at the channel's outer end, and an ETD is at the berth.
        "eta": _time(call, "ARRI", _EXPECTED, _PILOT, _BERTH),
        "due": _time(call, "DEPA", _EXPECTED, _BERTH, _PILOT),
        "arrived_at": _time(call, "ARRI", _ACTUAL, _PILOT),
        "berthed_at": _time(call, "ARRI", _ACTUAL, _BERTH),
        "unberthed_at": _time(call, "DEPA", _ACTUAL, _BERTH, _PILOT),
        "port": location.get("UNLocationCode") or location.get("locationName"),
        "terminal": location.get("facilitySMDGCode"),
        "status": next((code for code in codes if code in _NO_CARGO_CALL), None),
    }


def _time(call: dict[str, Any], event: str, classifiers: tuple[str, ...], *places: str) -> Any:
    """By the first of the classifiers that it has, and then by the first of the places."""
    stamps = [one for one in _objects(call.get("timestamps")) if one.get("eventTypeCode") == event]
    times = (
        stamp.get("eventDateTime")
        for classifier in classifiers
        for place in places
        for stamp in reversed(stamps)
        if stamp.get("eventClassifierCode") == classifier
        and (stamp.get("facilityTypeCode") or _BERTH) == place
    )
    return next(filter(None, times), None)
