"""Of several processes that miss a kernel in the cache, one compiles it and the others load it."""

import gc
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

# The event of waiting for another process to compile.
WAITING = "quayline:waiting"


def compile_once(dispatcher: Any, folder: Path) -> None:
    compile_alone, name = dispatcher.compile, dispatcher.py_func.__qualname__

    def compile_in_turn(signature: Any) -> Any:
        if any(folder.glob(f"{name}-*.nbc")):
            return compile_alone(signature)
        with global_compiler_lock, _locked(folder / f"{name}.lock"), _without_collecting():
            return compile_alone(signature)

    dispatcher.compile = compile_in_turn


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The system frees the lock however its holder ends. Without locks, each process compiles."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                file = stack.enter_context(path.open("a"))
                try:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    with event.trigger_event(WAITING):
                        fcntl.flock(file, fcntl.LOCK_EX)
        yield


@contextmanager
def _without_collecting() -> Iterator[None]:
    """numba keeps most of the millions of objects that it makes, so old ones are left alone."""
    usual = gc.get_threshold()
    gc.set_threshold(50_000, 50, 1000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
