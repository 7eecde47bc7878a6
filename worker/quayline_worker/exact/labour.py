"""Gangs: how many may be at work in each step, and how many each shift must order."""

from collections.abc import Iterator, Mapping, Sequence

from ortools.sat.python.cp_model import IntVar

from quayline.planning.calendar import NO_LIMIT, DatedShift, Stretch
from quayline_worker.exact.builder import Builder, Number, total
from quayline_worker.exact.port import AxisQuay, Port

# For each quay and step, the cranes on each call there.
Busy = Mapping[tuple[AxisQuay, int], Sequence[Number]]


def add_gangs(build: Builder, port: Port, busy: Busy) -> dict[DatedShift, IntVar]:
    """Keeps the limits, and returns each shift's gangs."""
    ordered: dict[DatedShift, IntVar] = {}
    for step in sorted({step for _, step in busy}) if port.has_labour_rules else ():
        for stretch, quays in _working_together(port, step):
            at_work = total(count for quay in quays for count in busy.get((quay, step), ()))
            if stretch.gangs < NO_LIMIT:
                build.require(at_work <= stretch.gangs)
            if stretch.shift:
                if stretch.shift not in ordered:
                    ordered[stretch.shift] = build.number(0, len(port.rail))
                build.require(at_work <= ordered[stretch.shift])
    return ordered


def _working_together(port: Port, step: int) -> Iterator[tuple[Stretch, list[AxisQuay]]]:
    """The quays that work at each moment of a step at which any of them begins a stretch."""
    calendar, start = port.calendar, step * port.step
    stretches = (
        s for quay in port.quays for s in calendar.stretches(quay, start, start + port.step)
    )
    for minute, stretch in {each.start: each for each in stretches}.items():
        yield (
            stretch,
            [at for quay, at in port.quays.items() if calendar.worked(quay, minute, minute + 1)],
        )
