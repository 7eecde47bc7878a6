"""A digest of all that goes into a kernel, since numba misses edits to callees in other files."""

import hashlib
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parents[2]
# A kernel can call only what its module imports at the top. Parsing would slow every start.
_IMPORT = re.compile(r"^from ([\w.]+) import (\([^)]*\)|.*)|^import ([\w.]+)", re.MULTILINE)


def source_digest(source: Path) -> str:
    digest = hashlib.sha256()
    for file in sources_of(source):
        digest.update(_read(file).encode())
        digest.update(repr(list(_model_constants(file))).encode())
    return digest.hexdigest()


def sources_of(source: Path) -> list[Path]:
    """The file, this package, and every module of the worker that they import, however far."""
    found = list(dict.fromkeys([source, *sorted(Path(__file__).parent.glob("*.py"))]))
    for file in found:
        found += [each for each in _imported_files(file) if each not in found]
    return found


@cache
def _imported_files(source: Path) -> list[Path]:
    files = []
    for module, names in _imports(source):
        if module.startswith("quayline_worker"):
            path = _ROOT.joinpath(*module.split("."))
            for stem in (path, *(path / name for name in names)):
                files += [stem.with_suffix(".py"), stem / "__init__.py"]
    return [file for file in dict.fromkeys(files) if file.is_file()]


def _model_constants(source: Path) -> Iterator[float]:
    """numba freezes these into the code. Nothing else of the `quayline` package is compiled."""
    for module, names in _imports(source):
        if module.startswith("quayline."):
            values = (getattr(sys.modules.get(module), name, None) for name in names)
            yield from (value for value in values if isinstance(value, int | float))


@cache
def _imports(source: Path) -> list[tuple[str, list[str]]]:
    return [
        (module or whole, re.findall(r"\w+", names))
        for module, names, whole in _IMPORT.findall(_read(source))
    ]


@cache
def _read(source: Path) -> str:
    return source.read_text(encoding="utf-8")
