"""Giving every call alongside a place. Where reports clash, the nearest reading that fits."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from quayline.desk.actuals import named_place
from quayline.desk.updating.packing import Hull, Quayside, Sureness
from quayline.desk.updating.progress import is_long_overdue, share_left
from quayline.desk.updating.whereabouts import Standing
from quayline.planning.problem import Problem
from quayline.planning.stays import Place
from quayline.planning.terminal import Berth, Quay, Terminal


def moor(standings: Sequence[Standing], problem: Problem, now: datetime) -> dict[str, Place]:
    """The places, by call. A standing that finds none is changed, and says why in its notes."""
    hulls = {}
    for standing in (each for each in standings if each.state == "alongside"):
        hull = _hull(standing, problem)
        standing.left = share_left(standing, problem, now, hull.quay.id)
        if not standing.is_assumed and is_long_overdue(standing, problem, now):
            _has_sailed(standing, "its work was due to end over a day ago")
        else:
            hulls[hull] = standing
    quayside = Quayside()
    in_turn = sorted(hulls, key=lambda hull: (-hull.sureness, hulls[hull].berthed_at))
    for is_yielding in (False, True):
        turn = [hull for hull in in_turn if _gives_way(hulls[hull], hull) == is_yielding]
        # First all who can have their own place, so that none loses it to one who was displaced.
        for hull in [hull for hull in turn if not quayside.add(hull, only_there=True)]:
            _lay_elsewhere(quayside, hull, hulls[hull], problem)
    places = quayside.places()
    for hull, standing in hulls.items():
        if hull.call in places and (note := _displacement(standing, hull, places[hull.call])):
            standing.notes.append(note)
    _hold_back_the_blocked(standings, places)
    return places


def spot_at(terminal: Terminal, hull_m: int, quay: Quay, berth: Berth) -> int:
    """Where a ship lies of which only the berth is known: so as to leave the most room."""
    if quay.is_discrete:
        return berth.from_m
    rules = terminal.rules
    step, margin = rules.position_step_m, math.ceil(rules.margin_m + rules.margin_fraction * hull_m)
    lowest, highest = -(-margin // step), (quay.length_m - hull_m - margin) // step
    if berth.from_m <= margin:
        wanted = lowest
    elif berth.to_m >= quay.length_m - margin:
        wanted = highest
    else:
        wanted = (berth.from_m + berth.to_m - hull_m) // (2 * step)
    return max(0, min(max(wanted, lowest), highest) * step)


def planned_quay(standing: Standing, problem: Problem) -> Quay | None:
    """Its quay in the plan in force. One renamed since is known by its place in the list."""
    if standing.old is None or standing.stay is None:
        return None
    quays, before = problem.terminal.quays, list(standing.old.quays)
    by_name = {quay.id: quay for quay in quays}
    name = standing.stay.quay.id
    if name not in by_name and len(quays) == len(before):
        return quays[before.index(name)]
    return by_name.get(name)


def _hull(standing: Standing, problem: Problem) -> Hull:
    call, said, stay = standing.call, standing.actual.reported, standing.stay
    quay, berth = named_place(said, problem.terminal)
    planned = planned_quay(standing, problem)

    def lying(quay: Quay, position_m: int, sureness: Sureness) -> Hull:
        return Hull(call.id, call.hull_m, problem.margin_m(call), quay, position_m, sureness)

    if stay and planned and standing.is_settled and not standing.is_assumed:
        is_exact = said.position_m is not None
        return lying(planned, stay.position_m, Sureness.FIXED if is_exact else Sureness.SETTLED)
    if quay and said.position_m is not None:
        at = said.position_m
        if quay.is_discrete:
            inside = berth.id if berth else quay.main_berth(at, at + call.hull_m)
            at = next((each.from_m for each in quay.berths if each.id == inside), at)
        return lying(quay, at, Sureness.MEASURED)
    if stay and planned and quay in (None, planned):
        if berth is None:
            return lying(planned, stay.position_m, Sureness.BY_PLAN)
        if planned.main_berth(stay.position_m, stay.position_m + call.hull_m) == berth.id:
            return lying(planned, stay.position_m, Sureness.BY_BERTH)
    if quay and berth:
        return lying(quay, spot_at(problem.terminal, call.hull_m, quay, berth), Sureness.BY_BERTH)
    quay = quay or next(iter(problem.quays_for(call)), problem.terminal.quays[0])
    wish = call.pinned.position_m or call.preferred_position_m or problem.margin_m(call)
    return lying(quay, wish, Sureness.GUESSED)


def _gives_way(standing: Standing, hull: Hull) -> bool:
    """Whether another ship reported at its place means that it is not there."""
    is_done = not standing.left and standing.actual.status != "berthed"
    return standing.is_assumed or (is_done and hull.sureness >= Sureness.MEASURED)


def _lay_elsewhere(quayside: Quayside, hull: Hull, standing: Standing, problem: Problem) -> None:
    label = standing.call.label
    if standing.is_assumed and not standing.was_alongside:
        _has_not_berthed(standing)
        return
    if _gives_way(standing, hull):
        if not standing.left:
            _has_sailed(standing, "its work is done and another ship lies at its place")
            return
        hull = replace(hull, sureness=Sureness.GUESSED)
    elif hull.sureness == Sureness.BY_PLAN:
        hull = replace(hull, sureness=Sureness.GUESSED)
    others = [quay for quay in problem.terminal.quays if quay is not hull.quay]
    elsewhere = (replace(hull, quay=quay, sureness=Sureness.GUESSED) for quay in others)
    if quayside.add(hull) or any(map(quayside.add, elsewhere)):
        return
    if standing.left:
        standing.state = "expected"
        standing.notes.append(
            f"{label} is said to be alongside, but no quay has room for it beside the others. "
            "It is planned as waiting, with the work that it has left."
        )
    else:
        _has_sailed(standing, "its work is done and no quay has room for it")


def _displacement(standing: Standing, hull: Hull, place: Place) -> str | None:
    said, at, label = standing.actual.reported, place.position_m, standing.call.label
    berth = place.berth or place.quay.main_berth(at, at + hull.length_m)
    where = f"{place.quay.id} {at} m{f' ({berth})' if berth else ''}"
    if standing.is_settled and (place.quay, at) == (hull.quay, hull.wish_m):
        if standing.is_displaced:
            return f"{label} did not fit where it is said to lie, and stays at {where}."
        if said.berth in (None, berth) or said.position_m is not None:
            return None
        return f"{label} is listed at {said.berth}, but takes two berths, so it stays at {where}."
    if standing.is_settled:
        return f"{label} was taken to lie at {hull.wish_m} m, but that no longer fits: now {where}."
    if said.position_m is not None and (place.quay, at) != (hull.quay, hull.wish_m):
        named = f"{hull.quay.id} {said.position_m} m"
    elif said.position_m is None and said.berth not in (None, berth):
        named = f"berth {said.berth}"
    elif said.quay not in (None, place.quay.id):
        named = f"quay {said.quay}"
    elif standing.was_alongside:
        return f"{label} has shifted to {where}, as reported."
    elif hull.sureness == Sureness.GUESSED:
        return f"Nothing says just where {label} lies, so it is put at {where}."
    else:
        return None
    return f"{label} is said to lie at {named}, where it does not fit. The nearest room is {where}."


def _hold_back_the_blocked(standings: Sequence[Standing], places: dict[str, Place]) -> None:
    """A call cannot have come and gone as planned if a ship that came before still lies there."""
    lying = [(each, places[each.call.id]) for each in standings if each.call.id in places]
    for standing in standings:
        stay, berthed = standing.stay, standing.berthed_at
        if standing.state not in ("departed", "leaving") or not (stay and standing.is_assumed):
            continue
        if berthed and any(
            place.quay.id == stay.quay.id
            and place.position_m < stay.hull_end_m
            and stay.position_m < place.position_m + other.call.hull_m
            and not (other.is_assumed or standing.was_alongside)
            and (other.berthed_at or berthed) <= berthed
            for other, place in lying
        ):
            _has_not_berthed(standing)


def _has_not_berthed(standing: Standing) -> None:
    standing.state, standing.left, standing.is_assumed = "expected", 1, False
    standing.notes.append(
        f"{standing.call.label} was to have berthed by now, but another ship is reported at its "
        "place. It is planned as waiting."
    )


def _has_sailed(standing: Standing, reason: str) -> None:
    standing.state, standing.is_assumed = "departed", False
    standing.notes.append(f"{standing.call.label} is taken to have sailed, as {reason}.")
