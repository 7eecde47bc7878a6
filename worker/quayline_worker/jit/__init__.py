"""The kernel decorators and their cache."""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event

from quayline_worker.jit.compilers import HelperCompiler, KernelCompiler, widen_integers

Function = TypeVar("Function", bound=Callable[..., Any])

_HERE = Path(__file__).parent
_SHARED_KERNELS = _HERE.parent / "engine" / "core"


@cache
def _cache_root() -> Path:
    root = Path(os.environ.get("QUAYLINE_CACHE_DIR") or platformdirs.user_cache_dir("quayline"))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="quayline-"))
    return root


@cache
def _cache_folder(package: Path) -> str:
    """numba misses edits to callees in other files, so the folder is named by all the sources."""
    digest = hashlib.sha256(numba.__version__.encode())
    folders = {_HERE, _SHARED_KERNELS, package}
    for source in sorted(source for folder in folders for source in folder.glob("*.py")):
        digest.update(source.read_bytes())
    return str(_cache_root() / f"kernels-{digest.hexdigest()[:16]}")


def _compile(function: Function, **options: Any) -> Function:
    # numba reads this setting when it decorates a function.
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _cache_folder(Path(function.__code__.co_filename).parent)
    try:
        return cast(Function, numba.njit(error_model="numpy", **options)(function))
    finally:
        numba.config.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached, and releases the GIL."""
    return _compile(function, cache=True, nogil=True, pipeline_class=KernelCompiler)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It may not create arrays: it keeps no
    reference counts, which would cost more than the work of most helpers."""
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return widen_integers(_compile(function, pipeline_class=HelperCompiler, **options))


class _CompileListener(event.Listener):  # type: ignore[misc]
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce: Callable[[], None] | None = announce

    def on_start(self, _: Any) -> None:
        if self._announce:
            self._announce()
            self._announce = None

    def on_end(self, _: Any) -> None:
        pass


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once if anything inside has to be compiled, not loaded from the cache."""
    with event.install_listener("numba:compile", _CompileListener(announce)):
        yield
