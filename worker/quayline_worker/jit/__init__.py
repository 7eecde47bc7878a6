"""The decorators that compile kernels."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from quayline_worker.jit.caching import cached
from quayline_worker.jit.compilers import HelperCompiler, KernelCompiler, widen_integers

Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, **options: Any) -> Function:
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached, and releases the GIL."""
    return cached(_compile(function, nogil=True, pipeline_class=KernelCompiler))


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
