"""Where compiled kernels are kept."""

import hashlib
import os
import pickle
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import numba
import platformdirs

from quayline_worker.jit.sources import source_digest


@contextmanager
def cache_folder_of(source: Path, is_tuned: bool) -> Iterator[Path]:
    """numba reads its setting when it opens a function's cache: do that inside."""
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_folder(source, is_tuned))
    try:
        yield _cache_folder(source, is_tuned)
    finally:
        numba.config.CACHE_DIR = usual


@cache
def _cache_folder(source: Path, is_tuned: bool) -> Path:
    recipe = (source_digest(source), numba.__version__, numba.config.BOUNDSCHECK, is_tuned)
    folder = _cache_root() / f"kernels-{hashlib.sha256(repr(recipe).encode()).hexdigest()[:16]}"
    if not is_tuned:
        _drop_files_cut_short(folder)
    return folder


def _drop_files_cut_short(folder: Path) -> None:
    """A power cut can leave them, and numba's own cache would stop at one."""
    for file in folder.rglob("*.nb[ic]"):
        with suppress(OSError):
            if not file.read_bytes().endswith(pickle.STOP):
                file.unlink()


@cache
def _cache_root() -> Path:
    root = Path(os.environ.get("QUAYLINE_CACHE_DIR") or platformdirs.user_cache_dir("quayline"))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="quayline-"))
    return root
