"""What each call could do alone in the port: its places, crane counts and times, in steps."""

import math
from dataclasses import dataclass

import numpy as np
from ortools.sat.python.cp_model import Domain

from quayline.planning.call import Call
from quayline.planning.errors import NoPlanError
from quayline.planning.timeline import FOREVER
from quayline_worker.exact.places import Place, Positions, places_for
from quayline_worker.exact.port import Port
from quayline_worker.exact.workload import Workload


@dataclass(frozen=True, eq=False)
class Options:
    call: Call
    places: list[Place]
    positions: Positions
    preferred: int | None
    # Every distance from the preferred position at which the call may lie, in rising order.
    metres_off: Positions
    workload: Workload
    # In steps that are worked throughout.
    shortest_work: int
    longest_work: int
    mooring: int
    unmooring: int
    may_idle: bool
    # Whether idling or the calendar can draw its stay out to any length.
    is_open_ended: bool
    # The buffer beyond which the call's cover grows no more.
    longest_buffer: int
    # In minutes, and set back for a call alongside.
    eta: int
    berthings: Domain
    sailings: Domain
    last_unberth: int
    # Work from this step on is left out of the step-by-step crane rules.
    counted_until: int = FOREVER

    @property
    def shortest_stay(self) -> int:
        return self.mooring + self.shortest_work + self.unmooring

    @property
    def longest_stay(self) -> int:
        if self.is_open_ended:
            return self.last_unberth - int(self.berthings.min())
        return self.mooring + self.longest_work + self.unmooring

    @property
    def work_steps(self) -> range:
        """The steps in which the call may be worked."""
        end = min(self.berthings.max() + self.longest_stay, self.last_unberth) - self.unmooring
        return range(self.berthings.min() + self.mooring, end)

    @property
    def counted_steps(self) -> range:
        return range(self.work_steps.start, min(self.work_steps.stop, self.counted_until))

    @property
    def takes_cranes(self) -> bool:
        return self.workload.counts[-1] > 0


def options_for(port: Port, call: Call) -> Options:
    places = places_for(port, call)
    if not places:
        raise NoPlanError(f"{call.label} fits at no quay or berth that it may use.")
    positions = np.unique(np.concatenate([place.positions for place in places]))
    preferred, metres_off = None, np.array([0])
    if call.preferred_position_m is not None:
        preferred = places[0].quay.zero + call.preferred_position_m
        metres_off = np.unique(np.abs(positions - preferred))
    workload = Workload(port, call, max(len(place.quay.cranes) for place in places))
    lengths = [
        workload.steps(place, count, metres_off[[0, -1]])
        for place in places
        for count in workload.counts
    ]
    is_alongside, minute = call.status == "alongside", port.problem.minute
    # Without cranes there is nothing to wait for.
    takes_cranes = workload.counts[-1] > 0
    may_idle = takes_cranes and (port.rules.idle_alongside or call.status != "expected")
    return Options(
        call=call,
        places=places,
        positions=positions,
        preferred=preferred,
        metres_off=metres_off,
        workload=workload,
        shortest_work=int(np.min(lengths)),
        longest_work=int(np.max(lengths)),
        mooring=0 if is_alongside else port.steps_up(port.rules.mooring_min),
        unmooring=port.steps_up(port.rules.unmooring_min),
        may_idle=may_idle,
        is_open_ended=may_idle or (takes_cranes and port.calendar.has_pauses),
        longest_buffer=math.ceil(max(map(workload.full_cover, places))),
        eta=-port.transit * port.step if is_alongside else minute(call.eta),
        berthings=_berthings(port, call),
        sailings=_transits(port, call.leaving_draft_m),
        last_unberth=minute(call.deadline) // port.step if call.deadline else FOREVER,
    )


def _berthings(port: Port, call: Call) -> Domain:
    if call.status == "expected":
        first = port.steps_up(max(0, port.problem.minute(call.eta)))
        entries = _transits(port, call.draft_m).intersection_with(Domain(first, FOREVER))
        times = entries.addition_with(Domain(port.transit, port.transit))
    else:
        times = Domain(0, 0 if call.status == "alongside" else FOREVER)
    if call.pinned.berth_at is None:
        return times
    pinned = port.problem.minute(call.pinned.berth_at)
    # Empty if the pin is off the grid.
    return times.intersection_with(Domain(port.steps_up(pinned), pinned // port.step))


def _transits(port: Port, draft_m: float | None) -> Domain:
    windows = port.water.windows(draft_m)
    return Domain.from_intervals([[a // port.step, b // port.step] for a, b in windows])
