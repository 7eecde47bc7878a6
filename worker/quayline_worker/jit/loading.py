"""A cache of kernels that loads quickly, and takes a damaged file for a miss."""

import hashlib
import pickle
import secrets
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

_CHECKSUM_BYTES = 32


class KernelCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Any, folder: Path) -> None:
        super().__init__(function)
        self._cache_file = _Files(folder, function.__qualname__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba would first import all that it needs for compiling, which doubles the start-up.
        rtsys.initialize(context)
        return self._load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # A full disk costs the next start a compile, and this one nothing.
        with suppress(OSError):
            super().save_overload(signature, compiled)


class _Files:
    """A file for each signature, behind a checksum: damaged machine code would crash the process.

    The folder is named by the sources, so it does not matter where they lie or when they were
    written, as it would to numba's own index.
    """

    def __init__(self, folder: Path, kernel: str) -> None:
        self._folder, self._kernel = folder, kernel

    def load(self, key: Any) -> Any:
        try:
            stored = self._path(key).read_bytes()
        except OSError:
            return None
        checksum, pickled = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return pickle.loads(pickled) if checksum == hashlib.sha256(pickled).digest() else None

    def save(self, key: Any, compiled: Any) -> None:
        pickled = dumps(compiled)
        partial = self._folder / f"{secrets.token_hex(8)}.partial"
        try:
            partial.write_bytes(hashlib.sha256(pickled).digest() + pickled)
            partial.replace(self._path(key))
        finally:
            partial.unlink(missing_ok=True)

    def _path(self, key: Any) -> Path:
        digest = hashlib.sha256(repr((key, sys.implementation.cache_tag)).encode())
        return self._folder / f"{self._kernel}-{digest.hexdigest()[:16]}.nbc"
