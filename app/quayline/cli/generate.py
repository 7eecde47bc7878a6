"""`quayline generate`: a seeded problem by the recipe of a paper."""

from pathlib import Path
from typing import Annotated

import typer

from quayline.cli.documents import write_document
from quayline.planning.errors import InputError
from quayline_worker import generators

app = typer.Typer(help="Make a seeded problem by the recipe of a paper.", no_args_is_help=True)

Calls = Annotated[int, typer.Option(help="How many vessel calls.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same problem.")]
Out = Annotated[Path | None, typer.Option(metavar="PROBLEM.json", show_default="standard output")]


@app.command()
def congested(calls: Calls = 100, seed: Seed = 0, out: Out = None) -> None:
    """Rodriguez-Molins 2014: a queue that never empties, on 700 m with 7 cranes."""
    write_document(out, generators.congested(calls, seed).to_document())


@app.command()
def service(calls: Calls = 30, seed: Seed = 0, out: Out = None) -> None:
    """Zhang 2025: a week with due times, crane interference and preferred positions."""
    write_document(out, generators.service(calls, seed).to_document())


@app.command()
def shifting(calls: Calls = 15, seed: Seed = 0, out: Out = None) -> None:
    """Hsu 2020: a week with preferred positions, and cranes that shift between vessels."""
    write_document(out, generators.shifting(calls, seed).to_document())


@app.command()
def tidal(
    calls: Calls = 30,
    seed: Seed = 0,
    window_hours: Annotated[
        int, typer.Option(help="How long high water and low water each last; 0 for no tide.")
    ] = 6,
    mix: Annotated[str, typer.Option(help="Shares of jumbos, mediums and feeders.")] = "1,1,1",
    out: Out = None,
) -> None:
    """Jiao 2018: jumbos pass the channel only at high water."""
    try:
        shares = [float(share) for share in mix.split(",")]
    except ValueError:
        raise InputError(f"--mix takes three numbers, such as 3,3,4, not {mix!r}") from None
    write_document(out, generators.tidal(calls, seed, window_hours, shares).to_document())
