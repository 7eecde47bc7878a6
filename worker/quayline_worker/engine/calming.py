"""Among plans of all but equal worth, finding one with fewer crane jobs that are too short.

The search sees only how many cranes a call has. But cranes cannot pass each other, so two changes
in quick succession can push one onto a neighbour and back. That shows only once they are named.
"""

from collections.abc import Iterable

import numpy as np

from quayline_worker.engine.aims import FEW_CALLS, Aim
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import FLEXIBLE, Port, Rows
from quayline_worker.engine.core.plans import shared_work

_MOVES_A_TRY = 3
# Against 1 for any job.
_SHORT_JOB = 8
# With one objective, this is what a short job is worth in typical stays, up to this share in all.
_JOB_PRICE, _MOST_LOSS = 0.025, 0.002
_NAMED_BY = ["position", "begin", "spell_end", "spell_cranes"]


def may_have_short_jobs(port: Port) -> bool:
    return bool(port.rules["crane_mode"] == FLEXIBLE and port.rules["shortest_job"] > 1)


def calmed(annealer: Annealer, stays: Rows, tries: Iterable[object], to_beat: Rows) -> Rows:
    """Each try makes a few moves around one short job. A plan of a front keeps its values, and
    none gets worse than those `to_beat`, which the search started from."""
    goals, generator = annealer.goals, annealer.generator
    annealer.aim(Aim(1 / goals.units))
    annealer.start_from(stays)
    worst = values = annealer.values()
    may_lose = len(values) == 1 and annealer.calls > FEW_CALLS
    if may_lose:
        worst = np.minimum(values + _MOST_LOSS * np.abs(values), to_beat.min(initial=np.inf))
    worst = worst + 1e-9 * (1 + np.abs(worst))
    upheaval, short = _upheaval(goals.port, stays)
    for _ in tries:
        if not short:
            break
        near = _near(goals.port, stays, *short[generator.integers(len(short))])
        warmth = _JOB_PRICE if may_lose and generator.random() < 0.5 else goals.tie_break_weight
        annealer.drift(near, _MOVES_A_TRY, warmth)
        candidate, new_values = annealer.state.stays[: annealer.calls], annealer.values()
        if np.array_equal(candidate[_NAMED_BY], stays[_NAMED_BY]):
            continue
        if not annealer.state.tally["faults"] and (new_values <= worst).all():
            new_upheaval, new_short = _upheaval(goals.port, candidate)
            loss = ((new_values - values) / goals.units).sum() * _SHORT_JOB / _JOB_PRICE
            if new_upheaval + loss <= upheaval + 1e-6:
                stays, values = candidate.copy(), new_values
                upheaval, short = new_upheaval, new_short
                continue
        annealer.start_from(stays)
    return stays


def _near(port: Port, stays: Rows, call: int, time: int) -> Rows:
    is_near = (stays["begin"] <= time) & (stays["work_end"] >= time - port.rules["shortest_job"])
    return np.flatnonzero(is_near & (stays["lane"] == stays["lane"][call]))


def _upheaval(port: Port, stays: Rows) -> tuple[int, list[tuple[int, int]]]:
    """A price for the plan's jobs, and the call and end of each short one."""
    pieces = shared_work(port, stays)
    price = pieces["new_jobs"].sum() + _SHORT_JOB * pieces["short_jobs"].sum()
    return int(price), pieces[["call", "end"]][pieces["short_jobs"] > 0].tolist()
