"""What a run takes beyond its limit: `python -m benchmarks.overhead FOLDER 'harbour-week*'`."""

import time
from pathlib import Path
from statistics import median

from benchmarks.cases import find_problems, read_problem
from benchmarks.command import Folder, Patterns, Seeds, Threads, note, run_command
from benchmarks.tables import markdown
from quayline_worker.solve import Limit, Progress, solve, warm_up

_HEADER = ("Problem", "Plans", "Before the search", "Writing and checking", "At worst")


def main(
    folder: Folder,
    patterns: Patterns = None,
    seconds: float = 5,
    seeds: Seeds = 3,
    threads: Threads = 2,
) -> None:
    """Medians over the seeds, for a front of time in port against gangs, or else cranes."""
    warm_up()
    rows = []
    for name, path in find_problems(folder, patterns or ()).items():
        runs = [_measure(path, seconds, seed, threads) for seed in range(1, seeds + 1)]
        plans, before, after = zip(*runs, strict=True)
        times = (f"{each:.2f} s" for each in (median(before), median(after), max(after)))
        rows.append((name, f"{median(plans):.0f}", *times))
        note(" ".join(rows[-1]))
    print(markdown(_HEADER, rows))


def _measure(path: Path, seconds: float, seed: int, threads: int) -> tuple[int, float, float]:
    problem, clock_starts = read_problem(path), []
    objectives = "port_time", "gang_shifts" if problem.terminal.shifts else "cranes"

    def watch(progress: Progress) -> None:
        clock_starts.append(time.perf_counter() - progress.seconds)

    called = time.perf_counter()
    front = solve(problem, objectives, Limit(seconds), seed, threads=threads, on_progress=watch)
    began = min(clock_starts)
    return len(front.plans), began - called, time.perf_counter() - began - seconds


if __name__ == "__main__":
    run_command(main)
