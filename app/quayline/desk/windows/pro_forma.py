"""The calls of some weeks, made from the windows alone."""

import random
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from quayline.desk.windows.lateness import Lateness
from quayline.planning.call import Call
from quayline.planning.errors import InputError
from quayline.planning.service_windows import WEEK, ServiceWindow, on_clocks
from quayline.planning.terminal import Terminal
from quayline.planning.window_matching import Match, punctuality


class UsualCall(NamedTuple):
    """The call has only its length and work. The rest is for its window to supply."""

    call: Call
    match: Match


def usual_calls(
    window: ServiceWindow, name: str, monday: date, late_min: Sequence[int], terminal: Terminal
) -> list[UsualCall]:
    """A call a week from that Monday on, each so many minutes late. Ids start with `name`."""
    if window.length_m is None:
        raise InputError(f"The window {window.label} needs a usual length to stand for a ship.")
    calls = []
    for week, minutes in enumerate(late_min):
        turn, late = window.in_week(monday + week * WEEK, terminal.zone), timedelta(minutes=minutes)
        eta = turn.opens + late - timedelta(minutes=terminal.channel.transit_min)
        call = Call.model_validate(
            {
                "id": f"{name}-{week + 1}",
                "vessel": f"{window.service[:150]} {turn.opens.day} {turn.opens:%b}",
                "service": window.service,
                "eta": on_clocks(eta, terminal.zone),
                "length_m": window.length_m,
                **_work(window, terminal),
            }
        )
        calls.append(UsualCall(call, Match(turn, late, punctuality(window, late))))
    return calls


def pro_forma(
    windows: Sequence[ServiceWindow],
    terminal: Terminal,
    monday: date,
    weeks: int,
    lateness: Lateness,
    seed: int = 0,
) -> list[UsualCall]:
    rng = random.Random(seed)
    calls = (
        usual_calls(window, f"W{number}", monday, lateness.draw(window, weeks, rng), terminal)
        for number, window in enumerate(windows, 1)
    )
    return sorted((each for own in calls for each in own), key=lambda each: each.call.eta)


def _work(window: ServiceWindow, terminal: Terminal) -> dict[str, int]:
    if window.moves and any(quay.cranes for quay in terminal.quays):
        return {"moves": window.moves}
    rules = terminal.rules
    step = rules.time_step_min
    mooring = sum(-(-part // step) for part in (rules.mooring_min, rules.unmooring_min))
    return {"handling_min": max(1, round(60 * window.hours) // step - mooring) * step}
