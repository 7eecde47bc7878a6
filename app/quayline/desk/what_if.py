"""What-ifs: copies of a problem with more cranes or gangs, more water or quicker work."""

from itertools import count, islice
from typing import Annotated

from pydantic import Field

from quayline.planning.errors import InputError
from quayline.planning.problem import Problem
from quayline.planning.record import Name, Record
from quayline.planning.shifts import Shift
from quayline.planning.terminal import Crane, CraneCount, CraneRate, Depth, Quay, Terminal


class WhatIf(Record):
    """`add_cranes` maps quays to numbers of cranes, and `add_gangs` shifts to numbers of gangs.

    `no_tide` lifts the channel's depth limit.
    """

    add_cranes: dict[Name, Annotated[CraneCount, Field(ge=1)]] = Field(default_factory=dict)
    add_gangs: dict[Name, Annotated[CraneCount, Field(ge=1)]] = Field(default_factory=dict)
    channel_depth_m: Depth | None = None
    no_tide: bool = False
    moves_per_crane_hour: CraneRate | None = None

    def describe(self) -> str:
        parts = [
            f"{number} more {'crane' if number == 1 else 'cranes'} at {quay}"
            for quay, number in self.add_cranes.items()
        ]
        parts += [
            f"{number} more {'gang' if number == 1 else 'gangs'} in the {shift} shift"
            for shift, number in self.add_gangs.items()
        ]
        if self.no_tide:
            parts.append("no tide")
        elif self.channel_depth_m is not None:
            parts.append(f"a channel {self.channel_depth_m:g} m deep")
        if self.moves_per_crane_hour:
            parts.append(f"{self.moves_per_crane_hour:g} moves a crane hour")
        return ", ".join(parts)


def suppose(problem: Problem, what_if: WhatIf) -> Problem:
    if not what_if.describe():
        raise InputError("A what-if must change something: cranes, gangs, water or the work rate.")
    if what_if.no_tide and what_if.channel_depth_m is not None:
        raise InputError("Give a channel depth or no tide, not both.")
    terminal = problem.terminal
    if unknown := what_if.add_cranes.keys() - {quay.id for quay in terminal.quays}:
        raise InputError(f"There is no quay {min(unknown)!r}.")
    channel, rules = terminal.channel, terminal.rules
    if what_if.no_tide or what_if.channel_depth_m is not None:
        channel = channel.replace(depth_m=what_if.channel_depth_m)
    if what_if.moves_per_crane_hour:
        rules = rules.replace(moves_per_crane_hour=what_if.moves_per_crane_hour)
    quays = [
        _with_cranes(terminal, quay, what_if.add_cranes.get(quay.id, 0)) for quay in terminal.quays
    ]
    shifts = _with_gangs(terminal, what_if.add_gangs)
    terminal = terminal.replace(quays=quays, shifts=shifts, channel=channel, rules=rules)
    return problem.replace(terminal=terminal, tide=None if what_if.no_tide else problem.tide)


def _with_gangs(terminal: Terminal, more: dict[str, int]) -> list[Shift]:
    """Every shift of that name gets them. The schedule's own limits on gangs still count."""
    for name in more:
        named = [shift for shift in terminal.shifts if shift.name == name]
        if not named:
            raise InputError(f"There is no shift {name!r}.")
        if not any(shift.gangs for shift in named):
            raise InputError(f"The {name} shift has no limit on gangs to raise.")
    return [
        shift.replace(gangs=shift.gangs and shift.gangs + more.get(shift.name, 0))
        for shift in terminal.shifts
    ]


def _with_cranes(terminal: Terminal, quay: Quay, number: int) -> Quay:
    """New cranes join the high end of the rail, so that the present plan stays valid."""
    taken = {crane.id for each in terminal.quays for crane in each.cranes}
    names = (name for serial in count(1) if (name := f"{quay.id}-new{serial}") not in taken)
    return quay.replace(cranes=[*quay.cranes, *(Crane(id=name) for name in islice(names, number))])
