"""The engine at size, on more threads, and from cold: `python -m benchmarks.scale SMALL LARGE`."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from benchmarks.cases import read_problem
from benchmarks.command import note, run_command
from benchmarks.runs import checked_point
from benchmarks.tables import figure, markdown
from quayline_worker.solve import solve, warm_up
from quayline_worker.task import Limit, Progress

OBJECTIVE = "port_time"
ProblemFile = Annotated[Path, Argument(exists=True, dir_okay=False)]
Row = tuple[str, str]


@dataclass(frozen=True)
class Measured:
    first_plan_seconds: float
    iterations_a_second: float
    megabytes: float
    value: float
    first_come_value: float | None


def main(
    small: ProblemFile,
    large: ProblemFile,
    seconds: Annotated[float, Option(help="For each rate of iterations.")] = 10,
    long_seconds: Annotated[float, Option(help="For the large problem's plan.")] = 60,
    cold: Annotated[bool, Option(help="Also compile from an empty cache.")] = True,
) -> None:
    """Measure a problem of the usual size and a much larger one."""
    # A new process inherits its parent's peak of memory, so this one must not compile.
    _in_new_process(small, 0.1, 1)
    rows = []
    for part in (_search_rows(small, large, seconds, long_seconds), _start_rows(small, cold)):
        for row in part:
            note(": ".join(row))
            rows.append(row)
    print(markdown(("Measure", "Result"), rows))


def _search_rows(small: Path, large: Path, seconds: float, long_seconds: float) -> Iterator[Row]:
    one, two = (_in_new_process(small, seconds, threads).iterations_a_second for threads in (1, 2))
    yield f"{small.stem}: iterations a second, one thread", f"{one:,.0f}"
    yield f"{small.stem}: iterations a second, two threads", f"{two:,.0f} ({two / one:.2f} times)"
    rate = _in_new_process(large, seconds, 2).iterations_a_second
    share = f"{rate / two:.2f} of {small.stem}"
    yield f"{large.stem}: iterations a second, two threads", f"{rate:,.0f} ({share})"
    long = _in_new_process(large, long_seconds, 2)
    yield f"{large.stem}: first plan", f"{long.first_plan_seconds:.2f} s"
    yield f"{large.stem}: peak memory", f"{long.megabytes:,.0f} MB"
    result = figure(long.value)
    if first_come := long.first_come_value:
        saved = 100 * (1 - long.value / first_come)
        result += f" ({saved:.1f} % below first come, first served: {figure(first_come)})"
    yield f"{large.stem}: {OBJECTIVE} after {long_seconds:g} s", result


def _in_new_process(path: Path, seconds: float, threads: int) -> Measured:
    """So that the peak of memory is this run's own."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_measure, path, seconds, threads).result()


def _measure(path: Path, seconds: float, threads: int) -> Measured:
    warm_up()
    began, plan_times = time.perf_counter(), []

    def watch(progress: Progress) -> None:
        if progress.points:
            plan_times.append(time.perf_counter())

    problem = read_problem(path)
    front = solve(problem, [OBJECTIVE], Limit(seconds), 1, threads=threads, on_progress=watch)
    assert front.search
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Measured(
        first_plan_seconds=min(plan_times, default=time.perf_counter()) - began,
        iterations_a_second=front.search.iterations / front.search.seconds,
        megabytes=peak * (1 if sys.platform == "darwin" else 1024) / 1e6,
        value=checked_point(problem, front.plans[0], (OBJECTIVE,))[OBJECTIVE],
        first_come_value=front.baseline.objectives[OBJECTIVE] if front.baseline else None,
    )


def _start_rows(problem: Path, cold: bool) -> Iterator[Row]:
    """A whole command of one iteration takes longer than it took to start searching."""
    if cold:
        with tempfile.TemporaryDirectory() as empty:
            seconds = _time_command(problem, {"QUAYLINE_CACHE_DIR": empty})
        yield "`quayline solve --iterations 1`, compiling first", f"{seconds:.1f} s"
    yield "`quayline solve --iterations 1`, compiled", f"{_time_command(problem, {}):.2f} s"


def _time_command(problem: Path, variables: dict[str, str]) -> float:
    program = Path(sys.executable).with_name("quayline")
    arguments = ["solve", str(problem), "--objectives", OBJECTIVE, "--iterations", "1"]
    began = time.perf_counter()
    subprocess.run(
        [program, *arguments], env=os.environ | variables, check=True, capture_output=True
    )
    return time.perf_counter() - began


if __name__ == "__main__":
    run_command(main)
