"""A quay's bollards as one text, which can be typed or pasted from a spreadsheet."""

import csv
import io
import re
from typing import Any

from quayline.files.questions import quoted
from quayline.planning.errors import InputError
from quayline.planning.terminal import MAX_BOLLARDS
from quayline.web.forms.kinds import Names

_METRES = r"([0-9]{1,6}(?:\.[0-9]+)?)(?: ?m)?"
_BOLLARD = re.compile(rf"(.*[^\s:;=])[\s:;=]+{_METRES}", re.DOTALL)
_LONGEST_ENTRY = 220


class BollardList(Names):
    """1: 0, 2: 25, or a line for each, with its name and then its metres."""

    def show(self, value: Any) -> str:
        return super().show(f"{each['id']}: {each['at_m']}" for each in value)

    def read(self, text: str) -> list[dict[str, Any]]:
        try:
            lines = list(csv.reader(io.StringIO(text), skipinitialspace=True))
        except csv.Error:
            raise InputError("this is not a list with commas between its parts") from None
        entries = [entry.strip() for line in lines for entry in _entries(line) if entry.strip()]
        if len(entries) > MAX_BOLLARDS:
            raise InputError(f"a quay has at most {MAX_BOLLARDS:,} bollards")
        return list(map(_bollard, entries))


def _entries(line: list[str]) -> list[str]:
    """A line of a CSV file has its comma between the name and the metres."""
    is_one = len(line) == 2 and re.fullmatch(_METRES, line[1].strip())
    return [": ".join(line)] if is_one and not re.search(r"[:;=\t]", line[0]) else line


def _bollard(entry: str) -> dict[str, Any]:
    if len(entry) > _LONGEST_ENTRY or not (parts := _BOLLARD.fullmatch(entry)):
        raise InputError(f"{quoted(entry)} is not a name and its metres, such as 12: 275")
    return {"id": parts[1], "at_m": round(float(parts[2]))}
