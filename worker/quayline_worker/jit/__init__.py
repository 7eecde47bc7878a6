"""The decorators that compile kernels.

`compilers`, `lowering` and `loading` tune private parts of numba. Where those differ, stock `njit`
is used.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from quayline_worker.jit import internals
from quayline_worker.jit.caching import cache_folder_of
from quayline_worker.jit.once import WAITING, compile_once

IS_TUNED = internals.are_as_expected()
if IS_TUNED:
    from quayline_worker.jit.compilers import HelperCompiler, KernelCompiler, widen_integers
    from quayline_worker.jit.loading import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, **options: Any) -> Function:
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached, and releases the GIL."""
    with cache_folder_of(Path(function.__code__.co_filename), IS_TUNED) as folder:
        if not IS_TUNED:
            return _compile(function, nogil=True, cache=True)
        compiled = _compile(function, nogil=True, pipeline_class=KernelCompiler)
        compiled._cache = KernelCache(function, folder)  # type: ignore[attr-defined]
        compile_once(compiled, folder)
        return compiled


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It may not create arrays: it keeps no
    reference counts, which would cost more than the work of most helpers. Nor may an index that it
    computes be negative."""
    if not IS_TUNED:
        return _compile(function)
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return widen_integers(_compile(function, pipeline_class=HelperCompiler, **options))


def template(function: Function) -> Function:
    """A helper that takes other helpers as arguments. It is copied into each caller, as numba
    cannot cache a kernel that passes functions on."""
    return _compile(function, inline="always")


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
    listener = _CompileListener(announce)
    with (
        event.install_listener("numba:compile", listener),
        event.install_listener(WAITING, listener),
    ):
        yield
