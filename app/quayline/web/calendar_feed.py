"""A link's ships as a calendar that people subscribe to (RFC 5545)."""

from datetime import UTC, timedelta
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone

from quayline.services.following import Followed, Ship
from quayline.web.filters import local

_REFRESH = timedelta(hours=1)


def calendar_feed(told: Followed) -> bytes:
    calendar, name = Calendar(), _text(told.terminal, told.line, separator=": ")
    calendar.add("prodid", "-//Quayline//Berth plan//EN")
    calendar.add("version", "2.0")
    # Each under its standard name, and under the older one that most calendars read.
    calendar.add("name", name)
    calendar.add("x-wr-calname", name)
    calendar.add("refresh-interval", _REFRESH, parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", f"PT{_REFRESH // timedelta(hours=1)}H")
    for ship in told.ships:
        calendar.add_component(_event(told, ship))
    if not told.ships:
        # The format has no calendar without a component.
        calendar.add_component(Timezone.from_tzid("UTC"))
    return bytes(calendar.to_ical())


def _event(told: Followed, ship: Ship) -> Event:
    event, slot, is_cancelled = Event(), ship.slot, ship.state == "cancelled"
    arrival = f"{local(ship.arrive_at, ZoneInfo(told.time_zone))} ({told.time_zone} time)"
    description = (
        _text(ship.line, ship.service, ship.voyage, separator=" · "),
        f"Arrive by {arrival}." if ship.state == "planned" else "",
        _text(f"Version {ship.changed_in}: {ship.vessel} {ship.change}."),
    )
    # Some calendars show a cancelled event like any other.
    summary = _text("Cancelled:" if is_cancelled else None, ship.vessel, ship.voyage)
    for name, value in {
        "uid": str(ship.uid),
        "sequence": ship.changed_in,
        "dtstamp": ship.changed_at,
        "last-modified": ship.changed_at,
        "dtstart": slot.berth_at.astimezone(UTC),
        "dtend": slot.unberth_at.astimezone(UTC) if slot.unberth_at > slot.berth_at else None,
        "summary": summary,
        "location": _text(told.terminal, slot.place, separator=", "),
        "description": "\n".join(filter(None, description)),
        "status": "CANCELLED" if is_cancelled else "CONFIRMED",
        "transp": "TRANSPARENT",
    }.items():
        if value is not None:
            event.add(name, value)
    return event


def _text(*parts: str | None, separator: str = " ") -> str:
    """The format has no way to write a control character."""
    text = separator.join(filter(None, parts))
    return "".join(sign if sign.isprintable() else " " for sign in text)
