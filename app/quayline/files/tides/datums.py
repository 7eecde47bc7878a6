"""The level from which a tide table measures its heights."""

import re
from typing import NamedTuple

from quayline.files.cells.numbers import Numbers

_CHART_DATUM = re.compile(
    r"(?:\b|(?<=\bm))(?:MLLW|LLWLT|MLWS|LAT(?![.:]? ?[-+:=\d])|A?CD|SKN|ZH)\b|(?i:\bmllw\b"
    r"|chart ?datum|lowest astronomical|mean lower low|seekartennull|z[ée]ro hydrogr\w*"
    r"|cero hidrogr\w*|sj[øo]kartnull|기본수준면|약최저저조면|理论最低潮面|最低水面)"
)
_OTHER_DATUM = re.compile(
    r"(?:\b|(?<=\bm))(?:MTL|MLW|MHH?W|STND|NAVD ?(?:88)?|NGVD ?(?:29)?|IGLD|CGVD\w*|NAP|NHN|PNP"
    r"|TAW|TWVD|A?OD[NM]?|AHD|NN2000|DVR90|RH2000|IGN69|NMM|T\.P)\b"
    r"|(?i:\ba?msl\b|mean sea level|ordnance datum|height datum|station datum|gauge zero"
    r"|pegelnull|od.?malin|n[ií]vel m[eé]dio|niveau moyen|livello medio"
    r"|平均海平?面|平均海水面|標高|평균해수?면)"
)
_ABOUT_DATUM = re.compile(
    r"(?i)datum|above|relative|r[ée]f[ée]ren[cz]|refer+ed|reflevel|hoedanigheid|bezug|über|t\.o\.v|heights?\b"
    r"|levels?\b|predictions?\b|hauteur|altura|altezz|基准|基準|기준"
)
# "MSL is 2.1 m above chart datum" and "2.7 m below MSL" only say where that level lies.
_LEVEL_IN_PASSING = re.compile(
    rf"(?:{_OTHER_DATUM.pattern})(?:(?: is| ?[:=])? \+?\d+[.,]\d|以?下)"
    rf"|below (?:the )?(?:{_OTHER_DATUM.pattern})"
)
# In German and Dutch, "Datum: 4.1.2027" is a date.
_DECLARED = re.compile(r"(?i)\W*[\w .]{0,30}?(?:datum|referred to) ?[:=] ?([^\W\d][^.,;]{0,40})$")
_LIFT = re.compile(r"Chart datum above that: (.+)")


class Datum(NamedTuple):
    name: str
    # What to add to a height to have it above chart datum, if that is known.
    offset_m: float | None


def names_chart_datum(header: str) -> bool:
    return bool(_CHART_DATUM.search(_spaced(header)))


def names_other_datum(header: str) -> bool:
    return bool(_OTHER_DATUM.search(_spaced(header)))


def _spaced(header: str) -> str:
    """Keys run their words together: Water_Level_LAT, AboveLocalMSL."""
    return re.sub(r"_|(?<=[a-z]{2})(?=[A-Z]{2})", " ", header)


def stated_datum(header: str, remarks: list[str]) -> Datum | None:
    """By the header of the heights, else by a line "Datum: …", else by any line about levels."""
    lines = [line[:500].replace("_", " ") for line in remarks]
    declared = [found[1] for found in map(_DECLARED.match, lines) if found]
    # A reply may repeat the datum that was asked for, and then give the one that it used.
    names = sorted((name.upper() for name in declared), key=names_chart_datum)
    about = [_LEVEL_IN_PASSING.sub("", line) for line in lines if _ABOUT_DATUM.search(line)]
    for line in (_spaced(header), *names, *about):
        chart, other = _CHART_DATUM.search(line), _OTHER_DATUM.search(line)
        if chart and (not other or chart.start() < other.start()):
            return Datum(chart[0], 0.0)
        if other:
            return Datum(other[0], _stated_offset(lines))
    return Datum(declared[0], None) if declared else None


def _stated_offset(lines: list[str]) -> float | None:
    lift = next(filter(None, map(_LIFT.fullmatch, lines)), None)
    try:
        return -Numbers().read(lift[1]) if lift else None
    except ValueError:
        return None
