"""The algorithms of five papers, one module each.

A module named after an author holds what that paper's algorithms share: its encoding, decoder
and operators. The decoders place calls on a `board`, and `search` runs any of the algorithms.
"""

from importlib import import_module

from quayline_worker.task import Outcome, Task


def run(name: str, task: Task) -> Outcome:
    """Run one method, loading only its own kernels."""
    from quayline_worker.methods.search import run_search

    module = import_module(f"{__name__}.{name.replace('-', '_')}")
    return run_search(task, module.ALGORITHM)
