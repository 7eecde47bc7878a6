"""The objectives: their names, directions and plain labels."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from quayline.planning.errors import InputError
from quayline.planning.terminal import Terminal

MAX_OBJECTIVES = 3


@dataclass(frozen=True)
class Objective:
    label: str
    unit: str
    maximised: bool = False

    @property
    def sign(self) -> int:
        """Turns a value into one of which less is better, and back."""
        return -1 if self.maximised else 1


OBJECTIVES = {
    "port_time": Objective("Time in port", "h"),
    "waiting": Objective("Waiting", "h"),
    "lateness": Objective("Lateness", "h"),
    "makespan": Objective("Last departure", "h"),
    "cranes": Objective("Cranes used", ""),
    "cost": Objective("Cost", ""),
    "dissatisfaction": Objective("Line dissatisfaction", ""),
    "robustness": Objective("Resilience to delays", "", maximised=True),
    "robustness_spread": Objective("Unevenness of buffers", ""),
    "changes": Objective("Calls changed", ""),
    "gang_shifts": Objective("Gang shifts", ""),
}


def choose_objectives(names: Iterable[str]) -> tuple[str, ...]:
    """The names as a tuple, if they are one to three different objectives."""
    chosen = tuple(names)
    for name in chosen:
        if name not in OBJECTIVES:
            raise InputError(f"{name!r} is not an objective; choose from {', '.join(OBJECTIVES)}")
        if chosen.count(name) > 1:
            raise InputError(f"the objective {name} is given twice")
    if not 1 <= len(chosen) <= MAX_OBJECTIVES:
        raise InputError(f"choose one to {MAX_OBJECTIVES} objectives, not {len(chosen)}")
    return chosen


def objectives_for(terminal: Terminal) -> list[str]:
    """The objectives that can be chosen there, and are worth showing."""
    return [name for name in OBJECTIVES if name != "gang_shifts" or terminal.shifts]


def minimised(values: Mapping[str, float], names: Iterable[str]) -> tuple[float, ...]:
    """The named values, signed so that less is better."""
    return tuple(OBJECTIVES[name].sign * values[name] for name in names)


def natural(point: Iterable[float], names: Iterable[str]) -> dict[str, float]:
    """The reverse of `minimised`."""
    return {name: OBJECTIVES[name].sign * value for name, value in zip(names, point, strict=True)}
