"""`python -m benchmarks.papers [EXPERIMENT]`: each prints its tables in Markdown."""

from typing import Annotated

import typer

from benchmarks.papers import engine, hsu, jiao, rodriguez, zhang, zhong

EXPERIMENTS = {
    "zhong": zhong.variants,
    "zhong-rivals": zhong.rivals,
    "rodriguez": rodriguez.ranking,
    "rodriguez-incidents": rodriguez.incidents,
    "rodriguez-exact": rodriguez.against_exact,
    "hsu": hsu.example,
    "hsu-sizes": hsu.sizes,
    "jiao-small": jiao.small,
    "jiao-large": jiao.large,
    "jiao-tides": jiao.tides,
    "zhang": zhang.ranking,
    "zhang-exact": zhang.against_exact,
}

app = typer.Typer(add_completion=False)
for name, experiment in EXPERIMENTS.items():
    app.command(name)(experiment)


@app.callback(invoke_without_command=True)
def main(
    context: typer.Context,
    seeds: Annotated[int, typer.Option(min=1, help="Of the comparison in equal time.")] = 3,
    seconds: Annotated[
        float | None, typer.Option(min=0.01, help="For each run, in place of its published length.")
    ] = None,
) -> None:
    """Repeat a paper's experiment. With none named, set the engine against each method in equal
    time, two runs at once."""
    if context.invoked_subcommand is None:
        engine.equal_time(seeds, seconds)
    elif any(context.get_parameter_source(name).name != "DEFAULT" for name in context.params):
        context.fail("--seeds and --seconds are not for a paper's experiment; see its --help")


if __name__ == "__main__":
    app()
