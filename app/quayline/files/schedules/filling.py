"""Turning rows into calls, with what the file lacks filled in and marked."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, timedelta
from itertools import count

from pydantic import ValidationError

from quayline.files.questions import counted, quoted
from quayline.files.schedules.fields import FIELDS
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.rows import Row
from quayline.files.schedules.sense import WHOLE_ROW
from quayline.files.vocabulary import squash, words
from quayline.planning.call import WORK_FIELDS, Call
from quayline.planning.service_windows import ServiceWindow
from quayline.planning.terminal import Terminal
from quayline.planning.validation import describe_errors
from quayline.planning.window_matching import Arrival, match_windows

DEFAULT = "the default"
FROM_WINDOW = "from the service's window"
_FROM_STAY = "estimated from ETA to ETD"
_FROM_HOURS = "estimated from the window's hours"
# A window's usual length and moves are better than these, even if it is made or changed later.
GUESSES = (DEFAULT, FROM_WINDOW, _FROM_STAY, _FROM_HOURS)
NO_WORK = "there are no moves, and no stay from ETA to ETD to tell the work"


@dataclass(frozen=True)
class Ship:
    """What earlier calls tell of a vessel."""

    vessel: str
    imo: str | None
    length_m: float | None
    draft_m: float | None


def complete(
    rows: list[Row],
    terminal: Terminal,
    earlier: Iterable[Ship],
    options: ScheduleOptions,
    windows: Sequence[ServiceWindow] = (),
) -> list[Call]:
    """The calls of the rows that are sound. Each of the other rows gets a fault."""
    fleet = _Fleet(earlier, rows)
    ids = unused_ids({row.values.get("id") for row in rows}, len(rows))
    calls, matched = [], _windows_by_place(rows, windows, terminal)
    for place, row in enumerate(rows):
        if "id" not in row.values:
            _fill(row, "id", next(ids), "made up, as the file gives none")
        _fill_ship(row, fleet, options, matched.get(place))
        if row.values.keys().isdisjoint(WORK_FIELDS) and not row.faults.keys() - {"length_m"}:
            _fill_work(row, terminal, options, matched.get(place))
        _check_against(row, terminal)
        if not row.faults and (call := _validated(row)):
            calls.append(call)
    return calls


def _windows_by_place(
    rows: list[Row], windows: Sequence[ServiceWindow], terminal: Terminal
) -> dict[int, ServiceWindow]:
    arrivals = {
        place: Arrival(row.values.get("service"), row.values["eta"].astimezone(UTC))
        for place, row in enumerate(rows if windows else ())
        if "eta" in row.values and "eta" not in row.faults
    }
    return {place: one.window for place, one in match_windows(arrivals, windows, terminal).items()}


def filling_notes(rows: list[Row]) -> list[str]:
    tally = Counter(item for row in rows for item in row.filled.items())
    return [
        f"{_label(name)} of {counted(number, 'call')}: {how}."
        for (name, how), number in tally.items()
    ]


def _label(name: str) -> str:
    return FIELDS[name].label if name in FIELDS else name.capitalize()


def unused_ids(taken: set[str | None], expected: int) -> Iterator[str]:
    digits = max(2, len(str(expected)))
    return (name for number in count(1) if (name := f"C{number:0{digits}}") not in taken)


class _Fleet:
    """The latest known name, length and draft of each vessel, by IMO number and by name."""

    def __init__(self, earlier: Iterable[Ship], rows: list[Row]) -> None:
        self._known: dict[tuple[str, str], tuple[Ship, str]] = {}
        for ship in earlier:
            self._add(ship, "from an earlier call of the vessel")
        for values in (row.values for row in rows):
            ship = Ship(values.get("vessel", ""), values.get("imo"), values.get("length_m"), None)
            self._add(ship, "from another call of the vessel in the file")

    def _add(self, ship: Ship, source: str) -> None:
        for name in ("vessel", "length_m", "draft_m"):
            for key in _keys(ship.vessel, ship.imo) if getattr(ship, name) else ():
                self._known[key, name] = ship, source

    def find(self, row: Row, name: str) -> tuple[object, str] | None:
        imo = row.values.get("imo")
        for key in _keys(row.values.get("vessel", ""), imo):
            ship, source = self._known.get((key, name), (None, ""))
            # Two ships may share a name.
            if ship and (not imo or ship.imo in (None, imo)):
                return getattr(ship, name), source
        return None


def _keys(vessel: str, imo: str | None) -> list[str]:
    name = squash(vessel)
    return [key for key in (imo and f"#{imo}", name not in words("blank") and name) if key]


def _fill(row: Row, name: str, value: object, how: str) -> None:
    row.values[name] = value
    row.filled[name] = how


def _fill_ship(
    row: Row, fleet: _Fleet, options: ScheduleOptions, window: ServiceWindow | None
) -> None:
    values, usual_m = row.values, window and window.length_m
    stand_in = f"IMO {values['imo']}" if "imo" in values else row.texts.get("id")
    for name, default, how in (
        ("length_m", usual_m or options.default_length_m, FROM_WINDOW if usual_m else DEFAULT),
        ("draft_m", options.default_draft_m, DEFAULT),
        ("vessel", stand_in, "its IMO number or id, as the file gives no name"),
    ):
        if name in values or name in row.faults:
            continue
        if found := fleet.find(row, name):
            _fill(row, name, *found)
        elif default:
            _fill(row, name, default, how)
        elif name != "draft_m":
            row.faults[name] = "there is no length" if name == "length_m" else "there is no vessel"


def work_filled_by(terminal: Terminal, options: ScheduleOptions) -> str:
    has_cranes = any(quay.cranes for quay in terminal.quays)
    return options.fill_work or ("moves" if has_cranes else "stay")


def _fill_work(
    row: Row, terminal: Terminal, options: ScheduleOptions, window: ServiceWindow | None
) -> None:
    rules, values = terminal.rules, row.values
    is_timed = work_filled_by(terminal, options) == "stay"
    if window and window.moves and not is_timed:
        _fill(row, "moves", window.moves, FROM_WINDOW)
        return
    stay = (values.get("due", values["eta"]) - values["eta"]) // timedelta(minutes=1)
    hows = "the time that fills ETA to ETD", _FROM_STAY
    if stay <= 0 and window:
        stay = round(60 * window.hours) + terminal.channel.transit_min
        hows = "the time that fills the window", _FROM_HOURS
    if stay <= 0:
        if options.default_moves:
            _fill(row, "moves", options.default_moves, DEFAULT)
        else:
            row.faults["moves"] = NO_WORK
        return
    step = rules.time_step_min
    mooring = sum(math.ceil(part / step) for part in (rules.mooring_min, rules.unmooring_min))
    working = max(1, (stay - terminal.channel.transit_min) // step - mooring) * step
    if is_timed:
        _fill(row, "handling_min", working, hows[0])
    elif "length_m" in values:
        rate = values.get("moves_per_crane_hour", rules.moves_per_crane_hour)
        pace = rate * _usual_cranes(row, terminal) ** rules.interference
        _fill(row, "moves", max(1, int(pace * working / 60)), hows[1])


def _usual_cranes(row: Row, terminal: Terminal) -> int:
    """Midway through the call's range, so that a plan can both speed it up and slow it down."""
    rules, values = terminal.rules, row.values
    room_for = min(rules.max_cranes, int(values["length_m"] // rules.crane_spacing_m))
    most = min(values.get("max_cranes", room_for), max(len(quay.cranes) for quay in terminal.quays))
    fewest: int = values.get("min_cranes") or 1
    return max(fewest, int(fewest + most) // 2)


def _check_against(row: Row, terminal: Terminal) -> None:
    values = row.values
    quays = {quay.id for quay in terminal.quays}
    berths = {berth.id for quay in terminal.quays for berth in quay.berths}
    for name, known, noun in (
        ("quays", quays, "quay"),
        ("pin.quay", quays, "quay"),
        ("handling_min_by_berth", berths, "berth"),
    ):
        given = values.get(name, ())
        for unknown in sorted(({given} if isinstance(given, str) else set(given)) - known):
            row.faults[name] = f"the terminal has no {noun} {quoted(unknown)}"
    if values.get("length_m", 0) > max(quay.length_m for quay in terminal.quays):
        row.doubts["length_m"] = "the vessel is longer than any quay of the terminal"


def _validated(row: Row) -> Call | None:
    try:
        return Call.model_validate(row.to_document())
    except ValidationError as error:
        name = ".".join(map(str, error.errors()[0]["loc"]))
        row.faults[name if name in FIELDS else WHOLE_ROW] = describe_errors(error)[0]
        return None
