"""How long large files take to read, and files past the limits to be refused.

Each is timed as a whole `quayline read` command, start-up included.
"""

import io
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from math import sin
from pathlib import Path

import xlsxwriter

from benchmarks.tables import markdown
from quayline.files.limits import MAX_FILE_BYTES, MAX_ROWS, MEGABYTE

ROWS = 50_000
HEADER = ("Vessel Name", "Line", "ETA", "ETD", "LOA (m)", "Draft", "Discharge", "Load")
START = datetime.fromisoformat("2027-01-01T00:00")


def schedule_rows() -> Iterator[list[object]]:
    for n in range(ROWS):
        eta = START + timedelta(minutes=17 * n)
        due = eta + timedelta(minutes=600 + n % 900)
        yield [f"Ship {n}", f"L{n % 9}", eta, due, 120.5 + n % 280, 8.5 + n % 7, n % 900, n % 700]


def delimited(rows: Iterable[Iterable[object]], separator: str) -> bytes:
    return "\n".join(separator.join(map(str, row)) for row in rows).encode()


def plain_csv() -> bytes:
    return delimited([HEADER, *schedule_rows()], ",")


def european_csv() -> bytes:
    def written(cell: object) -> str:
        return (
            f"{cell:%d/%m/%Y %H:%M}" if isinstance(cell, datetime) else str(cell).replace(".", ",")
        )

    return delimited([HEADER, *(map(written, row) for row in schedule_rows())], ";")


def workbook(rows: Iterable[tuple[int, int, Iterable[object]]]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        sheet = book.add_worksheet()
        for number, column, cells in rows:
            sheet.write_row(number, column, cells)
    return file.getvalue()


def full_workbook() -> bytes:
    return workbook((number, 0, row) for number, row in enumerate([HEADER, *schedule_rows()]))


def sparse_workbook() -> bytes:
    return workbook([(0, 0, HEADER), (1_048_575, 90, ["stray"])])


def zip_bomb() -> bytes:
    file, padding = io.BytesIO(), b" " * MEGABYTE
    with (
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w", force_zip64=True) as sheet,
    ):
        for _ in range(2048):
            sheet.write(padding)
    return file.getvalue()


def six_minute_tides() -> bytes:
    steps = range(2 * 366 * 240)
    rows = ((START + timedelta(minutes=6 * n), round(2 + 2 * sin(n / 19.8), 3)) for n in steps)
    return delimited([("Time (UTC)", "Height (m)"), *rows], ",")


def nested_json() -> bytes:
    calls = [
        {"vessel": {"name": name, "loa": loa}, "berths": [{"eta": str(eta), "etd": str(due)}]}
        for name, _, eta, due, loa, *_ in schedule_rows()
    ]
    return json.dumps({"portCalls": calls}).encode()


def one_minute_tides() -> bytes:
    steps = range(365 * 1440)
    rows = ((START + timedelta(minutes=n), round(2 + 2 * sin(n / 118.6), 3)) for n in steps)
    return delimited([("Time (UTC)", "Height (m)"), *rows], ",")


def too_many_bytes() -> bytes:
    return b"a" * (MAX_FILE_BYTES + 1)


def too_many_rows() -> bytes:
    return b"Ship,2027-01-01 00:00,200\n" * (MAX_ROWS + 1)


CASES: dict[str, tuple[str, Callable[[], bytes]]] = {
    f"{ROWS:,} calls, CSV with ISO dates": ("calls", plain_csv),
    f"{ROWS:,} calls, CSV, day first with decimal commas": ("calls", european_csv),
    f"{ROWS:,} calls, XLSX": ("calls", full_workbook),
    f"{ROWS:,} calls, nested JSON": ("calls", nested_json),
    "A year of one-minute tides, CSV, thinned": ("tide", one_minute_tides),
    "Two years of six-minute tides, CSV": ("tide", six_minute_tides),
    "A workbook that unpacks to 2 GB": ("calls", zip_bomb),
    "A sheet of 95 million cells, nearly all empty": ("calls", sparse_workbook),
    "A file of over 25 MB": ("calls", too_many_bytes),
    f"A file of over {MAX_ROWS:,} rows": ("calls", too_many_rows),
}


def write_case(name: str, path: Path) -> None:
    path.write_bytes(CASES[name][1]())


def measure(kind: str, path: Path) -> list[str]:
    """The outcome, the seconds and the peak memory. Linux only."""
    command = [sys.executable, "-m", "quayline.cli", "read", kind, str(path)]
    command += ["--time-zone", "Europe/Madrid"]
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    outcome = {0: "read", 2: "refused"}.get(os.waitstatus_to_exitcode(status), "FAILED")
    processor = usage.ru_utime + usage.ru_stime
    return [outcome, f"{seconds:.1f}", f"{processor:.1f}", f"{usage.ru_maxrss / 1024:.0f}"]


def main() -> None:
    rows = []
    # A child starts with its parent's peak memory, so the files are made in another process.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as maker:
        path = Path(folder, "file")
        for name, (kind, _) in CASES.items():
            maker.submit(write_case, name, path).result()
            rows.append([name, *measure(kind, path)])
    print(markdown(["File", "Outcome", "Seconds", "CPU seconds", "Peak MB"], rows))


if __name__ == "__main__":
    main()
