"""A ship's place as the quay speaks of it: by bollard, and by bow and stern."""

import re
from typing import Literal, NamedTuple

from quayline.planning.call import Call
from quayline.planning.terminal import Quay

Side = Literal["port", "starboard"]

# Further than this from any bollard, the nearest one's name alone would mislead.
NEAR_M = 25

_SIDE = re.compile(r"(?:(p|ps|pst|port)|s|sb|sst|stb|stbd|starboard)(?:side)?(?:to|alongside)?")


class HullEnd(NamedTuple):
    at_m: int
    bollard: str | None


class Lie(NamedTuple):
    """The hull's two ends, `low` nearer to the zero mark. `bow` and `stern` are the same two, or
    None unless both the call's side and the quay's `zero_mark` are known."""

    low: HullEnd
    high: HullEnd
    bow: HullEnd | None
    stern: HullEnd | None


def side_to(text: str | None) -> Side | None:
    """The side that lies to the quay, if the text names one."""
    match = _SIDE.fullmatch(re.sub(r"[\s._-]", "", (text or "").lower()))
    return None if match is None else "port" if match[1] else "starboard"


def heads_up(quay: Quay, side: Side | None) -> bool | None:
    """Whether the bow points away from the zero mark.

    Seen from the quay, a ship that lies starboard side to has its bow on the right.
    """
    if side is None or quay.zero_mark is None:
        return None
    return (side == "starboard") == (quay.zero_mark == "left")


def bollard_at(quay: Quay, metres: int) -> str | None:
    """The nearest bollard: "12", or "12 +40 m" for a place far from it. Of two, the lower."""
    if not quay.bollards:
        return None
    nearest = min(quay.bollards, key=lambda each: (abs(each.at_m - metres), each.at_m))
    off = metres - nearest.at_m
    return nearest.id if abs(off) <= NEAR_M else f"{nearest.id} {off:+} m"


def lie_of(quay: Quay, call: Call, position_m: int) -> Lie:
    ends = (position_m, position_m + call.hull_m)
    low, high = (HullEnd(metres, bollard_at(quay, metres)) for metres in ends)
    is_up = heads_up(quay, side_to(call.side))
    if is_up is None:
        return Lie(low, high, None, None)
    return Lie(low, high, high, low) if is_up else Lie(low, high, low, high)


def bollards_in_words(quay: Quay, call: Call, position_m: int) -> str | None:
    """Such as "bow at bollard 25, stern at 12", or "bollards 12 to 25" where the bow is not known.

    None for a quay without bollards.
    """
    if not quay.bollards:
        return None
    low, high, bow, stern = lie_of(quay, call, position_m)
    if bow and stern:
        return f"bow at bollard {bow.bollard}, stern at {stern.bollard}"
    return f"bollards {low.bollard} to {high.bollard}"
