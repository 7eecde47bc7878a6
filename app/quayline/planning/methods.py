"""The methods that a run may name. Listed here so that the pages need not import a solver."""

from collections.abc import Iterable
from importlib.util import find_spec

from quayline.planning.calendar import WorkCalendar
from quayline.planning.errors import InputError
from quayline.planning.objectives import objectives_for
from quayline.planning.problem import Problem

DEFAULT_METHOD = "engine"

METHODS = {
    "engine": "Quayline's own search",
    "fcfs": "First come, first served",
    "exact": "Exact (CP-SAT)",
    "aemohco": "AEMOHCO (Zhong 2022)",
    "mohco": "MOHCO (Zhong 2022)",
    "moga-sa": "MOGA+SA (Rodriguez-Molins 2014)",
    "nsga2": "NSGA-II (Rodriguez-Molins 2014)",
    "spea2": "SPEA2+ (Rodriguez-Molins 2014)",
    "mpso": "MPSO (Hsu 2020)",
    "pso": "PSO (Hsu 2020)",
    "ga": "Genetic algorithm (Jiao 2018)",
    "hpso": "Hybrid PSO (Jiao 2018)",
    "hsa": "Hybrid simulated annealing (Jiao 2018)",
    "imocs": "IMOCS (Zhang 2025, reconstructed)",
    "mocs": "MOCS (Zhang 2025, reconstructed)",
}
_KEEP_EVERY_RULE = ("engine", "fcfs", "exact")


def installed_methods() -> dict[str, str]:
    return {
        name: label for name, label in METHODS.items() if name != "exact" or find_spec("ortools")
    }


def choose_method(name: str) -> str:
    if name not in METHODS:
        raise InputError(f"{name!r} is not a method; choose from {', '.join(METHODS)}")
    if name not in installed_methods():
        raise InputError("the exact method needs CP-SAT: install the extra quayline[exact]")
    return name


def refuse_unkept_rules(method: str, problem: Problem, objectives: Iterable[str]) -> None:
    """Raise InputError if the problem has a rule that the method would ignore, or no such aim."""
    terminal = problem.terminal
    if set(objectives) - set(objectives_for(terminal)):
        raise InputError(f"gang_shifts needs shifts, and {terminal.name} has none")
    if method in _KEEP_EVERY_RULE:
        return
    # `idle_alongside` only allows more, so a method that never idles keeps it.
    unkept, longest_m = WorkCalendar(problem).rules, max(call.length_m for call in problem.calls)
    if not all(crane.can_work(longest_m) for quay in terminal.quays for crane in quay.cranes):
        unkept.append("crane sizes (max_vessel_m)")
    if unkept:
        raise InputError(
            f"the method {method} cannot plan with {' or '.join(unkept)}; "
            f"choose from {', '.join(_KEEP_EVERY_RULE)}"
        )
