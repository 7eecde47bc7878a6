"""Weekly windows from the calls of a past schedule."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from statistics import median, median_high
from typing import Any, NamedTuple

from quayline.analysis.report import Report
from quayline.desk.actuals import Facts, named_place
from quayline.desk.windows.supplying import misplaced
from quayline.planning.service_windows import (
    WEEK,
    WEEK_MIN,
    ServiceWindow,
    day_and_time,
    service_key,
)
from quayline.planning.shifts import DAY_MIN
from quayline.planning.terminal import Terminal

# Services change with the seasons, so older calls say little.
_REMEMBERED = 26 * WEEK
_MOST_CALLS, _MOST_A_WEEK = 100, 7
# A call with no other within this time is a stray of the list.
_APART = 2 * WEEK
_ROUNDING_MIN = 30
_SCATTERED_H = 24


class PastCall(NamedTuple):
    """`berths` is when it was due at the berth. What was only guessed is None."""

    service: str
    line: str | None
    berths: datetime
    hours: float
    length_m: float | None
    moves: int | None
    place: Facts


class Proposed(Report):
    """`calls` is how many it rests on. One with a `doubt` is not taken unless asked for."""

    window: ServiceWindow
    calls: int | None = None
    remark: str | None = None
    doubt: str | None = None


def propose_windows(calls: Iterable[PastCall], terminal: Terminal) -> list[Proposed]:
    in_order = sorted(calls, key=lambda call: call.berths)
    strays = _strays(in_order)
    usual = [call for call in in_order if call not in strays]
    fleets = defaultdict(list)
    for call in usual:
        if usual[-1].berths - call.berths < _REMEMBERED:
            fleets[service_key(call.service)].append(call)
    proposed = [
        _proposed(group, terminal, _doubt(group, fleet, usual))
        for fleet in fleets.values()
        for group in _by_window(fleet[-_MOST_CALLS:], terminal)
    ]
    lone = {service_key(call.service): call for call in in_order if call in strays}
    for call in (call for name, call in lone.items() if name not in fleets):
        doubt = "Its call is weeks away from all the others."
        proposed.append(Proposed(window=_window([call], terminal), calls=1, doubt=doubt))
    unique = {each.window.key: each for each in proposed}
    return [unique[key] for key in sorted(unique)]


def _strays(in_order: Sequence[PastCall]) -> set[PastCall]:
    lone = {
        call
        for place, call in enumerate(in_order)
        if all(
            other is call or abs(other.berths - call.berths) > _APART
            for other in in_order[max(0, place - 1) : place + 2]
        )
    }
    return lone if len(lone) < len(in_order) else set()


def _week_minute(call: PastCall, terminal: Terminal) -> int:
    local = call.berths.astimezone(terminal.zone)
    return local.weekday() * DAY_MIN + 60 * local.hour + local.minute


def _after(minute: int, other: int) -> int:
    """The shorter way round the week, below zero if `minute` is the earlier."""
    return (minute - other + WEEK_MIN // 2) % WEEK_MIN - WEEK_MIN // 2


def _by_window(fleet: Sequence[PastCall], terminal: Terminal) -> list[list[PastCall]]:
    """A group for each call that the service makes in a week: k-medoids round the week."""
    # Calls less than a quarter of a week short of whole weeks apart are of different weeks.
    weeks = int((fleet[-1].berths - fleet[0].berths) / WEEK + 1.25)
    minutes = [_week_minute(call, terminal) for call in fleet]
    count = min(max(1, int(len(fleet) / weeks + 0.49)), _MOST_A_WEEK, len(set(minutes)))

    def best_beside(others: list[int]) -> int:
        gaps = [min((abs(_after(at, c)) for c in others), default=WEEK_MIN) for at in minutes]
        return min(
            sorted(set(minutes) - set(others)),
            key=lambda centre: sum(
                min(gap, abs(_after(at, centre))) for at, gap in zip(minutes, gaps, strict=True)
            ),
        )

    centres: list[int] = []
    # Each is chosen given those before it, and then again given all the others.
    for _ in range(2 * count):
        centres = centres[1:] if len(centres) == count else centres
        centres.append(best_beside(centres))
    groups = defaultdict(list)
    for call, at in zip(fleet, minutes, strict=True):
        groups[min(centres, key=lambda centre: abs(_after(at, centre)))].append(call)
    return list(groups.values())


def _doubt(
    group: Sequence[PastCall], fleet: Sequence[PastCall], every: Sequence[PastCall]
) -> str | None:
    if every[-1].berths - group[-1].berths > 3 * WEEK:
        return "It has not called in the schedule's last three weeks."
    # A list of eight days would else put both its Thursdays' ships into one.
    if not group[1:] and group[0] is not fleet[0] and group[0].berths - every[0].berths >= WEEK:
        return "It may be the next week's ship of the service's other window."
    return None


def _proposed(group: Sequence[PastCall], terminal: Terminal, doubt: str | None) -> Proposed:
    window = _window(group, terminal)
    off_h = median_high(
        abs(_after(_week_minute(call, terminal), window.week_minute)) / 60 for call in group
    )
    return Proposed(
        window=window,
        calls=len(group),
        remark=f"Its calls are {off_h:.0f} h apart in the week." if off_h > _SCATTERED_H else None,
        doubt=doubt,
    )


def _window(group: Sequence[PastCall], terminal: Terminal) -> ServiceWindow:
    minutes = [_week_minute(call, terminal) for call in group]
    # Of two that are as central, the earlier: ships are more often late than early.
    opens = min(
        minutes,
        key=lambda centre: (
            sum(abs(_after(at, centre)) for at in minutes),
            sum(_after(centre, at) for at in minutes),
        ),
    )
    lengths = [call.length_m for call in group if call.length_m]
    moves = [call.moves for call in group if call.moves]
    window = ServiceWindow.model_validate(
        day_and_time(round(opens / _ROUNDING_MIN) * _ROUNDING_MIN)
        | {
            "service": group[-1].service,
            "line": _commonest(call.line for call in group),
            "hours": min(
                max(1, round(median(call.hours for call in group))), WEEK / timedelta(hours=1)
            ),
            "length_m": max(1, round(median_high(lengths))) if lengths else None,
            "moves": round(median(moves)) if moves else None,
        }
    )
    placed = window.replace(**_usual_place([call.place for call in group], terminal))
    return placed.replace(position_m=None) if misplaced(placed, terminal) else placed


def _usual_place(places: Sequence[Facts], terminal: Terminal) -> dict[str, Any]:
    named = [(*named_place(place, terminal), place.position_m) for place in places]
    quay_id = _commonest(quay.id for quay, _, _ in named if quay)
    there = [(berth, at) for quay, berth, at in named if quay and quay.id == quay_id]
    positions = [at for _, at in there if at is not None]
    berth_id = _commonest(berth.id for berth, _ in there if berth)
    if quay_id and positions and not (berth_id and terminal.quay(quay_id).is_discrete):
        return {"quay": quay_id, "position_m": median_high(positions)}
    return {"berth": berth_id} if berth_id else {"quay": quay_id if terminal.quays[1:] else None}


def _commonest(names: Iterable[str | None]) -> str | None:
    tally = Counter(filter(None, names))
    return tally.most_common(1)[0][0] if tally else None
