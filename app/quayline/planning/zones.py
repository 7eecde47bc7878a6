"""Which time zone data is used, and a zone's offsets for those who have no such data."""

import re
import zoneinfo
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from importlib.resources import files
from pathlib import Path

_DAY_MIN = 24 * 60
_RELEASE = re.compile(r"\d{4}[a-z]+")


def use_newest_zones() -> None:
    """Left alone, zoneinfo prefers the system's data however old, and clock rules change."""
    zoneinfo.reset_tzpath(_newest_first(zoneinfo.TZPATH))
    zoneinfo.ZoneInfo.clear_cache()


def _newest_first(system_folders: Sequence[str]) -> list[str]:
    """The folders and that of the tzdata package. Data that names no release comes last."""
    installed = str(files("tzdata") / "zoneinfo")
    return sorted(dict.fromkeys([*system_folders, installed]), key=_release, reverse=True)


def _release(folder: str) -> str:
    """As Linux or macOS notes it, such as "2026b"."""
    for name in ("tzdata.zi", "+VERSION"):
        try:
            with Path(folder, name).open(encoding="ascii", errors="replace") as file:
                if found := _RELEASE.search(file.readline()):
                    return found[0]
        except OSError:
            continue
    return ""


def offsets(zone: zoneinfo.ZoneInfo, first_year: int, last_year: int) -> list[tuple[int, int]]:
    """Minutes since 1970, each with the minutes ahead of UTC that the clocks are from then on."""
    start = _new_year(first_year)
    years = range(first_year, last_year + 1)
    return [(start, _offset(zone, start)), *(each for y in years for each in _changes(zone, y))]


@lru_cache(maxsize=1024)
def _changes(zone: zoneinfo.ZoneInfo, year: int) -> list[tuple[int, int]]:
    """zoneinfo does not list them, so each day on which the offset changes is searched."""
    changes = []
    for before in range(_new_year(year), _new_year(year + 1), _DAY_MIN):
        after, old = before + _DAY_MIN, _offset(zone, before)
        if _offset(zone, after) != old:
            while after - before > 1:
                middle = (before + after) // 2
                before, after = (
                    (middle, after) if _offset(zone, middle) == old else (before, middle)
                )
            changes.append((after, _offset(zone, after)))
    return changes


def _new_year(year: int) -> int:
    return int(datetime(year, 1, 1, tzinfo=UTC).timestamp()) // 60


def _offset(zone: zoneinfo.ZoneInfo, minute: int) -> int:
    time = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(minutes=minute)
    return (time.astimezone(zone).utcoffset() or timedelta()) // timedelta(minutes=1)
