"""From the fields of a schedule's preview to the options for reading it."""

import hashlib
from collections import defaultdict
from typing import Any

from starlette.datastructures import FormData

from quayline.files.schedules.fields import FILTERS
from quayline.web.uploads.options import picked, texts

_SINGLE = (
    *("date_order", "year", "unit", "first_day", "last_day", "arrived_means", "file_berth"),
    *("fill_work", "default_length_m", "default_draft_m", "default_moves"),
)


def headers_mark(labels: list[str]) -> str:
    """Tells whether a form was drawn for these columns, in this order."""
    return hashlib.sha256("\n".join(labels).encode()).hexdigest()


def posted_options(form: FormData, labels: list[str]) -> dict[str, Any]:
    columns = {
        label: value
        for index, label in enumerate(labels)
        for value in texts(form, f"column.{index}")
    }
    return {
        **picked(form, *_SINGLE),
        **{name: texts(form, name) for name in (*FILTERS, "leave_out")},
        "leave_out_faulty": "leave_out_faulty" in form,
        "columns": columns,
        "fixes": _fixes(form),
    }


def _fixes(form: FormData) -> dict[str, dict[str, str]]:
    """The cells `fix.ROW.FIELD` that differ from what the page showed, `was.ROW.FIELD`."""
    fixes: dict[str, dict[str, str]] = defaultdict(dict)
    for key, value in form.items():
        kind, _, place = key.partition(".")
        if kind == "fix" and isinstance(value, str) and value != form.get(f"was.{place}"):
            row, _, name = place.partition(".")
            fixes[row][name] = value
    return {row: {} for row in texts(form, "accept")} | fixes
