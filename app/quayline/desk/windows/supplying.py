"""What a window gives to a call that lacks it. The solvers see only ordinary fields."""

import math
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from quayline.desk.actuals import Facts, named_place
from quayline.desk.updating.mooring import spot_at
from quayline.planning.call import Call
from quayline.planning.empty_port import options
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Problem
from quayline.planning.service_windows import ServiceWindow
from quayline.planning.terminal import Quay, Terminal
from quayline.planning.window_matching import Match

_PLACE = ("quays", "preferred_position_m")


class Wants(NamedTuple):
    """A call's window, the fields that hold a mere guess, and those that a planner has set."""

    match: Match
    guessed: Collection[str] = ()
    edited: Collection[str] = ()


def place_of(
    window: ServiceWindow, terminal: Terminal, length_m: float | None = None
) -> tuple[Quay | None, int | None]:
    """Its quay and the low end of a hull there, as far as the terminal still has its place."""
    quay, berth = named_place(Facts(quay=window.quay, berth=window.berth), terminal)
    if quay is None:
        return None, None
    if window.position_m is not None or berth is None:
        return quay, window.position_m
    length_m = length_m or window.length_m
    return quay, spot_at(terminal, math.ceil(length_m), quay, berth) if length_m else berth.from_m


def misplaced(window: ServiceWindow, terminal: Terminal) -> str | None:
    """Why the terminal has no such place, if it has not."""
    quay, berth = named_place(Facts(quay=window.quay, berth=window.berth), terminal)
    if window.quay and all(each.id != window.quay for each in terminal.quays):
        return f"there is no quay {window.quay!r}"
    if window.berth and not berth:
        return f"there is no berth {window.berth!r}"
    if quay and window.quay not in (None, quay.id):
        return f"berth {window.berth} is at quay {quay.id}, not at {window.quay}"
    if window.position_m is not None and quay is None:
        return "a position needs a quay, as the terminal has several"
    room = max(each.length_m for each in ([quay] if quay else terminal.quays))
    if (window.position_m or 0) + (window.length_m or 1) > room:
        return f"the ship would reach past the end of the quay, at {room:,} m"
    return None


def supplies(
    problem: Problem, wants: Mapping[str, Wants], priority: float
) -> dict[str, dict[str, Any]]:
    """By call, the values that its window gives it."""
    calls = (call for call in problem.calls if call.id in wants)
    given = {call.id: _supply(call, wants[call.id], problem.terminal, priority) for call in calls}
    if tied := [name for name, values in given.items() if "quays" in values]:
        prepared = prepare(supplied(problem.model_copy(update={"tide": None}), given))
        for name in tied:
            if not _suits_its_quay(prepared, name, wants[name].match):
                given[name] = {key: at for key, at in given[name].items() if key not in _PLACE}
    return given


def supplied(problem: Problem, given: Mapping[str, Mapping[str, Any]]) -> Problem:
    calls = (call.replace(**given[call.id]) if call.id in given else call for call in problem.calls)
    return problem.model_copy(update={"calls": tuple(calls)})


def _supply(call: Call, wants: Wants, terminal: Terminal, priority: float) -> dict[str, Any]:
    match, window = wants.match, wants.match.window
    values: dict[str, Any] = {}
    if "length_m" in wants.guessed and window.length_m:
        values["length_m"] = window.length_m
    if "moves" in wants.guessed and window.moves:
        values["moves"] = window.moves
    offered: dict[str, Any] = {"line": window.line}
    if match.is_on_window and match.turn.opens + match.late < match.turn.closes:
        offered["due"] = match.turn.closes
    if not any(name in wants.edited for name in _PLACE):
        offered |= _place(call, match, terminal, values.get("length_m", call.length_m))
    for name, value in offered.items():
        if getattr(call, name) is None and name not in wants.edited:
            values[name] = value
    if match.is_on_window and call.priority == 1 != priority and "priority" not in wants.edited:
        values["priority"] = priority
    return {name: value for name, value in values.items() if value is not None}


def _place(call: Call, match: Match, terminal: Terminal, length_m: float) -> dict[str, Any]:
    quay, position_m = place_of(match.window, terminal, length_m)
    is_placed = call.preferred_position_m is not None or call.pinned.position_m is not None
    if quay is None or is_placed or call.handling_min_by_berth:
        return {}
    allowed = [call.pinned.quay] if call.pinned.quay else call.quays
    if list(allowed or (each.id for each in terminal.quays)) == [quay.id]:
        return {"preferred_position_m": position_m}
    # The model has no preferred quay, only a required one. A ship off its window goes where it can.
    if allowed or not match.is_on_window:
        return {}
    return {"quays": (quay.id,), "preferred_position_m": position_m}


def _suits_its_quay(prepared: Prepared, call_id: str, match: Match) -> bool:
    """A window must not hold a ship to a quay that is too small for it, or closed."""
    visit = prepared.visits[call_id]
    span = map(prepared.problem.minute, (match.turn.opens, match.turn.closes))
    return any(options(prepared, visit)) and not any(prepared.closures_in(visit.quays[0].id, *span))
