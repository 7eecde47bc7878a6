"""pymoo's algorithms on a paper's real-coded genes, with its decoder and the same archive."""

from collections.abc import Iterator
from typing import Any

from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination

from quayline_worker.methods.archive import Floats
from quayline_worker.methods.search import Search


class _Genes(Problem):  # type: ignore[misc]
    def __init__(self, search: Search, low: Floats, high: Floats) -> None:
        # pymoo's operators divide by a gene's range.
        top = high.ravel() + 1e-9 * (high == low).ravel()
        super().__init__(n_var=low.size, n_obj=len(search.objectives), xl=low.ravel(), xu=top)
        self._search, self._low, self._high = search, low, high

    def _evaluate(self, x: Floats, out: dict[str, Floats], *_: object, **__: object) -> None:
        genomes = x.reshape(-1, *self._low.shape).clip(self._low, self._high)
        out["F"] = self._search.evaluate(genomes).scores


def generations(rival: Any, search: Search, low: Floats, high: Floats) -> Iterator[None]:
    seed = int(search.random.integers(2**31))
    rival.setup(_Genes(search, low, high), termination=NoTermination(), seed=seed)
    while True:
        rival.next()
        yield
