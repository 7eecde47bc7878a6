"""How far apart two seeds' plans can be: `python -m benchmarks.steadiness FOLDER`."""

from collections.abc import Sequence
from statistics import fmean
from typing import Annotated

from typer import Option

from benchmarks.cases import Case, find_problems
from benchmarks.command import Folder, Patterns, Seeds, Threads, note, run_command
from benchmarks.runs import Settings, run_case
from benchmarks.tables import figure, markdown, per_cent
from quayline_worker.task import Limit

# Queues that do not empty: the objective of each, and its seconds
QUEUES = {
    "congested-100": ("port_time", 10),
    "service-50": ("dissatisfaction", 10),
    "harbour-replan": ("port_time", 3),
    "labour-week": ("port_time", 10),
    "labour-week-flexible": ("port_time", 10),
    "two-shifts": ("port_time", 3),
}


def main(
    folder: Folder,
    patterns: Patterns = None,
    iterations: Annotated[int | None, Option(help="For every run, instead of its seconds.")] = None,
    threads: Threads = 2,
    seeds: Seeds = 5,
    first_seed: int = 1,
) -> None:
    """Solve each problem with several seeds, and set the worst plan against the best."""
    rows = []
    for name, path in find_problems(folder, patterns or list(QUEUES)).items():
        objective, seconds = QUEUES.get(name, ("port_time", 10))
        limit = Limit(iterations=iterations) if iterations else Limit(seconds=seconds)
        case, settings = Case(name, path, (objective,)), Settings(limit, threads)
        runs = [run_case(case, seed, settings) for seed in range(first_seed, first_seed + seeds)]
        values = [point[objective] for run in runs for point in run.points]
        length = f"{iterations:,} iterations" if iterations else f"{seconds} s"
        rows.append([name, objective, length, *spread(values, seeds)])
        note(" ".join(rows[-1]))
    header = ("Problem", "Objective", "Run", "Best", "Mean", "Worst", "Worst against best")
    print(markdown(header, rows))


def spread(values: Sequence[float], seeds: int) -> list[str]:
    """A seed that found no plan is the worst."""
    best, worst = min(values, default=None), max(values) if len(values) == seeds else None
    gap = None if worst is None or best is None else 100 * (worst - best) / (best or 1)
    return [*map(figure, (best, fmean(values) if values else None, worst)), per_cent(gap)]


if __name__ == "__main__":
    run_command(main)
