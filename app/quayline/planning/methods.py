"""The methods that a run may name. Listed here so that the pages need not import a solver."""

from importlib.util import find_spec

from quayline.planning.errors import InputError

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
