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


def number(value: float | None, digits: int = 0) -> str:
    return "" if value is None else f"{value:,.{digits}f}"


FILTERS = {each.__name__: each for each in (local, local_date, number)}
