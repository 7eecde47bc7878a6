"""Where compiled kernels are kept, and loading them quickly."""

import hashlib
import os
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from quayline_worker.jit.compilers import Dispatcher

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


class _KernelCache(FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba would first import all that it needs for compiling, which doubles the start-up.
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def cached(dispatcher: Dispatcher) -> Dispatcher:
    function = dispatcher.py_func  # type: ignore[attr-defined]
    # numba reads this setting when it opens a function's cache.
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _cache_folder(Path(function.__code__.co_filename).parent)
    try:
        dispatcher._cache = _KernelCache(function)  # type: ignore[attr-defined]
    finally:
        numba.config.CACHE_DIR = usual
    return dispatcher
