"""Among plans of equal worth, finding one with fewer crane jobs that are too short.

The search sees only how many cranes a call has. But cranes cannot pass each other, so two changes
in quick succession can push one onto a neighbour and back. That shows only once they are named.
"""

from collections.abc import Iterable

import numpy as np

from quayline_worker.engine.aims import Aim
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.layout import FLEXIBLE, Port, Rows
from quayline_worker.engine.core.naming import jobs_in
from quayline_worker.engine.core.plans import shared_spells

_MOVES_A_TRY = 6
# Against 1 for any job.
_SHORT_JOB = 8
_NAMED_BY = ["position", "begin", "spell_end", "spell_cranes"]


def may_have_short_jobs(port: Port) -> bool:
    return bool(port.rules["crane_mode"] == FLEXIBLE and port.rules["shortest_job"] > 1)


def calmed(annealer: Annealer, stays: Rows, tries: Iterable[object]) -> Rows:
    """A plan with the same objective values. Each try makes a few moves around one short job."""
    port, generator = annealer.goals.port, annealer.generator
    annealer.aim(Aim(1 / annealer.goals.units))
    annealer.start_from(stays)
    worth = annealer.values()
    upheaval, short = _upheaval(port, stays)
    for _ in tries:
        if not short:
            break
        call, time = short[generator.integers(len(short))]
        is_near = (stays["begin"] <= time + port.rules["shortest_job"]) & (
            stays["work_end"] >= time
        )
        annealer.start_from(stays)
        annealer.drift(
            (is_near & (stays["lane"] == stays["lane"][call])).nonzero()[0], _MOVES_A_TRY
        )
        if annealer.state.tally["faults"] or not np.allclose(annealer.values(), worth, 1e-9, 1e-9):
            continue
        candidate = annealer.state.stays[: annealer.calls].copy()
        if np.array_equal(candidate[_NAMED_BY], stays[_NAMED_BY]):
            continue
        if (found := _upheaval(port, candidate))[0] <= upheaval:
            stays, (upheaval, short) = candidate, found
    return stays


def _upheaval(port: Port, stays: Rows) -> tuple[int, list[tuple[int, int]]]:
    """A price for the plan's jobs, and the call and start of each short one."""
    jobs = [
        (call, *job) for call, own in shared_spells(port, stays).items() for job in jobs_in(own)
    ]
    shortest = int(port.rules["shortest_job"])
    short = [(call, begin) for call, begin, end in jobs if end - begin < shortest]
    return len(jobs) + _SHORT_JOB * len(short), short
