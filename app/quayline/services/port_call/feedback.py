"""The standard's answer to an event, and the faults for which one is not read at all."""

import json
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, Field

from quayline.files.schedules.port_call import value_at
from quayline.planning.record import FIRST_YEAR, LAST_YEAR

API_VERSION = "2.0.0"
MAX_EVENT_LENGTH = 20_000
_MAX_MESSAGE_LENGTH = 5000
_MAX_ID_LENGTH = 100
_CLASSIFIERS = ("EST", "REQ", "PLN", "ACT")
_PARTS = ("portCall", "terminalCall", "portCallService", "vessel", "timestamp")
_FLAGS = (
    *("portCall.isOmitted", "terminalCall.isOmitted"),
    *("portCallService.isCanceled", "portCallService.isDeclined"),
)
_IDS = (
    *("eventID", "portCall.portCallID", "portCallService.portCallServiceID"),
    *("terminalCall.terminalCallID", "terminalCall.terminalCallReference"),
)

Severity = Literal["ERROR", "WARN", "INFO"]


class FeedbackElement(BaseModel):
    severity: Severity
    message: str
    property_path: str | None = Field(None, serialization_alias="propertyPath")


def feedback(severity: Severity, message: str, path: str | None = None) -> FeedbackElement:
    # A message may quote its input, and JSON can carry half of a surrogate pair.
    message = message[:_MAX_MESSAGE_LENGTH].encode(errors="replace").decode()
    return FeedbackElement(severity=severity, message=message, property_path=path)


def faults_in(event: Any) -> Iterator[tuple[str, str]]:
    """Each as a path within the event, and what is wrong there. Only what is read is checked."""
    if not isinstance(event, dict):
        yield "", "should be an object"
        return
    if len(json.dumps(event)) > MAX_EVENT_LENGTH:
        yield "", f"is longer than {MAX_EVENT_LENGTH:,} characters"
        return
    checks: tuple[tuple[tuple[str, ...], Callable[[Any], bool], str], ...] = (
        (_PARTS, lambda part: isinstance(part, dict), "an object"),
        (_FLAGS, lambda flag: isinstance(flag, bool), "true or false"),
        (_IDS, _is_id, f"text of at most {_MAX_ID_LENGTH} characters"),
        (
            ("eventUpdatedDateTime", "timestamp.serviceDateTime"),
            _is_time,
            "a date and time with an offset, as in 2027-01-06T14:30:00+01:00",
        ),
        (("movesForecasts",), _are_forecasts, "a list of forecasts that count in whole numbers"),
    )
    for paths, is_sound, wanted in checks:
        for path in paths:
            if (given := value_at(event, path)) is not None and not is_sound(given):
                yield path, f"should be {wanted}"
    if value_at(event, "timestamp.serviceDateTime"):
        if value_at(event, "timestamp.classifierCode") not in _CLASSIFIERS:
            yield "timestamp.classifierCode", f"should be one of {', '.join(_CLASSIFIERS)}"
        for name in ("portCallServiceTypeCode", "portCallServiceEventTypeCode"):
            if not value_at(event, f"portCallService.{name}"):
                yield f"portCallService.{name}", "is needed to tell what the timestamp is of"


def _is_id(given: Any) -> bool:
    return (
        type(given) in (str, int) and str(given).isprintable() and len(str(given)) <= _MAX_ID_LENGTH
    )


def _is_time(given: Any) -> bool:
    try:
        time = datetime.fromisoformat(given)
    except (TypeError, ValueError):
        return False
    return time.tzinfo is not None and FIRST_YEAR < time.year < LAST_YEAR


def _are_forecasts(given: Any) -> bool:
    return isinstance(given, list) and all(
        isinstance(forecast, dict) and _are_counts(forecast) for forecast in given
    )


def _are_counts(units: dict[str, Any], depth: int = 3) -> bool:
    return all(
        depth > 1 and _are_counts(count, depth - 1)
        if isinstance(count, dict)
        else type(count) is int and 0 <= count < 1e9
        for name, count in units.items()
        if name.endswith("Units") and count is not None
    )
