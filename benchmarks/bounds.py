"""How close a run's bound is to the best plan: `python -m benchmarks.bounds FOLDER`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from benchmarks.cases import (
    REFERENCES,
    find_problems,
    read_problem,
    read_references,
    usual_objective,
)
from benchmarks.command import Folder, Patterns, Threads, note, run_command
from benchmarks.tables import figure, markdown
from quayline.analysis.bounds import simple_bounds
from quayline.planning.objectives import OBJECTIVES
from quayline_worker.solve import Limit, solve, warm_up

_HEADER = ("Problem", "Objective", "Best known", "Empty port", "Bound", "Below the best")
# References are rounded, to two decimals at worst.
_ROUNDING = 0.005


def main(
    folder: Folder,
    patterns: Patterns = None,
    seconds: float = 10,
    threads: Threads = 2,
    reference: Path = REFERENCES,
    proved: Annotated[bool, Option(help="Only what has a proved optimum.")] = False,
) -> None:
    """The best known is the run's plan or a reference value. A bound above it is a failure."""
    known = [
        row
        for row in read_references(reference)
        if (row.proved or not proved) and not OBJECTIVES[row.objective].maximised
    ]
    warm_up()
    rows, wrong = [], []
    for name, path in find_problems(folder, patterns or ()).items():
        own = [row for row in known if row.problem == name]
        otherwise = [] if proved else [usual_objective(path)]
        for objective in sorted({row.objective for row in own}) or otherwise:
            problem = read_problem(path)
            front = solve(problem, [objective], Limit(seconds), 1, threads=threads)
            values = [row.value + _ROUNDING for row in own if row.objective == objective]
            best = min([front.plans[0].objectives[objective], *values])
            bound, empty = front.bounds[objective], simple_bounds(problem, [objective])[objective]
            figures = (figure(round(value, 1)) for value in (best, empty, bound))
            rows.append((name, objective, *figures, f"{100 * (best - bound) / (best or 1):.1f} %"))
            note(" ".join(rows[-1]))
            wrong += [name] * (bound > best * (1 + 1e-9))
    print(markdown(_HEADER, rows))
    if wrong:
        sys.exit(f"The bound is above a known plan on {', '.join(wrong)}")


if __name__ == "__main__":
    run_command(main)
