"""`python -m benchmarks.papers EXPERIMENT`: each prints its tables in Markdown."""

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
    "engine": engine.equal_time,
}

app = typer.Typer(no_args_is_help=True, add_completion=False)
for name, experiment in EXPERIMENTS.items():
    app.command(name)(experiment)

if __name__ == "__main__":
    app()
