"""Which week's turn of which window a call belongs to, by its service and its date."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Generic, Literal, NamedTuple, TypeVar

from quayline.planning.service_windows import WEEK, DatedWindow, ServiceWindow, service_key
from quayline.planning.terminal import Terminal

# A ship that is earlier than this has come to some other arrangement.
MOST_EARLY = timedelta(hours=24)
# Ships are more often late than early, so an hour early is as far off as two hours late.
_EARLY_WEIGHT = 2
# No time of the week is further off a weekly window, even when the clocks change.
_FURTHEST = WEEK * _EARLY_WEIGHT / (_EARLY_WEIGHT + 1) + timedelta(hours=2)

Key = TypeVar("Key")
# An extra ship has no turn of its own: others of its service fit the nearest ones better.
Punctuality = Literal["on_window", "late", "early", "extra"]


class Arrival(NamedTuple):
    """At the channel's outer end. `first_eta` is the time with which it was first announced."""

    service: str | None
    eta: datetime
    first_eta: datetime | None = None


class Match(NamedTuple):
    """`late` is from the opening until the ship can be at the berth; below zero if it is early."""

    turn: DatedWindow
    late: timedelta
    punctuality: Punctuality

    @property
    def window(self) -> ServiceWindow:
        return self.turn.window

    @property
    def is_on_window(self) -> bool:
        return self.punctuality == "on_window"


class _Ship(NamedTuple, Generic[Key]):
    key: Key
    at_berth: datetime
    # The time by which it is matched, and the turns that are near enough to it, in order.
    anchor: datetime
    turns: list[DatedWindow]


class _Choice(NamedTuple):
    """The turn of one ship, by its number, after the choices for those before it."""

    ship: int
    turn: DatedWindow
    before: "_Choice | None"


def match_windows(
    arrivals: Mapping[Key, Arrival], windows: Iterable[ServiceWindow], terminal: Terminal
) -> dict[Key, Match]:
    """For each call whose service has a window. A turn goes to one ship at most."""
    by_service = defaultdict(list)
    for window in windows:
        by_service[service_key(window.service)].append(window)
    fleets: dict[str, list[_Ship[Key]]] = defaultdict(list)
    for key, arrival in arrivals.items():
        if own := by_service.get(name := service_key(arrival.service)):
            fleets[name].append(_ship(key, arrival, own, terminal))
    matches = {}
    for fleet in fleets.values():
        fleet.sort(key=lambda ship: ship.anchor)
        taken = _share_out(fleet)
        for number, ship in enumerate(fleet):
            turn = taken.get(number) or _nearest(ship.anchor, ship.turns)
            late = ship.at_berth - turn.opens
            verdict = punctuality(turn.window, late) if number in taken else "extra"
            matches[ship.key] = Match(turn, late, verdict)
    return matches


def punctuality(window: ServiceWindow, late: timedelta) -> Punctuality:
    if late > timedelta(hours=window.grace_h):
        return "late"
    return "early" if late < -MOST_EARLY else "on_window"


def _ship(
    key: Key, arrival: Arrival, windows: Sequence[ServiceWindow], terminal: Terminal
) -> _Ship[Key]:
    transit = timedelta(minutes=terminal.channel.transit_min)
    at_berth = arrival.eta + transit
    anchors = [at_berth]
    # A ship that was announced for its window and has slipped five days is not early for the next.
    if arrival.first_eta and timedelta() < arrival.eta - arrival.first_eta < WEEK:
        anchors.append(arrival.first_eta + transit)
    ways = (_Ship(key, at_berth, at, _turns_near(at, windows, terminal)) for at in anchors)
    return min(ways, key=lambda way: _distance(way.anchor, _nearest(way.anchor, way.turns)))


def _turns_near(
    time: datetime, windows: Sequence[ServiceWindow], terminal: Terminal
) -> list[DatedWindow]:
    span = time - _FURTHEST, time + _FURTHEST / _EARLY_WEIGHT
    turns = (turn for window in windows for turn in window.opening_in(*span, terminal.zone))
    return sorted(turns, key=lambda turn: turn.opens)


def _distance(time: datetime, turn: DatedWindow) -> timedelta:
    return max(time - turn.opens, (turn.opens - time) * _EARLY_WEIGHT)


def _nearest(time: datetime, turns: Sequence[DatedWindow]) -> DatedWindow:
    return min(turns, key=lambda turn: _distance(time, turn))


def _share_out(fleet: Sequence[_Ship[Key]]) -> dict[int, DatedWindow]:
    """The turns that leave a service's ships least far off in all, by dynamic programming.

    Ships take turns in order. For each last turn taken, only the best way there is kept.
    """
    long_ago = fleet[0].anchor - WEEK
    best: dict[datetime, tuple[timedelta, _Choice | None]] = {long_ago: (timedelta(), None)}
    for number, ship in enumerate(fleet):
        # The ship may go without a turn, and the turns before its own no longer matter.
        ways = [
            (last if last >= ship.turns[0].opens else long_ago, off + _FURTHEST, choice)
            for last, (off, choice) in best.items()
        ]
        ways += [
            (turn.opens, off + _distance(ship.anchor, turn), _Choice(number, turn, choice))
            for last, (off, choice) in best.items()
            for turn in ship.turns
            if turn.opens > last
        ]
        best = {}
        for last, off, choice in sorted(ways, key=lambda way: way[1]):
            best.setdefault(last, (off, choice))
    choice, taken = next(iter(best.values()))[1], {}
    while choice:
        taken[choice.ship], choice = choice.turn, choice.before
    return taken
