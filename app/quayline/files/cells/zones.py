"""Time zones as options give them and as files state them."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

from quayline.files.vocabulary import load
from quayline.planning.errors import InputError

_OFFSET = re.compile(
    r"(?:UTC?|GMT|TU)? ?([-+−]) ?(\d{1,2})(?:[:h]? ?(\d\d)(?:min)?|\.(\d+))?", re.I
)
_DAY = timedelta(days=1)
# The last three have several meanings, so they hold only where the terminal's zone uses them.
ABBREVIATIONS = (*load("words")["zones"], "CST", "IST", "AST")
_ABBREVIATIONS = "|".join(word for word in ABBREVIATIONS if word not in ("Z", "TU"))
_OR = r"(?: ?[/&] ?| or | and )"
ZONE_IN_TEXT = re.compile(
    r"(?P<offset>(?i:UTC?|GMT|TU) ?[-+−] ?\d{1,2}(?:[:h]? ?\d\d(?:min)?|\.\d+)?"
    r"|(?<=\()[-+]\d\d:\d\d(?=\))"
    r"|(?:(?<=(?i:zone) )|(?<=(?i:zone): ))(?:[-+]\d\d:\d\d|\d{4}[EW]\b))"
    r"|(?P<unsigned>(?i:\b(?:zone|fuso):? )[-+−–] ?(?:\d{4}|\d\d\.\d)\b)"
    r"|(?P<name>\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)(?:/[\w-]+)+)"
    r"|(?P<local>(?i:LST ?[/_] ?LDT|\bor daylight"
    r"|(?<!not )adjusted for daylight|heure l[ée]gale|gesetzliche zeit))"
    rf"|(?P<pair>\b(?:{_ABBREVIATIONS})\)?{_OR}(?!UT|GMT|MET|CET)(?:{_ABBREVIATIONS})\b"
    rf"|\bBST{_OR}GMT\b|\bCEST{_OR}CET\b)"
    r"|(?P<standard>\bLST\b|(?i:(?:local )?standard time|not adjusted for daylight))"
    rf"|(?P<abbreviation>(?<![A-Za-z])(?:{_ABBREVIATIONS})(?![A-Za-z])"
    r"|(?i:utc|gmt|zulu)(?![a-z])|(?<=[ (])Z(?=\)|$))"
    r"|(?P<plain>(?i:\blocal time\b|\bortszeit\b|\bhora local\b|\bheure locale\b|\(local\)|\(lt\)))"
)
# Most telling first: "Local time (UTC+8)" is UTC+8.
_PRECEDENCE = ("name", "local", "pair", "offset", "unsigned", "abbreviation", "standard", "plain")
# "Printed 14:02 UTC" dates the printout, and says nothing of the table.
_TIME_OF_PRINTING = re.compile(
    r"(?<![-+\d])(?<![-+] )\d?\d:\d\d(?::\d\d)? ?(?:[AaPp][Mm] )?\(?[A-Z]{2,4}\b(?:[-+]\d[\d:]*)?"
)
# In any other line, WEST is a quay and MET an office.
_ABOUT_TIME = re.compile(
    r"(?i)time|zone|fuso|zeit|heure|hora|tijd|tz|utc|gmt|时|時|시|\([A-Z]{2,4}\)"
)
# Sentences that name a zone in which the table is not.
_OTHER_ZONE = re.compile(
    r"(?i)[^.]*\b(?:add|subtract)\b[^.]*"
    r"|(?:generated|printed|created|exported|updated?|fetched|retrieved|issued?|modified)"
    r"(?: ?\(\w+\)|[-_ ]?(?:at|on|time|date)?[-_ ]?(?:utc|gmt)(?=:))"
)
# As a key, "utc_offset" does not say that times are in UTC.
_OFFSET_KEY = re.compile(
    r"(?i)[\w.]*(?:utc|gmt)[_ ]?offset[_ ]?([a-z]*): ?(?:([-+]?\d{1,5}(?:\.\d+)?)$)?"
)


def parse_zone(name: str) -> tzinfo:
    """An IANA zone, or a fixed offset such as UTC+1."""
    if (fixed := _fixed_offset(name)) is not None:
        return fixed
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(f"{name!r} is not a time zone such as Europe/Madrid or UTC+1.") from None


def _fixed_offset(text: str) -> timezone | None:
    if text.upper() in ("UTC", "GMT", "Z", "ZULU"):
        return UTC
    # 1000E is ten hours east of Greenwich.
    if text[:4].isdecimal() and text[4:] in ("E", "W"):
        text = f"{'+' if text[4] == 'E' else '-'}{text[:4]}"
    match = _OFFSET.fullmatch(text)
    if not match or int(match[2]) > 14 or int(match[3] or 0) > 59:
        return None
    minutes = round(float(f"{match[2]}.{match[4] or 0}") * 60) + int(match[3] or 0)
    return timezone(timedelta(minutes=minutes if match[1] == "+" else -minutes))


@lru_cache(maxsize=256)
def zone_called(text: str, local: tzinfo) -> tzinfo:
    """The fixed offset that an offset or an abbreviation stands for, near the zone `local`."""
    if (fixed := _fixed_offset(text)) is not None:
        return fixed
    if (offset := _seasons(local).get(text.upper())) is not None:
        return timezone(offset)
    hours = load("words")["zones"].get(text.upper())
    if hours is None:
        raise InputError(f"The time zone {text} is unclear. Write it as an offset such as UTC+8.")
    return timezone(timedelta(hours=hours))


def zone_around(lines: list[str], local: tzinfo) -> tzinfo | None:
    """The zone that the lines around a table state, if any."""
    telling = (_OFFSET_KEY.sub(_as_offset, _OTHER_ZONE.sub("", line[:500])) for line in lines)
    return stated_zone("\n".join(filter(_ABOUT_TIME.search, telling)), local)


def _as_offset(key: re.Match[str]) -> str:
    """In hours, minutes or seconds, as its size tells."""
    if not key[2]:
        return "Time zone: "
    size = abs(float(key[2]))
    if key[2][1:].isdecimal() and len(key[2]) == 5 and not key[1] and key[2][1] in "01":
        return f"Time zone: UTC{key[2]}"
    return f"Time zone: UTC{float(key[2]) / (1 if size < 15 else 60 if size < 900 else 3600):+g}"


def stated_zone(text: str, local: tzinfo) -> tzinfo | None:
    """The zone that a header states, if any."""
    text = _TIME_OF_PRINTING.sub("", text.replace("_LDT", "/LDT"))
    found = sorted(ZONE_IN_TEXT.finditer(text), key=lambda m: _PRECEDENCE.index(m.lastgroup or ""))
    if not found:
        return None
    kind, words = found[0].lastgroup, found[0][0]
    if kind == "name":
        return parse_zone(words)
    if kind == "standard":
        return timezone(min(_seasons(local).values()))
    if kind == "unsigned":
        return _zone_of_either_sign(words, local)
    if kind == "pair":
        return _zone_with_seasons(re.findall("[A-Z]+", words), local)
    # "UTC+10, or UTC+11 in summer"
    if len(offsets := {match[0] for match in found if match.lastgroup == "offset"}) > 1:
        return _zone_with_seasons(sorted(offsets), local)
    return local if kind in ("local", "plain") else zone_called(words, local)


def _zone_of_either_sign(text: str, local: tzinfo) -> tzinfo:
    """Hydrographers write "Time zone -0800" for UTC+8, and programmers for UTC-8."""
    digits = re.sub(r"\D", "", text)
    size = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]) * (1 if digits[3:] else 6))
    for offset in (timedelta(), *_seasons(local).values()):
        if abs(offset) == size:
            return timezone(offset)
    raise InputError(
        f"The file says “{text}”, which may be east or west of Greenwich, and is not the time zone "
        f"{local}. Give the time zone of the file's port."
    )


def _zone_with_seasons(abbreviations: list[str], local: tzinfo) -> tzinfo:
    offsets = {zone_called(word, local).utcoffset(None) for word in abbreviations}
    if len(offsets) == 1:
        return zone_called(abbreviations[0], local)
    if offsets != set(_seasons(local).values()):
        raise InputError(
            f"The file's times are in {'/'.join(abbreviations)}, which is not the time zone "
            f"{local}. Give the time zone of the file's port."
        )
    return local


def _seasons(zone: tzinfo) -> dict[str, timedelta]:
    """The zone's offsets in winter and summer, by their abbreviations."""
    year = datetime.now(UTC).year
    times = (datetime(year, month, 15, tzinfo=zone) for month in (1, 7))
    return {time.tzname() or "": time.utcoffset() or timedelta() for time in times}


@lru_cache(maxsize=4096)
def midnight(year: int, month: int, day: int, zone: tzinfo) -> datetime:
    """The day's start: at a fixed offset, which is quicker, unless the clocks change near it."""
    start = datetime(year, month, day, tzinfo=zone)
    is_steady = (start - _DAY).utcoffset() == (start + 2 * _DAY).utcoffset()
    return at_fixed_offset(start, zone) if is_steady else start


def clock_change(time: datetime) -> str | None:
    """Whether a change of the clocks has "skipped" or "repeated" a local time."""
    if isinstance(time.tzinfo, timezone):
        return None
    before, after = (time.replace(fold=fold).timestamp() for fold in (0, 1))
    return None if before == after else "skipped" if after < before else "repeated"


def at_fixed_offset(time: datetime, zone: tzinfo) -> datetime:
    """At the offset that the zone then has. Times of one named zone compare by the wall clock."""
    if isinstance(time.tzinfo, timezone) and time.utcoffset() == zone.utcoffset(time):
        return time
    local = datetime.fromtimestamp(time.timestamp(), zone)
    return local.astimezone(timezone(local.utcoffset() or timedelta()))
