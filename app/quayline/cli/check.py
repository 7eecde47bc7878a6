"""`quayline check`: judge every plan of a front by the rules."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from quayline.cli.documents import read_document
from quayline.planning.check import check_plan
from quayline.planning.measures import measure
from quayline.planning.plan import Front, Plan
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem

# A stated value may have been rounded.
TOLERANCE = 1e-4


def check(
    problem_file: Annotated[Path, typer.Argument(metavar="PROBLEM.json")],
    front_file: Annotated[Path, typer.Argument(metavar="FRONT.json")],
) -> None:
    """Check that each plan keeps every rule, and has the objective values that it states."""
    prepared = Prepared(read_document(problem_file, Problem))
    front = read_document(front_file, Front)
    if not front.plans:
        typer.echo("The front holds no plan.")
    verdicts = [_judge(prepared, plan, number) for number, plan in enumerate(front.plans, 1)]
    if not verdicts or not all(verdicts):
        raise typer.Exit(1)


def _judge(prepared: Prepared, plan: Plan, number: int) -> bool:
    values = measure(prepared, plan)
    faults = [violation.message for violation in check_plan(prepared, plan)]
    faults = faults or list(_misstatements(plan, values))
    if faults:
        typer.echo("\n  ".join([f"plan {number}: not valid", *faults]))
    else:
        figures = " ".join(f"{name}={round(value, 4):.12g}" for name, value in values.items())
        typer.echo(f"plan {number}: valid, {figures}")
    return not faults


def _misstatements(plan: Plan, values: dict[str, float]) -> Iterator[str]:
    for name, stated in plan.objectives.items():
        if name not in values:
            yield f"It states {name}, which is not an objective."
        elif not math.isclose(stated, values[name], rel_tol=1e-6, abs_tol=TOLERANCE):
            yield f"It states {name} {stated:.10g}, but its calls give {values[name]:.10g}."
