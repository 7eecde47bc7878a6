"""The engine of any checkout in a process of its own, so that two versions can be compared.

Run as a script, this file is that process. It uses only the public Python interface.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, Protocol

from quayline.planning.plan import Front
from quayline.planning.problem import Problem
from quayline_worker.solve import Limit, solve

THIS_CHECKOUT = Path(__file__).parent.parent


class Solved(NamedTuple):
    front: Front
    # The processor's time, unlike the clock's, hardly depends on what else the machine is doing.
    iterations_a_cpu_second: float


class Solver(Protocol):
    def __call__(
        self, path: Path, objectives: Sequence[str], limit: Limit, seed: int, threads: int
    ) -> Solved: ...


@contextmanager
def solver_of(checkout: Path) -> Iterator[Solver]:
    packages = os.pathsep.join(str(checkout.resolve() / folder) for folder in ("app", "worker"))
    command, variables = [sys.executable, "-P", __file__], os.environ | {"PYTHONPATH": packages}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, env=variables, stdin=pipe, stdout=pipe, text=True) as process:

        def ask(
            path: Path, objectives: Sequence[str], limit: Limit, seed: int, threads: int
        ) -> Solved:
            assert process.stdin
            assert process.stdout
            request = [str(path), objectives, [limit.seconds, limit.iterations], seed, threads]
            print(json.dumps(request), file=process.stdin, flush=True)
            if not (answer := process.stdout.readline()):
                raise RuntimeError(f"the engine of {checkout} failed on {path.name}")
            front, rate = json.loads(answer)
            return Solved(Front.model_validate(front), rate)

        yield ask


def _answer(request: str) -> str:
    path, objectives, limit, seed, threads = json.loads(request)
    times: list[float] = []
    front = solve(
        Problem.model_validate_json(Path(path).read_bytes()),
        objectives,
        Limit(*limit),
        seed,
        threads=threads,
        on_progress=lambda at: times.append(time.process_time()) if at.points else None,
    )
    assert front.search
    rate = front.search.iterations / max(times[-1] - times[0], 1e-9)
    return json.dumps([front.to_document(), rate])


if __name__ == "__main__":
    for line in sys.stdin:
        print(_answer(line), flush=True)
