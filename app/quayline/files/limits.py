"""How much a file may hold."""

from quayline.planning.errors import InputError

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 25 * MEGABYTE
MAX_UNPACKED_BYTES = 250 * MEGABYTE
MAX_ROWS = 250_000
# A year of heights at one a minute, which are then thinned.
MAX_TIDE_ROWS = 600_000
MAX_DEPTH = 30
MAX_COLUMNS = 1000
MAX_CELLS = 5_000_000


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file is over the limit of {MAX_FILE_BYTES // MEGABYTE} MB.")


def check_table_size(
    rows: int = 0, columns: int = 0, cells: int = 0, most_rows: int = MAX_ROWS
) -> None:
    for count, limit, what in (
        (rows, most_rows, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"The table has {count:,} {what}; the limit is {limit:,}.")
