"""How templates write times and numbers."""

from datetime import datetime
from zoneinfo import ZoneInfo


def _in_zone(time: datetime, zone: ZoneInfo | str) -> datetime:
    return time.astimezone(ZoneInfo(zone) if isinstance(zone, str) else zone)


def local(time: datetime | None, zone: ZoneInfo | str) -> str:
    """Mon 4 Jan 14:20"""
    if time is None:
        return ""
    time = _in_zone(time, zone)
    return f"{time:%a} {time.day} {time:%b %H:%M}"


def local_date(time: datetime | None, zone: ZoneInfo | str) -> str:
    """Mon 4 Jan 2027"""
    if time is None:
        return ""
    time = _in_zone(time, zone)
    return f"{time:%a} {time.day} {time:%b %Y}"


def local_input(time: datetime | None, zone: ZoneInfo | str) -> str:
    """The value of a datetime-local input."""
    return "" if time is None else f"{_in_zone(time, zone):%Y-%m-%dT%H:%M}"


def number(value: float | None, digits: int = 0) -> str:
    return "" if value is None else f"{value:,.{digits}f}"


def duration(minutes: float | None) -> str:
    """45 min, 3 h or 3 h 20"""
    if minutes is None:
        return ""
    hours, rest = divmod(round(minutes), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest:02}" if rest else f"{hours} h"


FILTERS = {each.__name__: each for each in (local, local_date, local_input, number, duration)}
