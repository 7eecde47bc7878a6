"""What a benchmark runs: the problems in a folder, and the reference values to reach."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from benchmarks.public_sets import read_correcher, read_kramer, read_santini, short_name
from quayline.planning.errors import InputError
from quayline.planning.objectives import OBJECTIVES, choose_objectives
from quayline.planning.problem import Problem

ROBUST_FRONT = ("port_time", "robustness", "robustness_spread")
REFERENCES = Path(__file__).with_name("reference.csv")


@dataclass(frozen=True)
class Reference:
    """A known value. With `at_most_cranes` it is a point of the front against `cranes`."""

    problem: str
    objective: str
    value: float
    proved: bool = False
    at_most_cranes: int | None = None

    def gap(self, value: float) -> float:
        """Per cent by which `value` is worse; negative if it is better."""
        worse = self.value - value if OBJECTIVES[self.objective].maximised else value - self.value
        # References are rounded, to two decimals at worst.
        if abs(worse) <= 0.005:
            return 0.0
        return 100 * worse / (abs(self.value) or 1)


@dataclass(frozen=True)
class Case:
    """One problem with one choice of objectives."""

    name: str
    path: Path
    objectives: tuple[str, ...]
    references: tuple[Reference, ...] = ()


def family(name: str) -> str:
    return name.partition("-")[0]


def find_problems(folder: Path, patterns: Sequence[str] = ()) -> dict[str, Path]:
    """The problem files under a folder by name; with patterns, those that match one."""
    found = {
        short_name(path): path
        for path in sorted(folder.rglob("*"))
        # A second suffix marks a companion file, such as a front.
        if path.suffixes in ([".json"], [".dat"], [".txt"])
    }
    chosen = {
        name: path
        for name, path in found.items()
        if not patterns or any(fnmatch(name, pattern) for pattern in patterns)
    }
    if not chosen:
        raise InputError(f"no problem in {folder} matches {', '.join(patterns) or '*'}")
    return chosen


def read_problem(path: Path) -> Problem:
    try:
        if path.name.startswith("bcn_"):
            return read_santini(path)
        if path.suffix == ".json":
            return Problem.model_validate_json(path.read_bytes())
        return read_correcher(path) if path.suffix == ".dat" else read_kramer(path)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from error


def read_references(path: Path) -> list[Reference]:
    references = []
    with path.open(newline="", encoding="utf-8-sig") as file:
        for line, row in enumerate(csv.DictReader(file), 2):
            try:
                (objective,) = choose_objectives([row["objective"]])
                cranes = int(row["at_most_cranes"]) if row.get("at_most_cranes") else None
                value, proved = float(row["value"]), row.get("proved") == "yes"
                references.append(Reference(row["problem"], objective, value, proved, cranes))
            except KeyError as error:
                raise InputError(f"{path} has no column {error}") from error
            except (TypeError, ValueError) as error:
                raise InputError(f"{path}, line {line}: {error}") from error
    return references


def cases_with_references(problems: dict[str, Path], references: Sequence[Reference]) -> list[Case]:
    """A case for each reference value, or for each front of them."""
    grouped: dict[tuple[str, tuple[str, ...]], list[Reference]] = {}
    for reference in references:
        if reference.problem in problems:
            against = () if reference.at_most_cranes is None else ("cranes",)
            key = reference.problem, (*against, reference.objective)
            grouped.setdefault(key, []).append(reference)
    return [
        Case(name, problems[name], objectives, tuple(rows))
        for (name, objectives), rows in grouped.items()
    ]


def usual_objective(path: Path) -> str:
    """What a problem without a reference value is solved for."""
    return "cost" if path.suffix == ".dat" else "port_time"
