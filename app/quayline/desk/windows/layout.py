"""Where each window is drawn on a chart of one week."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quayline.desk.windows.supplying import place_of
from quayline.planning.service_windows import WEEK_MIN, ServiceWindow
from quayline.planning.terminal import Quay, Terminal

_USUAL_LENGTH_M = 200


class Stretch(NamedTuple):
    quay: str
    from_m: int
    to_m: int

    def shared_m(self, other: "Stretch") -> int:
        shared = min(self.to_m, other.to_m) - max(self.from_m, other.from_m)
        return max(0, shared) if self.quay == other.quay else 0


class Drawn(NamedTuple):
    """One that has no place of its own is drawn where there is most room, and overlaps nothing."""

    stretch: Stretch
    is_placed: bool
    overlaps: list[str]


def stretch_of(window: ServiceWindow, terminal: Terminal) -> Stretch | None:
    """None unless it has a berth or a position."""
    quay, low = place_of(window, terminal)
    if quay is None or low is None:
        return None
    berth = next((each for each in quay.berths if each.id == window.berth), None)
    usual_m = berth.to_m - berth.from_m if berth else _USUAL_LENGTH_M
    return Stretch(quay.id, low, min(quay.length_m, low + math.ceil(window.length_m or usual_m)))


def lay_out(windows: Sequence[ServiceWindow], terminal: Terminal) -> list[Drawn]:
    placed = {n: at for n, window in enumerate(windows) if (at := stretch_of(window, terminal))}
    spans = [(window.week_minute, 60 * window.hours) for window in windows]
    taken, drawn = dict(placed), []
    for number, window in enumerate(windows):
        beside = [n for n in taken if n != number and _meet(spans[number], spans[n])]
        if own := placed.get(number):
            overlaps = [windows[n].label for n in beside if n in placed and own.shared_m(placed[n])]
            drawn.append(Drawn(own, True, overlaps))
            continue
        others = [taken[n] for n in beside]
        quay, length_m = place_of(window, terminal)[0], window.length_m or _USUAL_LENGTH_M
        quays = [quay] if quay else terminal.quays
        spots = (spot for each in quays for spot in _spots(each, math.ceil(length_m), others))
        taken[number] = min(spots, key=lambda spot: sum(map(spot.shared_m, others)))
        drawn.append(Drawn(taken[number], False, []))
    return drawn


def _meet(one: tuple[int, float], other: tuple[int, float]) -> bool:
    return (other[0] - one[0]) % WEEK_MIN < one[1] or (one[0] - other[0]) % WEEK_MIN < other[1]


def _spots(quay: Quay, length_m: int, others: Sequence[Stretch]) -> Iterator[Stretch]:
    length_m = min(length_m, quay.length_m)
    lows = {0, quay.length_m, *(other.to_m for other in others if other.quay == quay.id)}
    for wanted in sorted({berth.from_m for berth in quay.berths} if quay.is_discrete else lows):
        low = min(wanted, quay.length_m - length_m)
        yield Stretch(quay.id, low, low + length_m)
