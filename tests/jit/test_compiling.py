"""Kernels compile, and come back from the cache, with our tuning of numba and without it."""

import os
import pkgutil
import re
import runpy
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from importlib.metadata import packages_distributions, requires
from pathlib import Path
from types import ModuleType

import pytest
from numba.core.codegen import JITCodeLibrary
from numba.extending import is_jitted

import quayline_worker
from quayline.planning import plan
from quayline_worker.jit import IS_TUNED, internals
from quayline_worker.jit.sources import source_digest, sources_of
from tests.servers import unavailable

PROGRAM = """
from collections import namedtuple
import numpy as np
from quayline_worker.jit import IS_TUNED, helper, kernel
from quayline_worker.jit.reference import by_reference

Quay = namedtuple("Quay", "lengths")

@helper
def length(quay, index):
    return quay.lengths[index]

@kernel
def ends(quay):
    quay = by_reference(quay)
    return length(quay, 0) + length(quay, 2)

def report():
    total = ends(Quay(np.array([300, 200, 100])))
    print(total, "tuned" if IS_TUNED else "stock", "loaded" if ends.stats.cache_hits else "made")
"""


def report(folder, **env):
    command = [sys.executable, "-c", "import program; program.report()"]
    env = os.environ | env | {"QUAYLINE_CACHE_DIR": str(folder)}
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


def emptied(_):
    return b""


def flipped(content):
    middle = len(content) // 4
    return (
        content[:middle]
        + bytes(255 - byte for byte in content[middle:][:64])
        + content[middle + 64 :]
    )


@pytest.mark.parametrize(
    ("way", "damages"),
    [
        ("tuned", [emptied, flipped]),
        ("stock", [emptied]),
    ],
)
def test_a_damaged_file_in_the_cache_is_a_miss_and_is_replaced(tmp_path, way, damages):
    if way == "tuned" and not IS_TUNED:
        unavailable("this numba's internals differ")
    (tmp_path / "program.py").write_text(PROGRAM)

    def run():
        done = report(tmp_path, QUAYLINE_STOCK_NUMBA=str(int(way == "stock")))
        return done.stdout or done.stderr

    assert run() == f"400 {way} made\n"
    for damage in damages:
        for file in tmp_path.rglob("*.nb?"):
            file.write_bytes(damage(file.read_bytes()))
        assert run() == f"400 {way} made\n"
    assert run() == f"400 {way} loaded\n"


@pytest.mark.skipif(sys.platform == "win32" or not IS_TUNED, reason="each process compiles")
def test_of_two_processes_that_start_together_only_one_compiles(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    with ThreadPoolExecutor(2) as pool:
        said = [done.stdout for done in pool.map(report, [tmp_path] * 2)]
    assert sorted(said) == ["400 tuned loaded\n", "400 tuned made\n"]


def test_what_is_installed_first_is_enough_to_start_compiling():
    folder = Path(__file__).parents[2]
    names = runpy.run_path(str(folder / "start.py"))["SOLVER_NEEDS"]
    for name in names:
        needs = (re.match(r"[\w.-]+", each)[0] for each in requires(name) or () if ";" not in each)
        names += [each for each in needs if each not in names]
    needed = {name.replace("_", "-").lower() for name in [*names, "quayline"]}
    absent = {
        module: None
        for module, owners in packages_distributions().items()
        if needed.isdisjoint(owner.replace("_", "-").lower() for owner in owners)
    }
    assert "sqlalchemy" in absent
    program = f"import sys; sys.modules.update({absent}); import quayline_worker.solve"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_bounds_checks_reach_a_helper_and_never_meet_unchecked_code(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM.replace("100])", "100])[:2]"))
    assert report(tmp_path, NUMBA_BOUNDSCHECK="0").stdout.startswith("400")
    assert "IndexError" in report(tmp_path, NUMBA_BOUNDSCHECK="1").stderr


@pytest.mark.skipif(not IS_TUNED, reason="stock numba counts from the end")
def test_bounds_checks_catch_a_negative_index_in_a_helper(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM.replace("(quay, 2)", "(quay, -1)"))
    assert "IndexError" in report(tmp_path, NUMBA_BOUNDSCHECK="1").stderr


@pytest.mark.parametrize("changed", [None, lambda self, level: self._final_module])
def test_numba_is_left_alone_if_a_private_method_is_gone_or_changed(monkeypatch, changed):
    monkeypatch.setattr(JITCodeLibrary, "_optimize_final_module", changed)
    assert not internals.are_as_expected()


def file_of(compiled):
    return Path(compiled.py_func.__code__.co_filename)


def compiled_in(package):
    for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        yield from filter(is_jitted, vars(import_module(found.name)).values())


def callees(compiled):
    names = compiled.py_func.__code__.co_names
    named = [compiled.py_func.__globals__.get(name) for name in names]
    modules = [each for each in named if isinstance(each, ModuleType)]
    named += [vars(module).get(name) for module in modules for name in names]
    return filter(is_jitted, named)


def test_a_cache_folder_is_named_by_every_source_that_its_kernels_call():
    calls = {
        (file_of(caller), file_of(callee))
        for package in ("engine", "methods", "congestion")
        for caller in compiled_in(import_module(f"quayline_worker.{package}"))
        for callee in callees(caller)
    }
    assert len(calls) > 50
    for caller, callee in calls:
        assert set(sources_of(callee)) <= set(sources_of(caller)), (caller, callee)


def test_an_edit_to_the_papers_methods_does_not_recompile_the_engine():
    methods = Path(quayline_worker.__file__).parent / "methods"
    for file in set(map(file_of, compiled_in(import_module("quayline_worker.engine")))):
        assert not any(source.is_relative_to(methods) for source in sources_of(file))


def test_a_changed_constant_of_the_model_recompiles_what_imports_it(tmp_path, monkeypatch):
    source = tmp_path / "kernels.py"
    source.write_text("from quayline.planning.plan import (\n    MAX_PLANS,\n    Plan,\n)\n")
    before = source_digest(source)
    monkeypatch.setattr(plan, "MAX_PLANS", 7)
    assert source_digest(source) != before
