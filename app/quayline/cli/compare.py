"""`quayline compare`: methods over problems and seeds, on equal or published budgets."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich import box
from rich.console import Console
from rich.progress import track
from rich.table import Table

from quayline.analysis.run_notes import steering_notes
from quayline.cli.documents import read_document, require_writable
from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.methods import METHODS, choose_method
from quayline.planning.objectives import choose_objectives
from quayline.planning.problem import Problem
from quayline_worker.compare.significance import require_scipy
from quayline_worker.task import Limit

if TYPE_CHECKING:
    from quayline_worker.compare.comparison import Comparison

RankBy = StrEnum("RankBy", "hypervolume gd igd spacing plans")


def compare(
    problem_files: Annotated[list[Path], typer.Argument(metavar="PROBLEM.json...")],
    methods: Annotated[str, typer.Option(help=f"With commas between: {', '.join(METHODS)}.")],
    objectives: Annotated[str, typer.Option(help="One to three, as for solve.")] = "port_time",
    seeds: Annotated[int, typer.Option(min=1, help="Runs of each method on each problem.")] = 10,
    seconds: Annotated[
        float | None, typer.Option(help="Time for each run, on one thread.", show_default="1")
    ] = None,
    iterations: Annotated[
        int | None, typer.Option(help="In place of --seconds: equal decodes, repeatably.")
    ] = None,
    published: Annotated[
        bool, typer.Option("--published", help="Methods that have a published length run for that.")
    ] = False,
    rank_by: Annotated[RankBy, typer.Option(help="For several objectives.")] = RankBy.hypervolume,
    out: Annotated[Path, typer.Option(metavar="REPORT.html")] = Path("comparison.html"),
) -> None:
    """Compare methods: indicators, significance tests and an HTML report."""
    names = choose_objectives(name.strip() for name in objectives.split(","))
    chosen = list(dict.fromkeys(choose_method(name.strip()) for name in methods.split(",")))
    if seconds is not None and iterations is not None:
        raise InputError("give --seconds or --iterations, not both")
    limit = Limit(1 if seconds is iterations is None else seconds, iterations)
    problems = {str(path): read_document(path, Problem) for path in problem_files}
    require_scipy()
    require_writable(out)

    from quayline_worker.compare.comparison import Comparison
    from quayline_worker.compare.report import html_report
    from quayline_worker.compare.runs import Budget, run_all

    budget, status = Budget(limit, published), Console(stderr=True)
    comparisons: list[Comparison] = []
    for name, problem in problems.items():
        runs = track(
            run_all(problem, names, budget, chosen, seeds),
            f"Problem {len(comparisons) + 1} of {len(problems)}",
            total=seeds * len(chosen),
            console=status,
            transient=True,
            disable=not status.is_terminal,
        )
        notes = [note for method in chosen for note in steering_notes(method, problem, names)]
        comparisons.append(Comparison(name, names, list(runs), rank_by, notes))
        _show(comparisons[-1])
    setting = f"Objectives: {', '.join(names)}. Seeds: {seeds}. Each run: {budget}, one thread."
    out.write_text(html_report(comparisons, setting, budget.unit), encoding="utf-8")
    typer.echo(f"Wrote {out}", err=True)
    if not any(comparison.solved for comparison in comparisons):
        raise NoPlanError("no method found a plan")


def _show(comparison: "Comparison") -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    # A figure broken over two lines is harder to read than a long line.
    console.width = max(console.width, 100)
    console.print(comparison.name, style="bold", soft_wrap=True)
    for method, reason in comparison.failures.items():
        console.print(f"{method}: {reason}")
    for note in comparison.notes:
        console.print(note, soft_wrap=True)
    if comparison.solved:
        console.print(_table(*comparison.summary_table()))
        console.print(_table(*comparison.effort_table()))
    if comparison.wilcoxon:
        label = comparison.indicators[0].label.lower()
        console.print(f"Kruskal-Wallis test on {label}: p = {comparison.kruskal_wallis:.2g}")
        console.print(_table(*comparison.tests_table()))


def _table(header: list[str], rows: list[list[str]]) -> Table:
    table = Table(*header, box=box.SIMPLE_HEAD, padding=(0, 1, 0, 0), pad_edge=False)
    for row in rows:
        table.add_row(*row)
    return table
