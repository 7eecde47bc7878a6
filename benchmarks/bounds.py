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
from quayline_worker.solve import Limit, solve, warm_up

_HEADER = ("Problem", "Objective", "Best known", "Empty port", "Bound", "Below the best")


def main(
    folder: Folder,
    patterns: Patterns = None,
    seconds: float = 10,
    threads: Threads = 2,
    reference: Path = REFERENCES,
    proved: Annotated[bool, Option(help="Only problems with a proved optimum.")] = False,
) -> None:
    """The best known is the run's plan or the reference value. A bound above it is a failure."""
    known = {row.problem: row for row in read_references(reference) if not row.at_most_cranes}
    warm_up()
    rows, wrong = [], []
    for name, path in find_problems(folder, patterns or ()).items():
        row = known.get(name)
        if proved and not (row and row.proved):
            continue
        problem, objective = read_problem(path), row.objective if row else usual_objective(path)
        front = solve(problem, [objective], Limit(seconds), 1, threads=threads)
        # References are rounded, to two decimals at worst.
        best = min(front.plans[0].objectives[objective], row.value + 0.005 if row else float("inf"))
        bound, empty = front.bounds[objective], simple_bounds(problem, [objective])[objective]
        below = f"{100 * (1 - bound / (best or 1)):.1f} %"
        rows.append((name, objective, *(figure(round(v, 1)) for v in (best, empty, bound)), below))
        note(" ".join(rows[-1]))
        wrong += [name] * (bound > best * (1 + 1e-9))
    print(markdown(_HEADER, rows))
    if wrong:
        sys.exit(f"The bound is above a known plan on {', '.join(wrong)}")


if __name__ == "__main__":
    run_command(main)
