"""What the first release stored and answered, as `record.py` saved it."""

import csv
import gzip
import io
import json
from pathlib import Path

from python_calamine import CalamineWorkbook

FOLDER = Path(__file__).parent / "0.1.0"
PASSWORD = "a long enough password"


def unpacked(name):
    plain = FOLDER / name
    return (
        plain.read_bytes()
        if plain.exists()
        else gzip.decompress((FOLDER / f"{name}.gz").read_bytes())
    )


def saved(name):
    return json.loads(unpacked(name))


def answer_of(client, path):
    """A route's JSON, or an export as its sheets, each a list of rows."""
    answer = client.get(f"/api/v1/{path}")
    assert answer.status_code == 200, (path, answer.text)
    if path.endswith(".csv"):
        return {"csv": list(csv.reader(io.StringIO(answer.content.decode("utf-8-sig"))))}
    if path.endswith(".xlsx"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(answer.content))
        sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
        return json.loads(json.dumps(sheets, default=str))
    return answer.json()
