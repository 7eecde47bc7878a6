"""The algorithms of five papers. A paper's folder has a module for each, and the `encoding` that
they share: genes, decoder and operators. `search` runs any of them."""

from importlib import import_module
from pathlib import Path

from quayline_worker.task import Outcome, Task


def run(name: str, task: Task) -> Outcome:
    """Run one method, loading only its own kernels."""
    from quayline_worker.methods.search import run_search

    (source,) = Path(__file__).parent.glob(f"*/{name.replace('-', '_')}.py")
    module = import_module(f"{__name__}.{source.parent.name}.{source.stem}")
    return run_search(task, module.ALGORITHM)
