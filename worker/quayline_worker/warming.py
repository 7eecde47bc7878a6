"""Loading the kernels, by running each once on the smallest problem there is."""

import gc
import os
import subprocess
import sys
from contextlib import ExitStack
from functools import cache

import numpy as np

from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline_worker.congestion import congestion_bounds
from quayline_worker.engine.beam.build import new_beam
from quayline_worker.engine.beam.search import advance
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import STAY
from quayline_worker.engine.core.plans import shared_work
from quayline_worker.engine.core.prices import tariff_for
from quayline_worker.engine.core.rng import new_rng
from quayline_worker.engine.dispatch.build import new_dispatch
from quayline_worker.engine.dispatch.search import anneal_rules
from quayline_worker.engine.engine import Engine
from quayline_worker.jit import announcing_compilation
from quayline_worker.task import Limit, Monitor, Task

_ELSEWHERE = f"from {__name__} import load_lesser_kernels as load; load()"


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1


@cache
def warm_up() -> None:
    """Load the kernels, compiling them if this is the first time on this machine."""
    problem = _smallest_problem()
    with ExitStack() as other_cores:

        def compile_the_rest_meanwhile() -> None:
            if usable_cores() > 1 and sys.executable:
                # If it fails, they are compiled below, which then says why.
                command = [sys.executable, "-P", "-c", _ELSEWHERE]
                other_cores.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))

        with announcing_compilation(compile_the_rest_meanwhile):
            task = Task(problem, ("port_time",), Monitor(Limit(iterations=2)), threads=2)
            Engine(Prepared(problem)).search(task)
        load_lesser_kernels()
    # What is loaded by now stays. Looking through it for garbage would stall every run.
    gc.freeze()


def load_lesser_kernels() -> None:
    """All but the annealing's, which takes as long to compile as these together."""
    problem, stays = _smallest_problem(), np.zeros(1, STAY)
    port, tariff = build_port(problem), tariff_for(problem, "port_time")
    advance(new_beam(port, tariff, stays, 1, 1), 0, 0)
    rng, gangs = new_rng(np.random.default_rng(0)), np.zeros(1, int)
    anneal_rules(new_dispatch(port, tariff, rng, stays, gangs), 0, 1.0)
    congestion_bounds(Prepared(problem), ["port_time"], Limit(iterations=1))
    shared_work(port, stays)


def _smallest_problem() -> Problem:
    now = "2000-01-01T00:00Z"
    terminal = {"name": "-", "time_zone": "UTC", "quays": [{"id": "-", "length_m": 1}]}
    call = {"id": "-", "vessel": "-", "eta": now, "length_m": 1, "handling_min": 1}
    return Problem.model_validate({"start": now, "terminal": terminal, "calls": [call]})
