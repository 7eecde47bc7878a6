"""What one cell says of a time: its date, its time of day and its zone."""

import re
import unicodedata
from collections.abc import Callable
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from quayline.files.cells.days import PLAIN, TOKENS, UNIX_ZERO, Day, parse_days
from quayline.files.cells.zones import ABBREVIATIONS
from quayline.files.vocabulary import squash, words
from quayline.planning.record import FIRST_YEAR, LAST_YEAR

_DAY_SECONDS = 86_400
# Nearly every cell is a date and then a time of this form. Both recur, so both are cached.
_USUAL_CLOCK = re.compile(
    r"([01]\d|2[0-3]|\d(?=[:h]))[:h]?([0-5]\d)(?::([0-5]\d)(?:\.0+)?)?"
    r"(?: ([AP])M)?(Z|[-+]\d\d:\d\d)?"
)
_SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)
_UNIX_TIME = re.compile(r"(?:/date\()?(1\d{9})(?:\d{3})?(?:\.\d+)?(?:(?:[-+]\d{4})?\)/)?")
_HALF_DAYS = r"오전|上午|午前|오후|下午|午後|\b[ap]m\b"
_AFTERNOON = ("p", "오후", "下午", "午後")
_ZONES = "|".join(ABBREVIATIONS).lower()
_AFTER_CLOCK = (
    r" ?(?P<half>[ap]\.? ?m\b\.?)?"
    r" ?\(?(?P<zone>(?:utc|gmt)? ?[-+]\d\d?(?::?\d\d)?(?![\d/.:-])"
    rf"|(?:{_ZONES})\b)?\)?"
)
_CLOCKS = [
    re.compile(pattern + _AFTER_CLOCK)
    for pattern in (
        rf"(?P<before>{_HALF_DAYS})? ?(?<![\d+])(?P<hour>\d\d?) ?[:hu時时시] ?"
        r"(?P<minute>\d\d)[分분]?(?::(?P<second>\d\d(?:[.,]\d+)?))?",
        r"(?<![\d/.-])(?P<hour>\d\d?)(?:\.(?P<minute>\d\d))?(?= ?[ap]\.?m\b)",
        r"(?<![\d/.-])(?P<hour>\d\d?) ?(?:h|時|时|시)$",
        # 0830 and 08.30 are times only beside a date.
        r"(?:(?<=\S[ t])|(?<=\d{4}[-/])|(?<=/\d\d-))"
        r"(?P<hour>\d\d?)\.?(?P<minute>\d\d)(?P<second>\d\d)?(?![\d/.])",
    )
]
# Rarer forms, each with its rewriting as a usual one.
_REWRITINGS: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"^((?:19|20|21)\d\d)([01]\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?)$", r"\1-\2-\3 \4:\5"),
    (r"^(20\d\d) ?(\d\d) ?(\d\d) ?(\d\d)$", r"\1-\2-\3 \4:00"),
    (r"^(\d\d)(\d\d)(20\d\d) ?(\d\d)(\d\d)$", r"\1/\2/\3 \4:\5"),
    # Databases write 06.30.00, and radio messages 120630Z JAN 27.
    (r"^([^:]*\d)[ -](\d\d)\.(\d\d)\.(\d\d)(?:\.\d+)?(?=$| ?[ap]m)", r"\1 \2:\3:\4"),
    (r"^(\d\d)(\d\d)(\d\d) ?(z?)(?:lt)? ?([a-z]{3} ?\d+)$", r"\1 \5 \2:\3\4"),
    (r"^([01]\d|2[0-3])([0-5]\d) ?(?:hrs?|lt)? (?=\d+[-/. ]\w+[-/. ]\d{4}$)", r"\1:\2 "),
    (r"^(\d\d?[-/.]\w+[-/.](?:\d\d){1,2}) ?[/@-] ?(\d\d)(\d\d)(?: ?(?:hrs?|lt))?$", r"\1 \2:\3"),
    # The zone's name after its offset.
    (r"(?<=[-+]\d{4}) \([a-z ]+\)$|(?<=[-+]\d\d:\d\d)\[.+\]$", ""),
    # The years of Taiwan, Japan and Thailand.
    (r"^1[01]\d(?=[/.年])", lambda year: str(int(year[0]) + 1911)),
    (r"^令和 ?(\d\d?)", lambda year: str(int(year[1]) + 2018)),
    (r"(?<![\d:])25[5-9]\d(?!\d)", lambda year: str(int(year[0]) - 543)),
]
# Spreadsheets and databases give a bare time the day on which their calendar starts.
_DAY_ZERO = re.compile(
    r"^(?:1899-12-3[01]|19[07]0-01-0[01]|(?:12/30|30[./]12)[./]1899|0?1[./]0?1[./]19[07]0)[T ]"
)
# What databases write for no date.
_NO_DATE = re.compile(
    r"(?:000[01]-0[01]-0[01]|(?:1753|19[07]0)-01-01|0?1[./]0?1[./](?:0001|19[07]0))[T 0:.Z]*(?:AM)?"
    r"|9999-12-31.*|/Date\(-\d+.*"
)
# "06:00-08:00" is a stretch of time. Only a machine's form of a time ends in an offset like that.
_STRETCH = re.compile(r"(?<![\d:])\d\d?:?\d\d-\d\d:?\d\d$")
# In capitals, (EST) is a zone.
_ESTIMATE = re.compile(r"\((?:[EAP]|[Ee]st\.?)\)$")
_HALF_DAY = re.compile(r"(?i)(.{3,30}?)[ -]\(?([ap])\.?m\.?\)?")
_BARE_CLOCK = re.compile(r"(\d\d?)[.,]?(\d\d)(?: ?(?:h|hrs?|lt))?|(\d\d?)")
_COMPACT_CLOCK = re.compile(r"(?:[01]?\d|2[0-4])?[0-5]\d|\d")
_DAY_FRACTION = re.compile(r"0?[.,]\d+")


class Stamp(NamedTuple):
    """What one cell says of a time."""

    # The day under each order that gives a real date. Empty for a bare time of day.
    days: dict[str, Day]
    seconds: float | None = None
    zone: str | None = None


def parse_stamp(cell: str) -> Stamp | None:
    """A date, a time of day or both; None if the cell is none of these."""
    if not 0 < len(cell) <= 80:
        return None
    cut = 10 if cell[10:11] == "T" else cell.rfind(" ", 0, -3)
    day, rest = cell[:cut], cell[cut + 1 :]
    if cut > 0 and (clock := _usual_clock(rest)) and (days := parse_days(day)):
        # Four bare digits may be the year.
        may_be_year = rest.isdecimal() and (" " in day or not _have_years(days))
        is_stretch = cell[cut] == " " and clock[1] and _STRETCH.search(rest)
        if not may_be_year and not is_stretch:
            return Stamp(days, *clock)
    return _parse_freely(cell)


@lru_cache(maxsize=4096)
def _usual_clock(text: str) -> tuple[int, str | None] | None:
    """The seconds and the zone."""
    if not (match := _USUAL_CLOCK.fullmatch(text)):
        return None
    hour, minute, second = (int(digits or 0) for digits in match.groups()[:3])
    if match[4] and hour <= 12:
        hour = hour % 12 + 12 * (match[4] == "P")
    elif match[4]:
        return None
    return hour * 3600 + minute * 60 + second, match[5]


@lru_cache(maxsize=8192)
def _parse_freely(cell: str) -> Stamp | None:
    text = unicodedata.normalize("NFKC", _ESTIMATE.sub("", cell))
    text = text.lower().replace("−", "-").strip("*~ ")
    if _SERIAL.fullmatch(text):
        return _counted_from(_SERIAL_ZERO, float(text.replace(",", ".")) * _DAY_SECONDS, None)
    if unix := _UNIX_TIME.fullmatch(text):
        return _counted_from(UNIX_ZERO, int(unix[1]), "Z")
    for form, usual in _REWRITINGS:
        text = re.sub(form, usual, text)
    for pattern in _CLOCKS:
        if (clock := pattern.search(text)) and (stamp := _around_clock(text, clock)):
            if stamp.zone and _STRETCH.search(text) and not re.match(r"\d{4}-\d\d-", text):
                return None
            # In "3 Jan 2024" the last number is the year, not 20:24.
            lost_year = not _have_years(stamp.days) and parse_days(text)
            return Stamp(parse_days(text)) if lost_year and pattern is _CLOCKS[-1] else stamp
    return Stamp(days) if ":" not in text and (days := parse_days(text)) else None


def parse_half_day(cell: str) -> Stamp | None:
    """The middle of a morning or an afternoon, as which agents give a time that is days off."""
    half = _HALF_DAY.fullmatch(cell)
    days = parse_days(half[1]) if half and not parse_stamp(cell) else {}
    return Stamp(days, (6 if half[2] in "Aa" else 18) * 3600) if half and days else None


def is_no_date(cell: str) -> bool:
    return bool(_NO_DATE.fullmatch(cell))


def may_be_stretch(cell: str) -> bool:
    """Whether "2027-03-15 06:00-08:00" could end at eight, instead of being eight behind UTC."""
    return cell[10:11] == " " and bool(_STRETCH.search(cell))


def parse_clock(cell: str) -> Stamp | None:
    """A cell of a column known to hold times of day, where 830 and 0.354 are times too."""
    if _DAY_FRACTION.fullmatch(cell) and (len(cell) != 4 or int(cell[2:]) > 59 or cell[2:] == "25"):
        return Stamp({}, round(float(cell.replace(",", ".")) * _DAY_SECONDS))
    if bare := _BARE_CLOCK.fullmatch(cell.lower()):
        cell = f"{bare[1] or bare[3]}:{bare[2] or '00'}"
    stamp = parse_stamp(_DAY_ZERO.sub("", cell))
    return stamp if stamp and not stamp.days else None


def with_zeros(clocks: list[str]) -> list[str]:
    """A spreadsheet makes 15 of 0015, which beside 630 and 1845 is not three in the afternoon."""
    whole = [cell for cell in clocks if cell.isdecimal()]
    is_compact = any(len(cell) > 2 for cell in whole) and all(map(_COMPACT_CLOCK.fullmatch, whole))
    return [c.zfill(4) if c.isdecimal() else c for c in clocks] if is_compact else clocks


def _have_years(days: dict[str, Day]) -> bool:
    return all(year for year, _, _ in days.values())


def _counted_from(zero: date, seconds: float, zone: str | None) -> Stamp | None:
    days, rest = divmod(round(seconds), _DAY_SECONDS)
    day = zero + timedelta(days)
    if not FIRST_YEAR <= day.year < LAST_YEAR:
        return None
    return Stamp({PLAIN: (day.year, day.month, day.day)}, rest, zone)


def _around_clock(text: str, clock: re.Match[str]) -> Stamp | None:
    parts = clock.groupdict()
    hour, minute = int(parts["hour"]), int(parts.get("minute") or 0)
    second = float((parts.get("second") or "0").replace(",", "."))
    if half := parts["half"] or parts.get("before"):
        is_afternoon = half.startswith(_AFTERNOON)
        if hour > 12 and not is_afternoon:
            return None
        hour = hour % 12 + 12 * is_afternoon if hour < 24 else hour
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second >= 60 or seconds > _DAY_SECONDS:
        return None
    rest = f"{text[: clock.start()].removesuffix('t')} {text[clock.end() :]}"
    zone = parts["zone"] and parts["zone"].strip().upper()
    # Beside a time of day, 12.01 is a date.
    if days := parse_days(re.sub(r"^ *(\d\d\.\d\d) *$", r"\1.", rest) if ":" in clock[0] else rest):
        return Stamp(days, seconds, zone)
    is_bare = all(squash(token) in words("date_fillers") for token in TOKENS.findall(rest))
    return Stamp({}, seconds, zone) if is_bare else None
