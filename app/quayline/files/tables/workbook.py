"""Reading one sheet of an Excel or OpenDocument workbook."""

import io
import json
import re
import subprocess
import sys
import zipfile
import zlib
from functools import lru_cache

from quayline.files.limits import MAX_UNPACKED_BYTES, MEGABYTE
from quayline.files.tables.grid import Grid, Numeral
from quayline.planning.errors import InputError

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_TOO_LARGE = re.compile(rb"memory allocation|MemoryError|limit exceeded")
_MOST_PARTS = 5000
_MOST_SECONDS = 60
_DAMAGED = "The workbook is damaged, or is not a workbook. Save it again as XLSX or CSV."


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_sheet(data: bytes, name: str | None) -> Grid:
    """The named sheet, or the first visible one.

    A few bytes can describe billions of cells, and the parser aborts its process when it cannot
    allocate them. So it runs in a process of its own, with a ceiling on its memory.
    """
    if data.startswith(_ZIP):
        _check_unpacked_size(data)
    command = [sys.executable, "-P", "-m", "quayline.files.tables.workbook_process"]
    request = json.dumps(name).encode() + b"\n" + data
    try:
        done = subprocess.run(command, input=request, capture_output=True, timeout=_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError("The workbook takes too long to open. Save the sheet as CSV.") from None
    if done.returncode and _TOO_LARGE.search(done.stderr):
        raise InputError(
            "The sheet is over the size limit, perhaps through a stray cell far from the table. "
            "Copy the table to a new workbook."
        )
    if done.returncode:
        raise InputError(_DAMAGED)
    answer = json.loads(done.stdout, parse_float=_numeral, parse_int=Numeral)
    if "error" in answer:
        raise InputError(answer["error"])
    return Grid(answer["rows"], sheet=answer["sheet"], sheets=answer["sheets"])


@lru_cache(maxsize=8192)
def _numeral(digits: str) -> Numeral:
    return Numeral.of(float(digits))


def _check_unpacked_size(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            too_large = _unpacks_past_limit(archive)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError(_DAMAGED) from None
    if too_large:
        limit = MAX_UNPACKED_BYTES // MEGABYTE
        raise InputError(f"The workbook unpacks to more than the limit of {limit} MB.")


def _unpacks_past_limit(archive: zipfile.ZipFile) -> bool:
    parts = archive.infolist()
    if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        return True
    size = 0
    for part in parts:
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        # The stated size may be false, and zipfile would stop reading at it.
        part.file_size = 2 * MAX_UNPACKED_BYTES
        with archive.open(part) as stream:
            while chunk := stream.read(MEGABYTE):
                size += len(chunk)
                if size > MAX_UNPACKED_BYTES:
                    return True
    return False
