"""`quayline stress`: how the plans of a front stand up to delays."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.table import Table

from quayline.analysis.stress import OVERRUNS, Stress, StressOptions
from quayline.analysis.stress import stress as stress_plan
from quayline.cli.documents import read_document, write_document
from quayline.planning.check import check_plan
from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.plan import Front
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem

_USUAL = StressOptions()


def stress(
    problem_file: Annotated[Path, typer.Argument(metavar="PROBLEM.json")],
    front_file: Annotated[Path, typer.Argument(metavar="FRONT.json")],
    plan: Annotated[
        int | None, typer.Option(min=1, help="Its number in the front.", show_default="every plan")
    ] = None,
    runs: Annotated[int, typer.Option(help="Simulations of each kind.")] = _USUAL.runs,
    seed: int = _USUAL.seed,
    late_share: Annotated[
        float, typer.Option(help="The share of calls that arrive late.")
    ] = _USUAL.late_share,
    late_mean_h: Annotated[
        float, typer.Option(help="How late they are on average, in hours.")
    ] = _USUAL.late_mean_h,
    slow_mean: Annotated[
        float, typer.Option(help="The share by which work overruns on average.")
    ] = _USUAL.slow_mean,
    as_json: Annotated[bool, typer.Option("--json", help="Print every figure, as JSON.")] = False,
) -> None:
    """Simulate single overruns, then late arrivals and slow work on all calls at once."""
    options = StressOptions(
        seed=seed, runs=runs, late_share=late_share, late_mean_h=late_mean_h, slow_mean=slow_mean
    )
    prepared = Prepared(read_document(problem_file, Problem))
    plans = dict(enumerate(read_document(front_file, Front).plans, 1))
    if (plan or 1) not in plans:
        raise InputError(f"{front_file} has no plan {plan or 1}")
    chosen = [plan] if plan else list(plans)
    for number in chosen:
        if broken := check_plan(prepared, plans[number]):
            raise NoPlanError(f"plan {number} breaks a rule: {broken[0].message}")
    results = {number: stress_plan(prepared, plans[number], options) for number in chosen}
    if as_json:
        listed = [{"plan": number} | result.model_dump() for number, result in results.items()]
        write_document(None, {"plans": listed})
    else:
        Console(markup=False, highlight=False, emoji=False).print(_table(results))


def _table(results: dict[int, Stress]) -> Table:
    table = Table(
        box=None,
        caption="≤ n: % of single overruns, of up to n handling times, that delay nobody else. "
        "Then time in port, in hours, with every call delayed at once.",
        caption_justify="left",
        pad_edge=False,
    )
    for heading in ("Plan", *(f"≤{overrun}" for overrun in OVERRUNS), "Planned", "Median", "90 %"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column("Most at risk")
    for number, result in results.items():
        shares = (f"{100 * each.share:.1f}" for each in result.absorbed)
        hours = (f"{value:.1f}" for _, value in result.port_time)
        table.add_row(str(number), *shares, *hours, " ".join(result.at_risk[:3]))
    return table
