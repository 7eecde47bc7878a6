"""The algorithms of five papers. A paper's folder has a module for each, and the `encoding` that
they share: genes, decoder and operators. `search` runs any of them."""

from importlib import import_module

from quayline_worker.task import Outcome, Task

_BY_PAPER = {
    "zhong": ("aemohco", "mohco"),
    "rodriguez": ("moga-sa", "nsga2", "spea2"),
    "hsu": ("mpso", "pso"),
    "jiao": ("ga", "hpso", "hsa"),
    "zhang": ("imocs", "mocs"),
}
_MODULES = {
    name: f"{__name__}.{paper}.{name.replace('-', '_')}"
    for paper, names in _BY_PAPER.items()
    for name in names
}


def run(name: str, task: Task) -> Outcome:
    """Run one method, loading only its own kernels."""
    from quayline_worker.methods.search import run_search

    return run_search(task, import_module(_MODULES[name]).ALGORITHM)


def has_published_length(name: str) -> bool:
    return name in _MODULES and import_module(_MODULES[name]).ALGORITHM.has_end
