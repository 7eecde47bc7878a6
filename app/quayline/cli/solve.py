"""`quayline solve`: a problem file in, a front file out."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich import progress
from rich.console import Console

from quayline.analysis.run_notes import run_notes
from quayline.cli.documents import read_document, require_writable, write_document
from quayline.planning.errors import InputError
from quayline.planning.methods import DEFAULT_METHOD, METHODS, choose_method
from quayline.planning.objectives import OBJECTIVES, choose_objectives
from quayline.planning.plan import Front
from quayline.planning.problem import Problem
from quayline_worker.task import Limit, Progress

DEFAULT_SECONDS = 10.0


def solve(
    problem_file: Annotated[Path, typer.Argument(metavar="PROBLEM.json")],
    objectives: Annotated[
        str, typer.Option(help=f"One to three, with commas between: {', '.join(OBJECTIVES)}.")
    ] = "port_time",
    seconds: Annotated[
        float | None, typer.Option(help="Time to search for.", show_default=f"{DEFAULT_SECONDS:g}")
    ] = None,
    iterations: Annotated[
        int | None, typer.Option(help="In place of --seconds, for a repeatable front.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0)] = 0,
    threads: Annotated[int | None, typer.Option(min=1, show_default="every core")] = None,
    method: Annotated[str, typer.Option(help=f"{', '.join(METHODS)}.")] = DEFAULT_METHOD,
    out: Annotated[
        Path | None, typer.Option(metavar="FRONT.json", show_default="standard output")
    ] = None,
) -> None:
    """Find a Pareto front of plans. Ctrl-C stops early and keeps the best so far."""
    names = choose_objectives(name.strip() for name in objectives.split(","))
    choose_method(method)
    if seconds is not None and iterations is not None:
        raise InputError("give --seconds or --iterations, not both")
    limit = Limit(DEFAULT_SECONDS if seconds is iterations is None else seconds, iterations)
    problem = read_document(problem_file, Problem)
    require_writable(out)

    # Loading numba takes a moment, which --help and bad input need not wait for.
    from quayline_worker.solve import solve as find_front

    console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
    for note in run_notes(method, problem, names):
        console.print(note)
    with _interruptible() as interrupted, _progress_bar(console) as show:
        front = find_front(
            problem,
            names,
            limit,
            seed,
            method,
            threads=threads,
            on_progress=show,
            should_stop=interrupted.is_set,
        )
    write_document(out, front.to_document())
    console.print(("Stopped early. " if interrupted.is_set() else "") + _summary(front, names))


@contextmanager
def _interruptible() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event. A second one aborts as usual."""
    interrupted, usual = threading.Event(), signal.getsignal(signal.SIGINT)

    def interrupt(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def _progress_bar(console: Console) -> Iterator[Callable[[Progress], None]]:
    columns = ("{task.description}", progress.BarColumn(), progress.TimeElapsedColumn())
    bar = progress.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    )
    task, stages = bar.add_task("Preparing", total=None), set()

    def show(now: Progress) -> None:
        if now.stage == "searching":
            description = f"Searching: {_plans(len(now.points))}"
            bar.update(task, description=description, completed=now.share, total=1)
        elif now.stage not in stages:
            console.print("Compiling the solver for this machine. Later runs start at once.")
            bar.update(task, description="Compiling")
        stages.add(now.stage)

    # Not `with bar`, which leaves a blank line in a log.
    if console.is_terminal:
        bar.start()
    try:
        yield show
    finally:
        bar.live.stop()


def _summary(front: Front, names: tuple[str, ...]) -> str:
    spans = []
    for name in names:
        values = [plan.objectives[name] for plan in front.plans]
        ends = (f"{round(end, 3):,.12g}" for end in (min(values), max(values)))
        spans.append(f"{name} {' to '.join(dict.fromkeys(ends))}")
    return f"{_plans(len(front.plans))}: {', '.join(spans)}"


def _plans(count: int) -> str:
    return "1 plan" if count == 1 else f"{count} plans"
